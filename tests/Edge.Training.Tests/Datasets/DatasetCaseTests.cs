using Edge.Core;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Datasets;

/// <summary>The synthetic cases beside the public recordings that need a dataset to show their right values.</summary>
public sealed class DatasetCaseTests
{
    [SkippableFact]
    public void TwoSpellingsOfAnAccentAreOneClass()
    {
        string events = Repository.PublicData("cases/accent-two-spellings/events.csv");
        TrialSet set = Open("accent-two-spellings/rec.csv", new() { EventsFile = events }).Study("lda").Set;

        Assert.Equal([4, 4], set.Trials.DistinctBy(trial => trial.Block).CountBy(trial => trial.Class).Select(count => count.Value));
    }

    [SkippableFact]
    public void TheValuesThatATrialTypeHidesCanBeChosen()
    {
        using Recording recording = Open("bids-trial-type-hides-value", new() { MarkerColumn = "value" }).Entries.Single().Open();

        Assert.Equal(
            [(1, "11"), (2, "12"), (3, "11"), (4, "12"), (5, "11"), (6, "12")],
            recording.Events.Select(marker => ((int)marker.Onset, marker.Label)));
    }

    [SkippableFact]
    public void OneRowASecondIsRefusedByFileAndCause()
    {
        Dataset dataset = Open("mind-monitor-one-hertz", new());

        Assert.Contains(
            "a.csv: has about one row a second", Assert.Throws<InputException>(dataset.Entries[0].Open).Message, StringComparison.Ordinal);
    }

    private static Dataset Open(string path, ReadOptions options) => DatasetFile.Open(Repository.PublicData($"cases/{path}"), options);
}
