using Edge.Core.Memory;
using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Core.Stages;

namespace Edge.Core.Windows;

/// <summary>The latest filtered rows of the current gap-free segment.</summary>
internal sealed class History(Shape window, int capacity, double rate, Preprocessor source, MemoryPlan memory)
{
    private readonly float[] _rows = memory.Allocate<float>("history", capacity * window.Columns);
    private readonly float[] _window = memory.Allocate<float>("window", window.Length);

    public Recentring? Recentring { get; init; }

    /// <summary>Rows since the segment began.</summary>
    public long Count { get; private set; }

    /// <summary>Seconds from the stream's first sample to the segment's.</summary>
    public double Origin { get; private set; }

    public double TimeOf(long row) => Origin + (row / rate);

    /// <summary>The row nearest a time. A tie goes one way, whatever rounding the time has been through.</summary>
    public long RowAt(double time) => (long)Math.Floor(((time - Origin) * rate) + 0.5001);

    public bool Holds(long row) => row >= Count - capacity;

    public void Restart(double origin)
    {
        Origin = origin;
        Count = 0;
    }

    /// <summary>Makes room for a row, and returns it to be filled.</summary>
    public Span<float> Append()
    {
        source.RowAdded(Count);
        int slot = (int)(Count++ % capacity);
        return _rows.AsSpan(slot * window.Columns, window.Columns);
    }

    public Window Cut(long firstRow)
    {
        int slot = (int)(firstRow % capacity), beforeWrap = Math.Min(window.Rows, capacity - slot) * window.Columns;
        _rows.AsSpan(slot * window.Columns, beforeWrap).CopyTo(_window);
        _rows.AsSpan(0, window.Length - beforeWrap).CopyTo(_window.AsSpan(beforeWrap));
        FaultSite fault = source.Judge(firstRow, window.Rows);
        Recentring?.Apply(_window, learn: AreAttached(source.Quality));
        return new Window { Samples = _window, Time = TimeOf(firstRow + window.Rows), Fault = fault, Quality = source.Quality };
    }

    // Artefact limits are fitted after the windows are cut, so they can have no say here.
    private static bool AreAttached(ReadOnlySpan<ElectrodeQuality> electrodes)
    {
        SignalFault faults = SignalFault.None;
        foreach (ElectrodeQuality electrode in electrodes)
        {
            faults |= electrode.Faults;
        }

        return faults == SignalFault.None;
    }
}
