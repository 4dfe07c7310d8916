using System.Globalization;

namespace Edge.Recordings.Reading;

/// <summary>Collects a file's events: printable, finite, within the limit, and in order.</summary>
internal sealed class EventList(ReadContext context)
{
    private readonly List<Marker> _events = [];
    private readonly HashSet<string> _labels = [];

    /// <summary>One spelling for a numeric code, whether it was stored as 2, 2.0 or 2.000000.</summary>
    public static string Code(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    public void Add(double onset, double duration, string label)
    {
        label = ReadContext.Printable(label);
        if (label == "" || !(Math.Abs(onset) <= Limits.Seconds))
        {
            return;
        }

        // Long recordings repeat a few labels many times.
        _labels.Add(label);
        label = _labels.TryGetValue(label, out string? shared) ? shared : label;
        context.CheckEventCount(_events.Count + 1);
        _events.Add(new Marker(onset, duration > 0 ? Math.Min(duration, Limits.Seconds) : 0, label));
    }

    /// <summary>By onset, and in file order where onsets are equal.</summary>
    public Marker[] Sorted()
    {
        int[] order = new int[_events.Count];
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = i;
        }

        Array.Sort(order, (a, b) => _events[a].Onset.CompareTo(_events[b].Onset) is not 0 and int sign ? sign : a - b);
        return Array.ConvertAll(order, index => _events[index]);
    }
}
