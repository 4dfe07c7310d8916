using Edge.Core.Signal;
using Edge.Recordings;

namespace Edge.Trainer.Recordings;

/// <summary>What <c>inspect</c> says about a recording: as JSON, or as a headline and tables for a terminal or a page.</summary>
internal sealed class RecordingSummary(Recording recording, ChannelQuality[] quality)
{
    private const int RowsShown = 20;
    private const int RowsInJson = 1000;

    public string Headline =>
        $"{recording.Format}, {Wording.Count(recording.Channels.Count, "channel")} ({EegChannels.Count()} EEG) " +
        $"at {recording.Rate:0.###} Hz, " +
        $"{Wording.Count(recording.Samples, "sample")} ({Wording.Duration(recording.Samples / recording.Rate)}), " +
        $"{Wording.Count(recording.Events.Count, "event")}, {Wording.Count(recording.Segments.Count - 1, "gap")}";

    private IEnumerable<string> EegChannels =>
        recording.Channels.Where(channel => channel.Kind == ChannelKind.Eeg).Select(channel => channel.Name);

    private IEnumerable<IGrouping<string, Marker>> EventsByLabel =>
        recording.Events.GroupBy(marker => marker.Label, NameComparer.Instance).OrderByDescending(group => group.Count());

    private IEnumerable<(double Onset, double Seconds)> Gaps => recording.Segments.Zip(recording.Segments.Skip(1), (before, after) =>
    {
        double end = before.Onset + (before.Length / recording.Rate);
        return (end, after.Onset - end);
    });

    public object ToJson() => new
    {
        Kind = "recording",
        recording.Format,
        recording.Rate,
        Channels = recording.Channels.Select(channel => channel.Name),
        EegChannels,
        recording.Samples,
        recording.Seconds,
        Segments = recording.Segments.Count,
        Events = recording.Events.Count,
        EventCounts = EventsByLabel.Take(RowsInJson).ToDictionary(group => group.Key, group => group.Count()),
        Gaps = Gaps.Take(RowsInJson).Select(gap => new { Onset = Math.Round(gap.Onset, 6), Seconds = Math.Round(gap.Seconds, 6) }),
        Quality = quality.Select(channel => new
        {
            channel.Channel.Name,
            Kind = KindOf(channel),
            channel.Channel.Unit,
            Offset = Math.Round(channel.Offset, 3),
            Rms = Math.Round(channel.Rms, 3),
            Flat = Math.Round(channel.Flat, 4),
            Railed = Math.Round(channel.Railed, 4),
            Artefacts = Math.Round(channel.Artefacts, 4),
            Mains = Math.Round(channel.Mains, 3),
            MainsHz = channel.MainsHz > 0 ? channel.MainsHz : (int?)null,
            channel.BridgedWith,
            channel.Problems,
        }),
        recording.Warnings,
    };

    /// <summary>The channels, then the events and gaps if there are any. Columns of words come before those of figures.</summary>
    public IEnumerable<(string[] Headings, IEnumerable<string[]> Rows, int TextColumns)> Tables()
    {
        yield return (["Channel", "Kind", "Unit", "Problems", "Offset", "RMS", "Mains", "Flat", "Railed"], quality.Select(Row), 4);
        if (recording.Events.Count > 0)
        {
            yield return (["Event", "Count", "First", "Mean length"], Shortened(EventsByLabel.Select(Row), 4), 1);
        }

        if (recording.Segments.Count > 1)
        {
            yield return (
                ["Gap at", "Length"], Shortened(Gaps.Select(gap => (string[])[$"{gap.Onset:0.000} s", $"{gap.Seconds:0.000} s"]), 2), 0);
        }
    }

    private static string KindOf(ChannelQuality channel) => channel.Channel.Kind.ToString().ToLowerInvariant();

    private static string Share(double share) => share switch { 0 => "-", < 0.01 => "<1%", _ => $"{100 * share:0}%" };

    private static string[] Row(ChannelQuality channel) =>
    [
        channel.Channel.Name, KindOf(channel), channel.Channel.Unit,
        string.Join(", ", channel.Problems.Select(problem => problem == "bridged" ? $"bridged with {channel.BridgedWith}" : problem)),
        $"{channel.Offset:0.0}", $"{channel.Rms:0.0}", channel.MainsHz == 0 ? "-" : $"{channel.Mains:0.0} @{channel.MainsHz}Hz",
        Share(channel.Flat), Share(channel.Railed),
    ];

    private static string[] Row(IGrouping<string, Marker> events) =>
    [
        events.Key.Length > 48 ? $"{events.Key[..47]}…" : events.Key, $"{events.Count():N0}", $"{events.First().Onset:0.000} s",
        events.Average(marker => marker.Duration) is > 0 and double length ? $"{length:0.###} s" : "instant",
    ];

    private static IEnumerable<string[]> Shortened(IEnumerable<string[]> rows, int width) => rows.Count() - RowsShown is > 0 and int more
        ? rows.Take(RowsShown).Append([$"{more:N0} more", .. Enumerable.Repeat("", width - 1)])
        : rows;
}
