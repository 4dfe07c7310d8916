using Edge.Recordings.Markers;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Formats;

/// <summary>Reads events from a table, such as BIDS's events.tsv or a stimulus program's log.</summary>
internal sealed class EventsTable
{
    public const string Layout = "Give it a header such as onset,duration,label, with times in seconds from the first sample.";

    private static readonly string[] TimeKeys = "onset onsets onsetms time times timems timestamp timestamps start".Split(' ');
    private static readonly string[] SampleKeys = ["sample", "samples", "sampleindex"];
    private static readonly string[] DurationKeys = ["duration", "durations", "durationms"];
    private static readonly string[] LabelKeys = "trialtype label event marker description condition type value code name".Split(' ');

    private readonly ReadContext _context;
    private readonly ReadContext _own;
    private readonly TextTable _table;

    /// <param name="context">The recording's file, which takes the notes.</param>
    /// <param name="own">The table's.</param>
    public EventsTable(ReadContext context, ReadContext own)
    {
        _context = context;
        _own = own;
        _table = TextTable.Read(own.Path, [.. TimeKeys, .. SampleKeys]) ?? throw own.Error("has no column 'onset' or 'sample'", Layout);
    }

    private string Name => Path.GetFileName(_own.Path);

    public Marker[] Read(Recording recording)
    {
        int time = _table.Find(TimeKeys), duration = _table.Find(DurationKeys);
        int where = time >= 0 ? time : _table.Find(SampleKeys);
        double[] stated = [.. _table.Rows.Select(row => Number(row, where))];
        ClearPadding(stated);
        Func<double, double> onsetOf = time < 0
            ? sample => OnsetOfSample(recording, sample)
            : Clock(recording, _table.Columns[time], stated);
        int[] labels = ChooseLabels();
        var events = new EventList(_own);
        HashSet<string> seen = [];
        int repeats = 0;
        for (int i = 0; i < stated.Length; i++)
        {
            string label = LabelOf(_table.Rows[i], labels);
            double onset = onsetOf(stated[i]), seconds = Number(_table.Rows[i], duration);
            if (double.IsNaN(onset) || seen.Add($"{onset:R} {seconds:R} {label}"))
            {
                events.Add(onset, seconds, label);
            }
            else
            {
                repeats++;
            }
        }

        Marker[] sorted = events.Sorted();
        if (sorted.Length == 0 && Array.Exists(stated, double.IsFinite))
        {
            throw _own.Error($"its times are not on the clock of {Path.GetFileName(_context.Path)}", Layout);
        }

        Report(stated.Length - sorted.Length - repeats, repeats);
        return sorted;
    }

    private static bool IsEmpty(string cell) => Numbers.IsMissing(cell) && cell is not ("none" or "None");

    private static string LabelOf(TextRow row, int[] columns)
    {
        string label = Array.Find(Array.ConvertAll(columns, column => row[column]), cell => !IsEmpty(cell)) ?? "event";
        return Numbers.TryParse(label, out double code) ? EventList.Code(code) : label;
    }

    // A program that makes room for more trials than it runs leaves the last rows at time zero.
    private static void ClearPadding(double[] times)
    {
        int used = Array.FindLastIndex(times, time => time != 0) + 1;
        if (used > 0 && times.Length - used > 1)
        {
            times.AsSpan(used).Fill(double.NaN);
        }
    }

    // Stimulus programs log on the same clock as the recording's own timestamps. An "onset" counts from the first sample if it can.
    private static Func<double, double> Clock(Recording recording, string column, double[] stated)
    {
        double Stamped(double time) => recording.OnsetOfTimestamp?.Invoke(time > 1e11 ? time / 1000 : time) ?? double.NaN;

        // Zero and below are what unused rows hold, so they speak for neither clock.
        int fromStart = Array.FindAll(stated, time => time > 0 && time <= recording.Seconds).Length;
        int stamped = Array.FindAll(stated, time => time > 0 && !double.IsNaN(Stamped(time))).Length;
        bool prefersStamps = stamped > 0 && column.StartsWith("time", StringComparison.OrdinalIgnoreCase);
        return stamped > fromStart || (stamped == fromStart && prefersStamps) ? Stamped : time => time;
    }

    private static double OnsetOfSample(Recording recording, double sample)
    {
        Segment segment = recording.Segments[recording.SegmentOf((long)sample)];
        return segment.Onset + ((sample - segment.Start) / recording.Rate);
    }

    // The columns that give a row its label; the first with a value in that row counts.
    private int[] ChooseLabels()
    {
        List<int> others = [.. Enumerable.Range(0, _table.Columns.Length).Where(column => !IsTiming(_table.Columns[column]))];
        int chosen = others.FindIndex(column => MarkerChoice.Takes(_context, _table.Columns[column], null, isLikely: false));
        if (chosen >= 0)
        {
            return [others[chosen]];
        }

        int[] usual = Array.FindAll(Array.ConvertAll(LabelKeys, key => _table.Find(key)), column => column >= 0);
        List<int> possible = others.FindAll(CouldLabel);
        string names = ReadContext.Some(possible.Select(column => _table.Columns[column]));
        if (usual.Length == 0 && possible is [int only])
        {
            _context.Warn($"{Name} has no column 'label', so {ReadContext.Quote(names)} names its events.");
            return [only];
        }

        string advice = possible.Count > 0 ? $" To tell them apart, give --marker-column one of {names}." : "";
        if (usual.Length == 0)
        {
            _context.Warn($"{Name} has no column 'label', so every event is named 'event'.{advice}");
        }
        else if (possible.Count > 0 && _table.Rows.Select(row => LabelOf(row, usual)).Distinct().Count() == 1)
        {
            _context.Warn($"Every event of {Name} has the same label.{advice}");
        }

        return usual;
    }

    private static bool IsTiming(string heading) =>
        TextTable.Key(heading) is var key
        && (key == "" || TimeKeys.Contains(key) || SampleKeys.Contains(key) || DurationKeys.Contains(key));

    // Classes are words or whole numbers that vary. Trial numbers and reaction times are not.
    private bool CouldLabel(int column)
    {
        string[] cells = [.. _table.Rows.Select(row => row[column]).Where(cell => !IsEmpty(cell))];
        int levels = cells.Distinct().Count();
        bool areWords = !Array.Exists(cells, cell => Numbers.TryParse(cell, out _));
        return levels > 1 && (levels < cells.Length || (areWords && levels <= 8))
            && !Array.Exists(cells, cell => Numbers.TryParse(cell, out double value) && !double.IsInteger(value));
    }

    private double Number(TextRow row, int column)
    {
        if (Numbers.IsMissing(row[column]))
        {
            return double.NaN;
        }

        if (Numbers.TryParse(row[column], out double value))
        {
            return TextTable.Key(_table.Columns[column]).EndsWith("ms", StringComparison.Ordinal) ? value / 1000 : value;
        }

        return Numbers.TryParseClock(row[column], out value)
            ? value
            : throw _own.Error($"line {row.Line} has {ReadContext.Quote(row[column])} as its {_table.Columns[column]}", Layout);
    }

    private void Report(int timeless, int repeats)
    {
        if (timeless > 0)
        {
            _context.Warn($"{timeless} rows of {Name} have no time in the recording and were left out.");
        }

        if (repeats > 0)
        {
            _context.Warn($"{repeats} rows of {Name} repeat others, and were counted once.");
        }

        if (_table.AssumedCodePage)
        {
            _context.WarnOfCodePage();
        }
    }
}
