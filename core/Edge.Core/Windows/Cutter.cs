namespace Edge.Core.Windows;

/// <summary>Decides when a window is due.</summary>
internal abstract class Cutter
{
    /// <summary>The rows that must still come before a window can be due.</summary>
    public abstract long RowsUntilDue { get; }

    /// <summary>The history has one more row.</summary>
    public abstract void RowAdded();

    /// <summary>Samples are missing up to this time.</summary>
    public abstract void GapUntil(double time);

    /// <summary>No more samples will come.</summary>
    public virtual void Finish()
    {
    }

    /// <summary>The early window that is being delivered is its trial's last.</summary>
    public virtual void EndTrial()
    {
    }

    /// <summary>Says whether the marker starts a window.</summary>
    public virtual bool Mark(ReadOnlySpan<char> label, double time) => false;
}
