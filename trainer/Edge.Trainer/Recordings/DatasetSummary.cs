using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Trainer.Terminal;
using Edge.Training.Datasets;

namespace Edge.Trainer.Recordings;

/// <summary>What <c>inspect</c> says about a dataset, having opened every recording as training would.</summary>
internal sealed class DatasetSummary
{
    private readonly Dataset _dataset;
    private readonly Facts[] _facts;

    public DatasetSummary(Dataset dataset)
    {
        _dataset = dataset;
        _facts = [.. dataset.Entries.Select(Examine)];
    }

    /// <summary>Each warning once, with the first file that gave it.</summary>
    public IEnumerable<string> Warnings => _dataset.Warnings.Concat(
        _facts.SelectMany(facts => facts.Warnings, (facts, warning) => (facts.Entry.Name, Text: warning))
            .GroupBy(warning => warning.Text)
            .Select(group => $"{group.First().Name}{(group.Count() > 1 ? $" and {group.Count() - 1} more" : "")}: {group.Key}"));

    private int Subjects => _facts.DistinctBy(facts => facts.Entry.Subject).Count();

    private double[] Rates => [.. _facts.Select(facts => facts.Rate).Distinct().Order()];

    private string[] SharedChannels => [.. _facts[0].Eeg.Where(name => _facts.All(facts => ChannelNames.IndexOf(facts.Eeg, name) >= 0))];

    private IEnumerable<IGrouping<string, Facts>> Classes =>
        _facts.Where(facts => facts.Entry.Label is not null).GroupBy(facts => facts.Entry.Label!, NameComparer.Instance);

    private IEnumerable<KeyValuePair<string, int>> Events => _facts.SelectMany(facts => facts.Events)
        .AggregateBy(pair => pair.Key, 0, (sum, pair) => sum + pair.Value, NameComparer.Instance).OrderByDescending(pair => pair.Value);

    public object ToJson() => new
    {
        Kind = "dataset",
        Recordings = _facts.Length,
        Subjects,
        Rates,
        Channels = SharedChannels,
        Seconds = _facts.Sum(facts => facts.Seconds),
        Labels = Classes.ToDictionary(group => group.Key, group => group.Count()),
        EventCounts = Events.Take(1000).ToDictionary(),
        Entries = _facts.Select(
            facts => new { File = facts.Entry.Name, facts.Entry.Subject, facts.Entry.Session, facts.Entry.Run, facts.Entry.Label }),
        Warnings,
    };

    public void Print()
    {
        Screen.Line(
            $"{Wording.Count(_facts.Length, "recording")} of {Wording.Count(Subjects, "subject")}, " +
            $"{Wording.Duration(_facts.Sum(facts => facts.Seconds))} at {string.Join(", ", Rates.Select(rate => $"{rate:0.###}"))} Hz");
        Screen.Line($"EEG in every recording: {string.Join(", ", SharedChannels.DefaultIfEmpty("none; check the channels' names"))}");
        if (Classes.Any())
        {
            Screen.Table(["Label", "Recordings", "Subjects", "Length"], Classes.Select(group => (string[])
            [
                group.Key, $"{group.Count()}", $"{group.DistinctBy(facts => facts.Entry.Subject).Count()}",
                Wording.Duration(group.Sum(facts => facts.Seconds)),
            ]));
        }

        if (Events.Any())
        {
            Screen.Table(["Commonest events", "Count"], Events.Take(20).Select(pair => (string[])[pair.Key, $"{pair.Value:N0}"]));
        }
    }

    private static Facts Examine(DatasetEntry entry)
    {
        using Recording recording = entry.Open();
        string[] eeg = [.. recording.Channels.Where(channel => channel.Kind == ChannelKind.Eeg).Select(channel => channel.Name)];
        return new Facts(
            entry,
            recording.Rate,
            recording.Samples / recording.Rate,
            eeg,
            [.. recording.Events.CountBy(marker => marker.Label)],
            recording.Warnings);
    }

    private sealed record Facts(
        DatasetEntry Entry, double Rate, double Seconds, string[] Eeg, KeyValuePair<string, int>[] Events, IReadOnlyList<string> Warnings);
}
