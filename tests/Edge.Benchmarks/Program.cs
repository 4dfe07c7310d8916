using Edge.Benchmarks.Suites;

(string Name, Action Run)[] suites =
[
    ("kernel", KernelSuite.Run), ("window", WindowSuite.Run), ("recipes", RecipeSuite.Run), ("fit", FitSuite.Run),
    ("commands", CommandSuite.Run), ("host", HostSuite.Run), ("power", PowerSuite.Run), ("scale", ScaleSuite.Run),
    ("null", NullSuite.Run),
];
if (args.Except(suites.Select(suite => suite.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no suite '{unknown}'. Choose among {string.Join(", ", suites.Select(suite => suite.Name))}.");
    return 2;
}

foreach ((string name, Action run) in suites.Where(suite => args.Length == 0 || args.Contains(suite.Name)))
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
