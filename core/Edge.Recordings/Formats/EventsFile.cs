using Edge.Core;
using Edge.Recordings.Edf;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Formats;

/// <summary>Reads a recording's events from another file: a table such as BIDS's events.tsv, or EDF+ annotations.</summary>
internal static class EventsFile
{
    private const string Layout = "Give it a header such as onset,duration,label, with times in seconds from the first sample.";

    private static readonly string[] TimeKeys = "onset onsets onsetms time times timems timestamp timestamps start".Split(' ');
    private static readonly string[] SampleKeys = ["sample", "samples", "sampleindex"];
    private static readonly string[] LabelKeys = "trialtype label event marker description condition type value code name".Split(' ');

    public static Marker[] Read(ReadContext context, string path, Recording recording)
    {
        var own = new ReadContext(path, new ReadOptions());
        Marker[] events = FileFormats.Detect(own) == FileFormat.Edf ? AnnotationParser.ReadFile(own) : ReadTable(context, own, recording);
        int outside = Array.FindAll(events, marker => marker.Onset + marker.Duration < 0 || marker.Onset > recording.Seconds).Length;
        if (outside > 0 && outside == events.Length)
        {
            throw own.Error($"none of its events falls within the {recording.Seconds:0.#} s of {Path.GetFileName(context.Path)}", Layout);
        }

        if (outside > 0)
        {
            context.Warn($"{outside} of the {events.Length} events of {Path.GetFileName(path)} fall outside the recording.");
        }

        // Damage that the recording marks is no less there.
        var all = new EventList(context);
        HashSet<string> repeated = [];
        foreach (Marker marker in events)
        {
            all.Add(marker.Onset, marker.Duration, marker.Label);
            repeated.Add(marker.Label);
        }

        foreach (Marker marker in recording.Events)
        {
            if (marker.Label.StartsWith("BAD", StringComparison.Ordinal) && !repeated.Contains(marker.Label))
            {
                all.Add(marker.Onset, marker.Duration, marker.Label);
            }
        }

        return all.Sorted();
    }

    private static Marker[] ReadTable(ReadContext context, ReadContext own, Recording recording)
    {
        TextTable table = TextTable.Read(own.Path, [.. TimeKeys, .. SampleKeys])
            ?? throw own.Error("has no column 'onset' or 'sample'", Layout);
        int time = table.Find(TimeKeys), duration = table.Find("duration", "durations", "durationms");
        int[] labels = Array.FindAll(Array.ConvertAll(LabelKeys, key => table.Find(key)), column => column >= 0);
        double Number(TextRow row, int column) => Numbers.IsMissing(row[column]) ? double.NaN
            : Numbers.TryParse(row[column], out double value)
                ? value / (TextTable.Key(table.Columns[column]).EndsWith("ms", StringComparison.Ordinal) ? 1000 : 1)
            : Numbers.TryParseClock(row[column], out value) ? value
            : throw new InputException(
                own.Path, $"line {row.Line} has {ReadContext.Quote(row[column])} as its {table.Columns[column]}", Layout);

        int where = time >= 0 ? time : table.Find(SampleKeys);
        double[] stated = Array.ConvertAll([.. table.Rows], row => Number(row, where));
        Func<double, double> onsetOf = time < 0
            ? sample => OnsetOfSample(recording, sample)
            : Clock(recording, table.Columns[time], stated);
        var events = new EventList(own);
        for (int i = 0; i < stated.Length; i++)
        {
            string label = Array.Find(
                Array.ConvertAll(labels, column => table.Rows[i][column]),
                cell => !Numbers.IsMissing(cell) || cell is "none" or "None") ?? "event";
            events.Add(
                onsetOf(stated[i]),
                Number(table.Rows[i], duration),
                Numbers.TryParse(label, out double code) ? EventList.Code(code) : label);
        }

        Marker[] sorted = events.Sorted();
        if (sorted.Length == 0 && Array.Exists(stated, double.IsFinite))
        {
            throw own.Error($"its times are not on the clock of {Path.GetFileName(context.Path)}", Layout);
        }

        if (sorted.Length < stated.Length)
        {
            context.Warn(
                $"{stated.Length - sorted.Length} rows of {Path.GetFileName(own.Path)} have no time in the recording and were left out.");
        }

        if (labels.Length == 0)
        {
            context.Warn($"{Path.GetFileName(own.Path)} has no column 'label', so every event is named 'event'.");
        }

        if (table.AssumedCodePage)
        {
            context.WarnOfCodePage();
        }

        return sorted;
    }

    // Stimulus programs log on the same clock as the recording's own timestamps. An "onset" counts from the first sample if it can.
    private static Func<double, double> Clock(Recording recording, string column, double[] stated)
    {
        double Stamped(double time) => recording.OnsetOfTimestamp?.Invoke(time > 1e11 ? time / 1000 : time) ?? double.NaN;
        int fromStart = Array.FindAll(stated, time => time >= 0 && time <= recording.Seconds).Length;
        int stamped = Array.FindAll(stated, time => !double.IsNaN(Stamped(time))).Length;
        bool prefersStamps = stamped > 0 && column.StartsWith("time", StringComparison.OrdinalIgnoreCase);
        return stamped > fromStart || (stamped == fromStart && prefersStamps) ? Stamped : time => time;
    }

    private static double OnsetOfSample(Recording recording, double sample)
    {
        Segment segment = recording.Segments[recording.SegmentOf((long)sample)];
        return segment.Onset + ((sample - segment.Start) / recording.Rate);
    }
}
