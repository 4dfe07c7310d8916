using Edge.Recordings.Reading;

namespace Edge.Recordings.Markers;

/// <summary>Neighbouring rows that hold one label, from <paramref name="start"/> up to <see cref="End"/>.</summary>
internal sealed class MarkerRun(long start, string label)
{
    public long Start { get; } = start;

    public long End { get; set; } = start + 1;

    public long Length => End - Start;

    public string Label => label;
}

/// <summary>Gathers a column or channel of markers into runs, and tells whether it holds codes at all or a measured signal.</summary>
internal sealed class MarkerRuns(ReadContext context)
{
    /// <summary>Joins the labels of events that fall on one sample.</summary>
    public const string Separator = " | ";

    private const int MinEvidence = 16;
    private const int AmpleEvidence = 100_000;

    private long _rows;
    private int _codes;
    private int _jumps;
    private double _lastCode = double.NaN;
    private string _lastLabel = "";

    public List<MarkerRun> Runs { get; } = [];

    /// <summary>Codes rest for a while, or return to zero. A voltage goes from one value straight to the next.</summary>
    public bool IsAnalogue =>
        _codes >= MinEvidence && (_codes > _rows / 5 || _jumps > Math.Min(0.7 * _codes, MinEvidence + (_rows / 20)));

    /// <summary>Adds a row's number, of which NaN, and 0 unless it is a class, are no marker. Rows come in rising order.</summary>
    public void Add(long row, double code, bool zeroIsClass = false)
    {
        if (code == 0 && zeroIsClass)
        {
            Add(row, "0");
            return;
        }

        if (_codes >= AmpleEvidence && IsAnalogue)
        {
            return;
        }

        if (code != _lastCode)
        {
            _lastCode = code;
            _lastLabel = code != 0 && double.IsFinite(code) ? EventList.Code(code) : "";
        }

        MarkerRun? previous = Runs.Count > 0 ? Runs[^1] : null;
        if (Add(row, _lastLabel))
        {
            _codes++;
            _jumps += previous is { Length: 1 } && previous.End == row ? 1 : 0;
        }
    }

    /// <summary>Adds a row's text, which is empty for no marker. True if that starts a run.</summary>
    public bool Add(long row, string label)
    {
        _rows = row + 1;
        if (label == "")
        {
            return false;
        }

        if (Runs.Count > 0 && Runs[^1].End == row && Runs[^1].Label == label)
        {
            Runs[^1].End++;
            return false;
        }

        context.CheckEventCount(Runs.Count + 1);
        Runs.Add(new MarkerRun(row, label));
        return true;
    }

    /// <summary>An instant at the start of each run.</summary>
    /// <param name="name">The channel's.</param>
    /// <param name="onsetOf">The time of a row.</param>
    /// <param name="countsFirstRow">Whether the level at the first row is an event, though nobody saw it begin.</param>
    public MarkerSource ToInstants(string name, Func<long, double> onsetOf, bool countsFirstRow)
    {
        var source = new MarkerSource(name, IsAnalogue);
        foreach (MarkerRun run in Runs.Where(run => countsFirstRow || run.Start > 0))
        {
            source.Events.Add(new Marker(onsetOf(run.Start), 0, run.Label));
        }

        return source;
    }

    /// <summary>A block for each value that is held for a second or more, or that is a class; an instant for any other.</summary>
    public MarkerSource ToBlocks(string name, RowClock clock, bool holdsClasses, int firstRow = 0)
    {
        // Between brief markers, a class column's zeros are only filling.
        bool zeroIsClass = Runs.Exists(run => run.Label != "0" && run.Length >= clock.Rate) || Runs.Count == 1;
        double minBlock = Math.Max(2, holdsClasses && zeroIsClass ? 0 : clock.Rate);
        var source = new MarkerSource(name, IsAnalogue);
        foreach (MarkerRun run in Runs.Where(run => zeroIsClass || run.Label != "0"))
        {
            double onset = clock.Onset(firstRow + run.Start);
            double duration = run.Length >= minBlock ? clock.Onset(firstRow + run.End - 1) + (1 / clock.Rate) - onset : 0;
            foreach (string label in run.Label.Split(Separator))
            {
                source.Events.Add(new Marker(onset, duration, label));
            }
        }

        return source;
    }
}
