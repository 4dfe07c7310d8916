using Edge.Core.Memory;
using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Core.Stages;

namespace Edge.Core.Windows;

/// <summary>The latest filtered rows of the current gap-free segment.</summary>
internal sealed class History(FrontEnd frontEnd, int capacity, Preprocessor source, MemoryPlan memory)
{
    private readonly Shape _shape = frontEnd.Window;
    private readonly float[] _rows = memory.Allocate<float>("history", capacity * frontEnd.Window.Columns);
    private readonly float[] _window = memory.Allocate<float>("window", frontEnd.Window.Length);
    private readonly float[] _scratch = memory.Allocate<float>(MemoryUse.Checks, frontEnd.Limits.Scratch);
    private readonly SignatureMeter? _signatures = frontEnd.TakesSignatures
        ? new SignatureMeter(frontEnd.Channels.Length, frontEnd.Rate, frontEnd.Length, capacity - frontEnd.Length, memory)
        : null;

    public Recentring? Recentring { get; init; }

    /// <summary>Rows since the segment began.</summary>
    public long Count { get; private set; }

    /// <summary>Seconds from the stream's first sample to the segment's.</summary>
    public double Origin { get; private set; }

    public double TimeOf(long row) => Origin + (row / frontEnd.Rate);

    /// <summary>The row nearest a time. A tie goes one way, whatever rounding the time has been through.</summary>
    public long RowAt(double time) => (long)Math.Floor(((time - Origin) * frontEnd.Rate) + 0.5001);

    public bool Holds(long row) => row >= Count - capacity;

    public void Restart(double origin)
    {
        Origin = origin;
        Count = 0;
        _signatures?.Reset();
    }

    /// <summary>Makes room for a row, and returns it to be filled.</summary>
    /// <param name="unfiltered">The row before the bands' filters.</param>
    public Span<float> Append(ReadOnlySpan<double> unfiltered)
    {
        _signatures?.Add(unfiltered);
        source.RowAdded(Count);
        int slot = (int)(Count++ % capacity);
        return _rows.AsSpan(slot * _shape.Columns, _shape.Columns);
    }

    /// <summary>The window that starts at a row. If its last rows are missing, they are zeros.</summary>
    public Window Cut(long firstRow, int missing = 0)
    {
        int rows = _shape.Rows - missing, length = rows * _shape.Columns;
        int slot = (int)(firstRow % capacity), beforeWrap = Math.Min(rows, capacity - slot) * _shape.Columns;
        _rows.AsSpan(slot * _shape.Columns, beforeWrap).CopyTo(_window);
        _rows.AsSpan(0, length - beforeWrap).CopyTo(_window.AsSpan(beforeWrap));
        _window.AsSpan(length).Clear();
        ReadOnlySpan<float> signature = _signatures is null ? [] : _signatures.Before(firstRow + rows);
        FaultSite found = source.Judge(firstRow, rows);
        (FaultSite fault, bool isUnfamiliar) = frontEnd.Limits.Compare(found, source.Quality, signature, _scratch);
        Recentring?.Apply(_window, learn: AreAttached(source.Quality));
        return new Window
        {
            Samples = _window,
            Time = TimeOf(firstRow + rows),
            IsEarly = missing > 0,
            Fault = fault,
            IsUnfamiliar = isUnfamiliar,
            Quality = source.Quality,
            Signature = signature,
        };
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
