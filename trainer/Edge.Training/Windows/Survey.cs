using Edge.Core;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Maths;

namespace Edge.Training.Windows;

/// <summary>What a dataset's recordings hold, found before any is filtered: channels, rates, lengths and events.</summary>
internal sealed class Survey
{
    private const string Synthetic = "synthetic data, from Edge's simulated wearer. Scores on it say nothing about real EEG.";

    // A cohort keeps only a sample of its signal, so its text files, which are parsed whole, are parsed again past this.
    private const long MaxParsedCohortBytes = 32 << 20;

    private long _parsedBytesLeft;

    public Survey(Dataset dataset, Work work)
    {
        Source = dataset.Source;
        Warnings = dataset.Warnings;
        _parsedBytesLeft = AreLabelsOfPeople(dataset.Entries) ? MaxParsedCohortBytes : long.MaxValue;
        Entries = work.Map(dataset.Entries, Look, "Reading");
    }

    private Survey(Survey whole, Entry[] entries)
    {
        Source = whole.Source;
        Warnings = whole.Warnings;
        Entries = entries;
    }

    public string Source { get; }

    /// <summary>About the dataset as a whole.</summary>
    public IReadOnlyList<string> Warnings { get; }

    public Entry[] Entries { get; }

    /// <summary>Whether every recording has a label, and each person only one.</summary>
    public bool LabelsPeople => AreLabelsOfPeople([.. Entries.Select(entry => entry.Listed)]);

    public Survey Where(Func<Entry, bool> keep) => new(this, [.. Entries.Where(keep)]);

    /// <summary>The wanted electrodes, or else the EEG channels that every recording has.</summary>
    public string[] Channels(string[]? wanted, List<string> notes)
    {
        string[] names = wanted
            ?? [.. Entries[0].Channels.Where(channel => channel.Kind == ChannelKind.Eeg).Select(channel => channel.Name).Distinct()];
        string[] common = [.. names.Where(name => Entries.All(entry => entry.Has(name)))];
        if (common.Length == 0 || (wanted is not null && common.Length < wanted.Length))
        {
            string? missing = names.Except(common).FirstOrDefault();
            Entry lacking = Entries.First(entry => missing is null || !entry.Has(missing));
            throw new InputException(
                lacking.Listed.Name,
                $"has no {(missing is null ? "EEG channel" : $"channel {missing}")} (it "
                    + $"has {string.Join(", ", lacking.Channels.Select(channel => channel.Name))})",
                "Name channels that every recording has with --channels.");
        }

        if (common.Length < names.Length)
        {
            notes.Add($"Left out {string.Join(", ", names.Except(common))}: not every recording has them.");
        }

        return common;
    }

    private static bool AreLabelsOfPeople(IReadOnlyList<DatasetEntry> listed) => listed.All(entry => entry.Label is not null)
        && listed.GroupBy(entry => entry.Subject).All(person => person.DistinctBy(entry => entry.Label).Count() == 1);

    private Entry Look(DatasetEntry listed)
    {
        Recording recording = listed.Open();
        string[] warnings = recording.IsSynthetic ? [.. recording.Warnings, Synthetic] : [.. recording.Warnings];
        Marker[] stimuli = [.. recording.Events.Where(IsStimulus)];
        var entry = new Entry(listed, recording.Rate, recording.Channels, recording.Segments, stimuli, warnings)
        {
            Equipment = $"{recording.Format}: {string.Join(' ', recording.Channels.Select(channel => channel.Name).Order())}",
            StartTime = recording.StartTime,
        };

        // Text formats are parsed whole, so they are kept; the rest would only hold file handles.
        long bytes = recording.Segments.Sum(segment => segment.Length) * recording.Channels.Count * sizeof(float);
        if (recording is MemoryRecording && Interlocked.Add(ref _parsedBytesLeft, -bytes) >= 0)
        {
            return entry with { Listed = listed with { Open = () => recording } };
        }

        recording.Dispose();
        return entry;
    }

    private static bool IsStimulus(Marker marker) => !DamagedStretches.IsMarker(marker.Label)
        && !marker.Label.StartsWith("decision:", StringComparison.Ordinal)
        && !marker.Label.StartsWith("New Segment", StringComparison.Ordinal)
        && marker.Label.Trim() is not ("" or "boundary" or "EDGE boundary");

    internal sealed record Entry(
        DatasetEntry Listed, double Rate, IReadOnlyList<Channel> Channels, IReadOnlyList<Segment> Segments, Marker[] Events,
        IReadOnlyList<string> Warnings)
    {
        /// <summary>The format and the channels, which differ between devices.</summary>
        public string Equipment { get; init; } = "";

        public DateTime? StartTime { get; init; }

        public bool IsSynthetic => Warnings.Contains(Synthetic);

        public double Seconds => Segments.Sum(segment => segment.Length) / Rate;

        public bool Has(string channel) => ChannelNames.IndexOf([.. Channels.Select(present => present.Name)], channel) >= 0;
    }
}
