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
        List<string> failures = [];
        List<NullDraw> all = [];
        NullDesign[] ofWindows = WindowDesigns();
        NullDesign[] ofEpochs = EpochDesigns();
        NullDesign[] ofBorrowing = BorrowingDesigns();
        foreach (Recipe recipe in Chosen.Recipes)
        {
            NullDesign[] designs = recipe switch
            {
                { Cases.Length: > 0 } => [.. ofWindows, .. ofEpochs],
                { Signal.Cut: Cut.Epochs } => ofEpochs,
                _ => ofWindows,
            };
            designs = [.. designs.Concat(recipe.Borrows ? ofBorrowing : []).Where(design => Chosen.HasSet(SetOf(design)))];
            if (designs.Length == 0)
            {
                continue;
            }

            TimeSpan start = Environment.CpuUsage.TotalTime;
            NullDraw[] own = Draw(recipe, designs, work);
            double seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
            Console.WriteLine($"{string.Join("   ", Cells(recipe.Name, own))}   {seconds:0} s of processor time");
            all.AddRange(own);

            // A recipe stands out if a true share of 5 % would seldom give any of the recipes so many.
            double luck = 1 - Binomial.CDF(MaxFalseShare, own.Length, own.Count(draw => draw.IsFalseVerdict) - 1);
            if (Math.Abs(own.Average(draw => draw.Excess)) > MaxExcess || luck * RecipeBook.Names.Length < 0.05)
            {
                failures.Add(recipe.Name);
            }
        }

        if (all.Count > 0)
        {
            Summarise(all);
        }

        if (all.Count(draw => draw.IsFalseVerdict) > MaxFalseShare * all.Count)
        {
            failures.Add("false verdicts overall");
        }

        failures.AddRange(Chosen.HasSet(Chosen.Synthetic) ? Coverage(ofWindows[0], work) : []);
        Console.WriteLine(failures.Count == 0 ? "\nAll within limits." : $"\nOUTSIDE THE LIMITS: {string.Join(", ", failures)}");
    }

    private static string SetOf(NullDesign design) => Path.GetFileName(Path.GetDirectoryName(design.Sources[0].Source))!;

    private static void Summarise(List<NullDraw> all)
    {
        var table = new ManualTable("null", "Design", "Recipes", "Evaluations", "Called better than chance", "Mean accuracy less chance");
        foreach (IGrouping<string, NullDraw> design in all.GroupBy(draw => draw.Design))
        {
            table.Add(Cells(design.Key, [.. design]));
        }

        table.Add(Cells("All designs", [.. all]));
        IGrouping<string, NullDraw> worst =
            all.GroupBy(draw => draw.Recipe).MaxBy(own => own.Average(draw => draw.IsFalseVerdict ? 1 : 0))!;
        table.Add(Cells("The recipe that was fooled most", [.. worst]));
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

    private static string[] Cells(string name, NullDraw[] draws)
    {
        int fooled = draws.Count(draw => draw.IsFalseVerdict);
        return
        [
            name,
            $"{draws.DistinctBy(draw => draw.Recipe).Count()}",
            $"{draws.Length:N0}",
            $"{fooled} ({100.0 * fooled / draws.Length:0.0} %)",
            $"{draws.Average(draw => draw.Excess):+0.000;−0.000;+0.000} ± {StandardError(draws):0.000}",
        ];
    }

    private static List<string> Coverage(NullDesign any, Work work)
    {
        Recipe recipe = RecipeBook.Load("lda");
        FrontEnd like = Study.Prepare(Study.Read(any.Sources[0], [recipe], any.Options, work), recipe, any.Options, work).Set.FrontEnd;
        List<string> failures = [];
        var table = new ManualTable("coverage", ["Design", .. Effects.Select(effect => $"Effect of {effect} SD")]);
        foreach (CoverageDesign design in CoverageDesign.All)
        {
            (double Coverage, double Truth)[] results =
                [.. Effects.Select(size => CoverageStudy.Run(design, size, CoverageDraws, like, work))];
            table.Add([design.Name, .. results.Select(one => $"{100 * one.Coverage:0} % ({one.Truth:0.00})")]);
            if (results.Any(one => one.Coverage < MinCoverage))
            {
                failures.Add($"coverage for {design.Name}");
            }
        }

        table.End();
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
            new("Windows: 10 + 10 people", cohort, options, NullDesign.TwoGroups(10)),
            new("Windows: 6 + 14 people", cohort, options, NullDesign.TwoGroups(6)),
            new("Windows: one person, 4 classes", people, options, NullDesign.Shuffled),
            new("Windows: one person, 2 classes", people, options, NullDesign.TwoOfEachRun),
            new("Windows: 2 classes, only 2 runs", twoRuns, options, NullDesign.TwoOfEachRun),
        ];
    }

    /// <summary>Each person has a model of their own, which also learns from the others' meaningless labels.</summary>
    private static NullDesign[] BorrowingDesigns()
    {
        return
        [
            new("Borrowing: 4 people's recordings", Few("mental-tasks"), new StudyOptions { Hop = 4 }, NullDesign.TwoOfEachRun),
            new("Borrowing: 4 people's flicker cues", Few("ssvep"), new StudyOptions { Window = 2, Hop = 2 }, NullDesign.Shuffled),
        ];

        static Dataset[] Few(string name)
        {
            Dataset whole = DatasetFile.Open(Repository.PublicData(name));
            return [whole with { Entries = [.. whole.Entries.GroupBy(entry => entry.Subject).Take(4).SelectMany(own => own)] }];
        }
    }

    private static NullDesign[] EpochDesigns()
    {
        Dataset[] cohort = [DatasetFile.Open(Repository.PublicData("working-memory-cohort"))];
        var firstStimuli = new StudyOptions { Events = "first" };
        return
        [
            new("Epochs: 10 + 10 people", cohort, firstStimuli, NullDesign.TwoGroups(10)),
            new("Epochs: 6 + 14 people", cohort, firstStimuli, NullDesign.TwoGroups(6)),
            new("Epochs: one person, even classes", Runs("faces-houses", 2), new StudyOptions { Events = "1,2" }, NullDesign.Shuffled),
            new("Epochs: one person, rare targets", Runs("oddball", 3), new StudyOptions { Events = "1,2" }, NullDesign.Shuffled),
        ];

        static Dataset[] Runs(string name, int count)
        {
            Dataset whole = DatasetFile.Open(Repository.PublicData(name));
            return [whole with { Entries = [.. whole.Entries.Take(count)] }];
        }
    }
}
