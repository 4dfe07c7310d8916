using Edge.Core;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Recipes;
using Edge.Training.Resuming;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Resuming;

public sealed class StudyRunnerTests : IDisposable
{
    private const int Folds = 3, Permutations = 2;
    private static readonly Dataset Data = Synthetic.Tasks(seconds: 4, amplitude: 2);
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void AnInterruptedStudyResumesToThePlainResult()
    {
        using var stop = new CancellationTokenSource();
        var interrupted = new Work(StopAfterOneShuffle, cancellation: stop.Token);
        Assert.ThrowsAny<OperationCanceledException>(() => Result(Runner(Plan(), interrupted)));

        StudyRunner resumed = Runner(Plan());

        Assert.Equal(Result(new StudyRunner(Plan(), null, new Work())), Result(resumed));
        Assert.Equal(2 * Folds, resumed.Reused);

        void StopAfterOneShuffle(string stage, int done, int total)
        {
            if (stage == "Permuting" && done == 1)
            {
                stop.Cancel();
            }
        }
    }

    [Fact]
    public void ChangedDataOrSettingsReuseNothing()
    {
        Result(Runner(Plan()));
        Recipe recipe = RecipeBook.Load("svm-linear");
        StudyPlan[] changed =
        [
            Plan(Change(entry => entry with { Open = () => Touched(entry) })),
            Plan(Change(entry => entry with { Label = "task0" })),
            Plan(Change(entry => entry with { Run = "0" })),
            Plan(options: new StudyOptions { Seed = 2 }),
            Plan(options: new StudyOptions { MaxError = 0.3 }),
            Plan(options: new StudyOptions { Budget = new Budget(Bytes: 100_000) }),
            Plan(recipe: RecipeBook.Load("svm-linear", fullSearch: true)),
            Plan(recipe: recipe with { Signal = recipe.Signal with { Bands = [[1, 39]] } }),
            Plan(split: SplitKind.Blocks),
        ];

        Assert.All(changed, plan => Assert.Equal(0, Reused(plan)));
        Assert.Equal(Folds, Reused(Plan(Change(entry => entry with { Name = "moved" }), new StudyOptions { MemoryLimit = 1L << 40 })));

        static Dataset Change(Func<DatasetEntry, DatasetEntry> change) =>
            Data with { Entries = [.. Data.Entries.SkipLast(1), change(Data.Entries[^1])] };
    }

    [Fact]
    public void ADamagedOrMisplacedUnitIsDoneAgain()
    {
        string expected = Result(Runner(Plan()));
        string[] files = [.. Directory.GetFiles(_folder.Root, "*.unit", SearchOption.AllDirectories).Order()];
        File.WriteAllText(files[0], File.ReadAllText(files[0])[..100]);
        File.WriteAllText(files[^1], File.ReadAllText(files[^1]).Replace("\"Right\":", "\"Right\":1", StringComparison.Ordinal));
        File.Copy(files[1], files[2], overwrite: true);

        StudyRunner again = Runner(Plan());

        Assert.Equal(expected, Result(again));
        Assert.Equal(files.Length - 3, again.Reused);
    }

    [Fact]
    public void UnitsThatWereListedForOtherDataAreRefused()
    {
        Unit[] units = Runner(Plan()).AllUnits();

        Assert.Equal(Folds * (Permutations + 1), units.Length);
        Assert.Contains("has changed", Assert.Throws<InputException>(() => Runner(Plan(Synthetic.Tasks())).Run(units)).Message);
    }

    [Fact]
    public void EveryKindOfFindingSurvivesStorage()
    {
        Finding[] findings =
        [
            new Choice("C", "1"), new Shares("s", ["a"], [double.NaN]), new FeatureWeights("w", ["a"], [0.1]),
            new SearchTrace("t", "gap", [1, 2]), new ComponentWindows("O2", [("N1", 0.1, 0.2)]),
        ];
        FitResult fit = Runner(Plan()).Evaluate(new ValidationId()).Folds[0].FitResult with { Findings = findings };

        Assert.Equivalent(findings, StoredFit.Of(fit).ToFit().Findings, strict: true);
    }

    private static StudyPlan Plan(Dataset? data = null, StudyOptions? options = null, Recipe? recipe = null, SplitKind? split = null) =>
        new([recipe ?? RecipeBook.Load("svm-linear")], chosen => (data ?? Data).Study(chosen, options), split)
        {
            Permutations = Permutations,
        };

    private static string Result(StudyRunner runner)
    {
        Evaluation evaluation = runner.Evaluate(new ValidationId());
        return string.Join(' ', [.. evaluation.Predictions.Select(one => one.Margin), .. runner.Permute(evaluation)!.Scores]);
    }

    /// <summary>The same recording but for its last sample.</summary>
    private static MemoryRecording Touched(DatasetEntry entry)
    {
        using Recording source = entry.Open();
        float[] values = new float[source.Samples * source.Channels.Count];
        source.Read(0, values);
        values[^1] += 0.01f;
        return new MemoryRecording(source.Source, source.Rate, [.. source.Channels], values, []);
    }

    private StudyRunner Runner(StudyPlan plan, Work? work = null) => new(plan, new WorkFolder(_folder.Root), work ?? new Work());

    private int Reused(StudyPlan plan)
    {
        StudyRunner runner = Runner(plan);
        runner.Evaluate(new ValidationId());
        return runner.Reused;
    }
}
