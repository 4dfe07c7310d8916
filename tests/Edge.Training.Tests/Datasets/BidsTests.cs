using Edge.Core;
using Edge.Recordings;
using Edge.Training.Datasets;

namespace Edge.Training.Tests.Datasets;

public sealed class BidsTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public BidsTests()
    {
        _folder.Write("participants.tsv", "participant_id\tage\tgroup\nsub-01\t61\tstroke\nsub-02\t58\tcontrol\nsub-03\t70\tn/a\n");
        foreach (string name in (string[])["sub-01/ses-a/eeg/sub-01_ses-a_task-odd_run-2",
            "sub-02/eeg/sub-02_task-odd", "sub-03/eeg/sub-03_task-odd"])
        {
            // Formats are told by content, so text will do.
            _folder.Write($"{name}_eeg.edf", SmallFiles.Csv(100));
            _folder.Write($"derivatives/{name}_eeg.edf", "not raw data");
        }
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void EventsAndChannelsComeFromTheNearestTables()
    {
        _folder.Write("task-odd_events.tsv", "onset\tduration\ttrial_type\n1\t0\tshared\n");
        _folder.Write("sub-02/eeg/sub-02_task-odd_events.tsv", "onset\tduration\ttrial_type\n0.5\t0.25\town\n");
        _folder.Write("sub-02/eeg/sub-02_task-other_events.tsv", "onset\tduration\ttrial_type\n0.5\t0\twrong\n");
        _folder.Write("sub-02/sub-02_channels.tsv", "name\ttype\tunits\tstatus\nC3\tEEG\tmV\tgood\nC4\tVEOG\tuV\tgood\nCz\tEEG\tuV\tbad\n");

        Dataset dataset = DatasetFile.Open(_folder.Root);
        using Recording first = dataset.Entries[0].Open(), second = dataset.Entries[1].Open();

        Assert.Equal("sub-01_ses-a_task-odd_run-2_eeg.edf 01 a 2 ", dataset.Describe()[0]);
        Assert.Equal((new Marker(1, 0, "shared"), new Marker(0.5, 0.25, "own")), (first.Events.Single(), second.Events.Single()));
        Assert.Equal([ChannelKind.Eeg, ChannelKind.Eog, ChannelKind.Other], second.Channels.Select(channel => channel.Kind));
        Assert.Equal(1000 * SmallFiles.Value(0, 0), second.FirstFrame()[0]);
        Assert.Contains("--label-column group", dataset.Warnings.Single(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Group")]
    [InlineData(null)]
    public void AColumnOfParticipantsLabelsPeople(string? column)
    {
        Dataset dataset = DatasetFile.Open(_folder.Root, new() { LabelColumn = column });

        Assert.Equal([("01", "stroke"), ("02", "control")], dataset.Entries.Select(entry => (entry.Subject, entry.Label!)));
        Assert.EndsWith("sub-03.", dataset.Warnings[^1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("value", null)]
    [InlineData(null, "value")]
    public void EitherFlagChoosesAColumnOfTheEvents(string? markerColumn, string? labelColumn)
    {
        _folder.Write("task-odd_events.tsv", "onset\ttrial_type\tvalue\n0.5\tstimulus\t11\n1\tstimulus\t12\n");
        Dataset dataset = DatasetFile.Open(_folder.Root, new() { MarkerColumn = markerColumn, LabelColumn = labelColumn });
        using Recording recording = dataset.Entries[0].Open();

        Assert.Equal(["11", "12"], recording.Events.Select(marker => marker.Label));
    }

    [Fact]
    public void AnUnknownColumnListsTheKnownOnes() => Assert.Contains(
        "one of age, group, task",
        Assert.Throws<InputException>(() => DatasetFile.Open(_folder.Root, new() { LabelColumn = "sex" })).Message,
        StringComparison.Ordinal);

    [Fact]
    public void EveryMutationOfTheParticipantsEndsInADatasetOrAClearError() =>
        SmallFiles.AssertSurvivesMutations(
            _folder.PathOf("participants.tsv"), File.ReadAllBytes(_folder.PathOf("participants.tsv")), _folder.Root);
}
