using Edge.Benchmarks.Studies;
using Edge.Core.Windows;
using Edge.Training.Datasets;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;
using Edge.Training.Windows;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Edge.Benchmarks.Suites;

/// <summary>Every built-in recipe on real EEG with labels that mean nothing, and the interval on synthetic effects of known size.</summary>
internal static class NullSuite
{
    private const int BatchSize = 6, MinBatches = 3, CoverageDraws = 400, People = 6;
    private const double MaxFalseShare = 0.05, MaxExcess = 0.03, MaxStandardError = 0.01, MinCoverage = 0.9;
    private static readonly double[] Effects = [0, 0.7, 1.5, 3];

    public static void Run()
    {
        var work = new Work();
        NullDesign[] ofWindows = WindowDesigns();
        NullDesign[] ofEpochs = EpochDesigns();
        List<NullDraw> all = [];
        List<string> failures = [];
        foreach (Recipe recipe in ChosenRecipes.All)
        {
            NullDesign[] designs = recipe switch
            {
                { Cases.Length: > 0 } => [.. ofWindows, .. ofEpochs],
                { Signal.Cut: Cut.Epochs } => ofEpochs,
                _ => ofWindows,
            };
            NullDraw[] own = [];
            double seconds = Measure.Seconds(() => own = Draw(recipe, designs, work));
            Console.WriteLine($"{Describe(recipe.Name, own)}   {seconds:0} s");
            all.AddRange(own);

            // A recipe stands out if a true share of 5 % would seldom give any of the recipes so many.
            double luck = 1 - Binomial.CDF(MaxFalseShare, own.Length, own.Count(draw => draw.IsFalseVerdict) - 1);
            if (Math.Abs(own.Average(draw => draw.Excess)) > MaxExcess || luck * RecipeBook.Names.Length < 0.05)
            {
                failures.Add(recipe.Name);
            }
        }

        Console.WriteLine();
        foreach (IGrouping<string, NullDraw> design in all.GroupBy(draw => draw.Design))
        {
            Console.WriteLine(Describe(design.Key, [.. design]));
        }

        Console.WriteLine($"{Describe("all", [.. all])}\n");
        if (all.Count(draw => draw.IsFalseVerdict) > MaxFalseShare * all.Count)
        {
            failures.Add("false verdicts overall");
        }

        failures.AddRange(Coverage(ofWindows[0], work));
        Console.WriteLine(failures.Count == 0 ? "\nAll within limits." : $"\nOUTSIDE THE LIMITS: {string.Join(", ", failures)}");
    }

    /// <summary>Each design in turn, until the mean is known well enough to hold it to its limit. Its value plays no part.</summary>
    private static NullDraw[] Draw(Recipe recipe, NullDesign[] designs, Work work)
    {
        IEnumerable<NullDraw[]> rounds = designs.Select(design => NullStudy.Batches(recipe, design, BatchSize, work))
            .Aggregate((first, second) => first.Zip(second, (some, more) => (NullDraw[])[.. some, .. more]));
        List<NullDraw> draws = [];
        foreach ((int round, NullDraw[] batches) in rounds.Index())
        {
            draws.AddRange(batches);
            if (round + 1 >= MinBatches && StandardError(draws) <= MaxStandardError)
            {
                break;
            }
        }

        return [.. draws];
    }

    private static double StandardError(IReadOnlyList<NullDraw> draws) =>
        draws.Select(draw => draw.Excess).StandardDeviation() / Math.Sqrt(draws.Count);

    private static string Describe(string name, NullDraw[] draws)
    {
        int fooled = draws.Count(draw => draw.IsFalseVerdict);
        return $"{name,-34}{fooled,3} false verdicts in {draws.Length,4} ({100.0 * fooled / draws.Length,4:0.0} %)   "
            + $"mean − chance {draws.Average(draw => draw.Excess):+0.000;-0.000;+0.000} ± {StandardError(draws):0.000}";
    }

    private static List<string> Coverage(NullDesign any, Work work)
    {
        Recipe recipe = RecipeBook.Load("lda");
        FrontEnd like = Study.Prepare(Study.Read(any.Sources[0], [recipe], any.Options, work), recipe, any.Options, work).Set.FrontEnd;
        List<string> failures = [];
        foreach (CoverageDesign design in CoverageDesign.All)
        {
            (double Coverage, double Truth)[] results =
                [.. Effects.Select(size => CoverageStudy.Run(design, size, CoverageDraws, like, work))];
            Console.WriteLine(
                $"{design.Name,-24}covered {string.Join(", ", results.Select(one => $"{100 * one.Coverage:0.0} % at {one.Truth:0.00}"))}");
            if (results.Any(one => one.Coverage < MinCoverage))
            {
                failures.Add($"coverage for {design.Name}");
            }
        }

        return failures;
    }

    /// <summary>Windows do not overlap, which costs a null study nothing but saves much time.</summary>
    private static NullDesign[] WindowDesigns()
    {
        Dataset tasks = DatasetFile.Open(Repository.PublicData("mental-tasks"));
        DatasetEntry[] resting = [.. tasks.Entries.Where(entry => entry is { Label: "relax", Run: "1" })];
        Dataset[] cohort = [tasks with { Entries = [.. resting.Select((entry, person) => entry with { Label = $"{person % 2}" })] }];
        Dataset[] people = [.. tasks.Entries.GroupBy(entry => entry.Subject).Take(People).Select(own => tasks with { Entries = [.. own] })];
        Dataset[] twoRuns = Array.ConvertAll(people, own => own with { Entries = [.. own.Entries.Where(entry => entry.Run != "3")] });
        var options = new StudyOptions { Hop = 2 };
        return
        [
            new("windows: 10 + 10 people", cohort, options, NullDesign.TwoGroups(10)),
            new("windows: 6 + 14 people", cohort, options, NullDesign.TwoGroups(6)),
            new("windows: one person, 4 classes", people, options, NullDesign.Shuffled),
            new("windows: one person, 2 classes", people, options, NullDesign.TwoOfEachRun),
            new("windows: 2 classes, only 2 runs", twoRuns, options, NullDesign.TwoOfEachRun),
        ];
    }

    private static NullDesign[] EpochDesigns()
    {
        Dataset[] cohort = [DatasetFile.Open(Repository.PublicData("working-memory-cohort"))];
        var firstStimuli = new StudyOptions { Events = "first" };
        return
        [
            new("epochs: 10 + 10 people", cohort, firstStimuli, NullDesign.TwoGroups(10)),
            new("epochs: 6 + 14 people", cohort, firstStimuli, NullDesign.TwoGroups(6)),
            new("epochs: one person, even classes", Runs("faces-houses", 2), new StudyOptions { Events = "1,2" }, NullDesign.Shuffled),
            new("epochs: one person, rare targets", Runs("oddball", 3), new StudyOptions { Events = "1,2" }, NullDesign.Shuffled),
        ];

        static Dataset[] Runs(string name, int count)
        {
            Dataset whole = DatasetFile.Open(Repository.PublicData(name));
            return [whole with { Entries = [.. whole.Entries.Take(count)] }];
        }
    }
}
