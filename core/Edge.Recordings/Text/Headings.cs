using Edge.Recordings.Markers;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>What the heading of a column says by itself.</summary>
internal static class Headings
{
    private static readonly string[] TimeKeys =
        "t time times timestamp timestamps seconds sec secs ms millis elapsed elapsedtime datetime lsltimestamp unixtime zeit".Split(' ');

    private static readonly string[] CounterKeys =
        "index idx sample samples samplecount sampleindex samplenumber samplenum sampleno counter eegcounter packagenum unnamed0 n"
            .Split(' ');

    private static readonly string[] BookkeepingKeys = "epoch trial subject session run id block eventdate eventduration date".Split(' ');

    public static bool IsRowNumber(string name) => TextTable.Key(name) is "index" or "idx" or "unnamed0" or "n";

    public static Role RoleOf(string heading)
    {
        string name = Split(heading).Name, key = TextTable.Key(name);
        return true switch
        {
            _ when TimeKeys.Contains(key) => Role.Time,

            // OpenViBE writes "Time:256Hz".
            _ when key.StartsWith("time", StringComparison.Ordinal) && key.EndsWith("hz", StringComparison.Ordinal) => Role.Time,
            _ when CounterKeys.Contains(key) => Role.Counter,
            _ when MarkerChoice.IsMarkerName(name) || MarkerChoice.IsClassName(name) => Role.Marker,
            _ when BookkeepingKeys.Contains(key) => Role.Ignored,
            _ => Role.Signal,
        };
    }

    /// <summary>The name and unit in "C3 (uV)", "C3 [mV]", "C3_uV" or "time/ms", without Mind Monitor's or Emotiv's prefix.</summary>
    public static (string Name, string Unit) Split(string heading)
    {
        (string name, string unit) = SplitUnit(heading);
        bool isPrefixed = name.Length > 4 && name[..4].ToUpperInvariant() is "RAW_" or "EEG." && ChannelKinds.IsElectrode(name[4..]);
        return (isPrefixed ? name[4..] : name, unit);
    }

    private static (string Name, string Unit) SplitUnit(string heading)
    {
        int open = heading.AsSpan().LastIndexOfAny('(', '[');
        if (open > 0 && heading[^1] is ')' or ']')
        {
            return (heading[..open].TrimEnd(' ', '_'), heading[(open + 1)..^1].Trim());
        }

        int split = heading.AsSpan().LastIndexOfAny('_', ' ', '/');
        string tail = heading[(split + 1)..];
        bool isUnit = Units.InMicrovolts(tail) is not null || TimeColumn.SecondsPer(tail) is not null;
        return split > 0 && isUnit ? (heading[..split].TrimEnd(), tail) : (heading, "");
    }
}
