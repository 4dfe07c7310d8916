using Edge.Core.Signal;

namespace Edge.Core.Windows;

/// <summary>
/// A window every hop, counted afresh from each gap so that short trials are not wasted. During a gap, and until a whole window
/// has followed it, the beat goes on with empty windows.
/// </summary>
internal sealed class SlidingCutter(FrontEnd frontEnd, History history, Action<Window> deliver) : Cutter
{
    // A recording that pauses for a day must not yield a day of refusals.
    private const int MaxPerGap = 50;
    private readonly double _hop = frontEnd.Hop / frontEnd.Rate;
    private double _due = frontEnd.Length / frontEnd.Rate;
    private bool _afterGap;

    public override long RowsUntilDue => frontEnd.Hop - ((history.Count + frontEnd.Hop - (frontEnd.Length % frontEnd.Hop)) % frontEnd.Hop);

    public override void RowAdded()
    {
        long firstRow = history.Count - frontEnd.Length;
        if (firstRow % frontEnd.Hop != 0)
        {
            return;
        }

        if (firstRow >= 0)
        {
            deliver(history.Cut(firstRow));
        }
        else if (_afterGap)
        {
            DeliverGap(history.TimeOf(history.Count));
        }
        else
        {
            return;
        }

        _due = history.TimeOf(history.Count) + _hop;
    }

    public override void GapUntil(double time)
    {
        _afterGap = true;
        for (int count = 0; count < MaxPerGap && _due <= time; count++)
        {
            DeliverGap(_due);
            _due += _hop;
        }

        _due = _due <= time ? time + _hop : _due;
    }

    private void DeliverGap(double time) => deliver(new Window { Time = time, Fault = FaultSite.Everywhere(SignalFault.Gap) });
}
