using Edge.Recordings.Markers;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>Collects events as OpenViBE writes them: "768:786,1.0:1.0,0:0" is two codes, their times and their durations.</summary>
internal sealed class JoinedEvents(ReadContext context, Column[] columns)
{
    private readonly List<Entry> _entries = [];

    public void Add(int row, ReadOnlySpan<char> line, char delimiter)
    {
        string[] cells = Cells.Split(line, delimiter);
        string[] Parts(Role role) =>
            Array.FindIndex(columns, column => column.Role == role) is >= 0 and int at && at < cells.Length ? cells[at].Split(':') : [];
        string[] codes = Parts(Role.JoinedEvents), times = Parts(Role.JoinedTimes), durations = Parts(Role.JoinedDurations);
        static double Number(string[] texts, int i) =>
            i < texts.Length && Numbers.TryParse(texts[i], out double value) ? value : double.NaN;
        for (int i = 0; i < codes.Length; i++)
        {
            context.CheckEventCount(_entries.Count + 1);
            double code = Number(codes, i);
            if (code != 0)
            {
                _entries.Add(new Entry(row, double.IsNaN(code) ? codes[i] : EventList.Code(code), Number(times, i), Number(durations, i)));
            }
        }
    }

    public MarkerSource ToSource(RowClock clock)
    {
        var source = new MarkerSource(Array.Find(columns, column => column.Role == Role.JoinedEvents)!.Name);
        foreach (Entry entry in _entries)
        {
            // Some versions write an event on the first row of its block of samples, and only its time says where it lies.
            double byRow = clock.Onset(entry.Row), byTime = clock.OnsetOfTimestamp?.Invoke(entry.Time) ?? double.NaN;
            source.Events.Add(new Marker(Math.Abs(byTime - byRow) * clock.Rate >= 1 ? byTime : byRow, entry.Duration, entry.Label));
        }

        return source;
    }

    private sealed record Entry(int Row, string Label, double Time, double Duration);
}
