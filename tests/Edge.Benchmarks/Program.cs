using System.Runtime.CompilerServices;
using Edge.Benchmarks.Suites;

(string Name, Action Run)[] timings =
[
    ("kernel", KernelSuite.Run), ("window", WindowSuite.Run), ("recipes", RecipeSuite.Run), ("fit", FitSuite.Run),
    ("commands", CommandSuite.Run), ("host", HostSuite.Run), ("power", PowerSuite.Run), ("scale", ScaleSuite.Run),
    ("cohort", CohortSuite.Run),
];

// These take a quarter of an hour each, so they run only when named. Recipes need reflection, so the native build leaves them out.
(string Name, Action Run)[] studies = RuntimeFeature.IsDynamicCodeSupported
    ?
    [
        ("accuracy", AccuracySuite.Run), ("searches", AccuracySuite.Searches), ("control", ControlSuite.Run), ("null", NullSuite.Run),
        ("refusals", RefusalSuite.Run),
    ]
    : [];
(string Name, Action Run)[] suites = [.. timings, .. studies];
if (args.Except(suites.Select(suite => suite.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no suite '{unknown}'. Choose among {string.Join(", ", suites.Select(suite => suite.Name))}.");
    return 2;
}

foreach ((string name, Action run) in args.Length == 0 ? timings : suites.Where(suite => args.Contains(suite.Name)))
{
    Console.WriteLine($"\n== {name}");
    try
    {
        run();
    }
    catch (Xunit.SkipException missing)
    {
        Console.WriteLine($"Skipped. {missing.Message}");
    }
}

return 0;
