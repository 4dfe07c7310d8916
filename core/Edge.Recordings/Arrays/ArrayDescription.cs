using Edge.Recordings.Clocks;
using Edge.Recordings.Reading;
using Edge.Recordings.Text;

namespace Edge.Recordings.Arrays;

/// <summary>What the variables of the usual names say about an array of samples: its rate, its channels and its times.</summary>
internal sealed class ArrayDescription(List<Variable> neighbours)
{
    private static readonly string[] NameKeys =
        ("channels channelnames chnames channames chanlabels channellabels labels label clab electrodes chan chans channel chanlocs")
            .Split(' ');

    // FieldTrip keeps a cell of times for each trial.
    private readonly StoredArray? _times = neighbours.Find(variable => NamesTimes(variable.Key) && variable.Value.Count > 1)?.Value;

    /// <summary>The variables that may list the channels' names, nearest first.</summary>
    public List<Variable> NameLists { get; } = neighbours.FindAll(variable => NameKeys.Contains(variable.Key) && ListsNames(variable));

    public double? Rate =>
        neighbours.Find(variable => (ReadContext.RateKeys.Contains(variable.Key) || variable.Key == "sr") && variable.Value.Number > 0)
            ?.Value.Number;

    public static bool NamesTimes(string key) => key is "time" or "times" or "timestamps";

    /// <summary>The time of each sample of a trial; null if the file does not list them.</summary>
    public StoredArray? TimesOf(int trial)
    {
        StoredArray? times = _times is { IsCell: true } && trial < _times.Items.Length ? _times.Items[trial] : _times;
        return times is { Format: not null, IsMatrix: false, Count: > 1 } && Span(times) > 0 ? times : null;
    }

    /// <summary>The rate and gaps that the times of the first trial show; null if the file has no time for each of its samples.</summary>
    public RowClock? Clock(ReadContext context, StoredTrial first)
    {
        if (TimesOf(first.Place) is not { } times || times.Count != first.Samples)
        {
            return null;
        }

        var column = new TimeColumn(context, new Column(Role.Time));
        for (int i = 0; i < times.Count; i++)
        {
            column.Add(times.At(i));
        }

        return ClockRecovery.Recover(context, null, column.ToSeconds(null), null);
    }

    /// <summary>The sample of a trial at which its event lies: time zero, after any baseline.</summary>
    public int EventSample(int trial, int samples) =>
        TimesOf(trial) is { } times && times.Count == samples && times.At(0) < 0 && times.At(samples - 1) >= 0
            ? (int)Math.Round(-times.At(0) / Span(times) * (samples - 1))
            : 0;

    private static double Span(StoredArray times) => times.At(times.Count - 1) - times.At(0);

    // Classes repeat, but no two channels share a name.
    private static bool ListsNames(Variable variable)
    {
        StoredArray list = variable.Value;
        if (list.Format is not null || list.Length is 0 or > Limits.Channels
            || Array.Exists(list.Items, item => list.IsCell && item.Text == ""))
        {
            return false;
        }

        HashSet<string> names = [];
        for (int i = 0; i < list.Length; i++)
        {
            names.Add(list.Label(i));
        }

        return !names.Contains("") && (2 * names.Count > list.Length || !variable.Key.StartsWith("label", StringComparison.Ordinal));
    }
}
