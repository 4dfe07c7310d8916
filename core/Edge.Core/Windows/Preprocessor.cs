using Edge.Core.Quality;
using Edge.Core.Signal;

namespace Edge.Core.Windows;

/// <summary>A front end's work at the source's rate: it removes offset and hum, and knows each window's fault.</summary>
internal abstract class Preprocessor
{
    /// <summary>Each electrode's quality in the window that was last judged; empty in format 1.</summary>
    public virtual ReadOnlySpan<ElectrodeQuality> Quality => [];

    /// <summary>The fewest frames that it must be given before it has delivered so many more.</summary>
    public virtual long FramesToDeliver(long frames) => frames;

    /// <summary>Adds a fault that the samples do not show to the next frame.</summary>
    public abstract void Flag(int channel, SignalFault fault);

    public abstract void Push(ReadOnlySpan<float> frame);

    /// <summary>Takes missing frames into the segment, if it can.</summary>
    public virtual bool TryBridge(long frames) => false;

    /// <summary>Delivers what is left of the segment.</summary>
    public abstract void Flush();

    public abstract void Reset();

    /// <summary>The frames so far have given this row of the segment.</summary>
    public virtual void RowAdded(long row)
    {
    }

    public abstract FaultSite Judge(long firstRow, int rows);
}
