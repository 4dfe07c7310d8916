using Edge.Core;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Training.Datasets;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Fitting;

/// <summary>With the default recipe, on each kind of data, an option changes the model or is refused.</summary>
public class OptionTests
{
    private static readonly Dictionary<string, StudyOptions> Changes = new()
    {
        [nameof(StudyOptions.Channels)] = new() { Channels = ["Fz", "C3", "C4"] },
        [nameof(StudyOptions.Window)] = new() { Window = 0.7 },
        [nameof(StudyOptions.Hop)] = new() { Hop = 0.375 },
        [nameof(StudyOptions.Smooth)] = new() { Smooth = 4 },
        [nameof(StudyOptions.Mains)] = new() { Mains = Mains.Off },
        [nameof(StudyOptions.Latency)] = new() { Latency = 0.05 },
        [nameof(StudyOptions.Average)] = new() { Average = 2 },
        [nameof(StudyOptions.Threshold)] = new() { Threshold = 0.77 },
        [nameof(StudyOptions.MaxError)] = new() { MaxError = 0.001 },
        [nameof(StudyOptions.SpareElectrodes)] = new() { SpareElectrodes = 1 },
        [nameof(StudyOptions.BestChannels)] = new() { BestChannels = 3 },
        [nameof(StudyOptions.Flicker)] = new() { Flicker = [9, 14] },
        [nameof(StudyOptions.Recentre)] = new() { Recentre = 10 },
        [nameof(StudyOptions.Commands)] = new() { Commands = new CommandOptions(0.2, "rest", []) },
        [nameof(StudyOptions.Budget)] = new() { Budget = new Budget(1500) },
    };

    // They choose the data, name things or limit the job, and have tests of their own.
    private static readonly string[] Others =
    [
        nameof(StudyOptions.Subject), nameof(StudyOptions.Events), nameof(StudyOptions.Condition), nameof(StudyOptions.Cut),
        nameof(StudyOptions.Trial), nameof(StudyOptions.Positive), nameof(StudyOptions.FlickerClasses), nameof(StudyOptions.Seed),
        nameof(StudyOptions.MemoryLimit),
    ];

    [Fact]
    public void NoOptionIsForgottenHere() =>
        Assert.Equal(typeof(StudyOptions).GetProperties().Select(option => option.Name).Order(), Changes.Keys.Concat(Others).Order());

    [Theory]
    [InlineData("tasks")]
    [InlineData("sides")]
    [InlineData("flicker")]
    [InlineData("stimuli")]
    [InlineData("cohort")]
    public void EachChangesTheModelOrIsRefused(string kind)
    {
        Dataset data = DataOf(kind);
        byte[] usual = Fit(data, new StudyOptions());
        Assert.All(Changes, change =>
        {
            byte[]? changed = null;
            Exception? refusal = Record.Exception(() => changed = Fit(data, change.Value));
            Assert.True(refusal is InputException || (refusal is null && !usual.SequenceEqual(changed)), $"{refusal}");
        });
    }

    [Fact]
    public void AHopOnEpochsIsSaidToHaveNoEffect() => Assert.Contains(
        DataOf("stimuli").Study("auto", Changes[nameof(StudyOptions.Hop)]).Notes,
        note => note.StartsWith("--hop has no effect", StringComparison.Ordinal));

    [Fact]
    public void OnlySomeRecipesHaveAFullSearch() =>
        Assert.Equal((false, true), (RecipeBook.Load("auto").HasFullSearch, RecipeBook.Load("svm-rbf").HasFullSearch));

    [Fact]
    public void ACohortOfRecordingsShorterThanTheDefaultWindowStillHasWindows()
    {
        var brief = new Dataset(
            "brief", [.. Enumerable.Range(0, 6).Select(person => Synthetic.Task(person, 0, person % 2, seconds: 1.5))]);

        TrialSet set = brief.Study("auto").Set;

        Assert.Equal((6, 1.5), (set.People.Length, set.FrontEnd.Length / set.FrontEnd.Rate));
    }

    private static Dataset DataOf(string kind) => kind switch
    {
        "tasks" => Named("rest", "sums"),
        "sides" => Named("left", "right"),
        "flicker" => Named("rest", "10Hz"),
        "stimuli" => Synthetic.Stimuli(3, 24, 2, (label, t, _) => 4 * label * Synthetic.Bump(t, 0.3, 0.05)),
        _ => Synthetic.Cohort(8),
    };

    /// <summary>Hard enough to have errors, which a threshold can trade.</summary>
    private static Dataset Named(params string[] classes) => new(
        "tasks", [.. Synthetic.Tasks(amplitude: 1.5, hertz: 10).Entries.Select((entry, i) => entry with { Label = classes[i % 2] })]);

    private static byte[] Fit(Dataset data, StudyOptions options)
    {
        Study study = data.Study("auto", options);
        SplitKind grouping = study.Set.IsCohort ? SplitKind.Subject : SplitKind.Run;
        return ModelFile.ToBytes(ModelFitter.Fit(study, study.Set, study.Set.All, grouping, new Work()).Model);
    }
}
