using Edge.Benchmarks.Peers;

namespace Edge.Benchmarks.Suites;

/// <summary>Whole cross-validation commands with equal settings. Edge also calibrates on inner folds, which the peer does not.</summary>
internal static class CommandSuite
{
    public static void Run()
    {
        foreach (string recipe in Directory.GetFiles(Repository.PathOf("tests/Edge.Benchmarks/Peers/recipes")).Order())
        {
            string name = Path.GetFileNameWithoutExtension(recipe);
            var theirs = Measure.Command(PythonStack.Baseline("--pipeline", name));
            var ours = Measure.Command(
                Programs.PathOf("edge-trainer"), "evaluate", Repository.PublicData("mental-tasks"), "--recipe", recipe, "--json");
            (double ourScore, double theirScore) = (Score(ours.Outcome), Score(theirs.Outcome));
            Measure.RequireSame("Python", [ourScore], [theirScore], 0.01);
            Console.WriteLine($"{name}: Edge {ours.Seconds:0.0} s, {ours.Megabytes:0} MB, scoring {ourScore:0.000}; "
                + $"Python {theirs.Seconds:0.0} s, {theirs.Megabytes:0} MB, "
                + $"scoring {theirScore:0.000}   Edge is {theirs.Seconds / ours.Seconds:0.0}× faster");
        }
    }

    private static double Score(Outcome outcome) => outcome.Json.GetProperty("balancedAccuracy").GetDouble();
}
