using System.Numerics.Tensors;
using Edge.Core.Memory;
using Edge.Core.Signal;

namespace Edge.Core.Windows;

/// <summary>One window per marker, when its last sample has come; an empty one if that can never be. Early looks come before it.</summary>
internal sealed class EpochCutter(FrontEnd frontEnd, Epochs epochs, History history, MemoryPlan memory, Action<Window> deliver) : Cutter
{
    private const int MaxWaiting = 256;
    private readonly string[] _labels = epochs.AcceptsAnyTrigger ? [.. epochs.Triggers, Epochs.AnyTrigger] : epochs.Triggers;
    private readonly Pending[] _waiting = memory.Allocate<Pending>("markers", MaxWaiting);
    private readonly float[] _sums = memory.Allocate<float>(
        "averages", epochs.Average > 1 ? (epochs.Triggers.Length + 1) * frontEnd.Window.Length : 0);
    private readonly int[] _summed = memory.Allocate<int>("markers", epochs.Triggers.Length + 1);
    private int _count;
    private bool _hasEnded;

    public override long RowsUntilDue
    {
        get
        {
            long soonest = int.MaxValue;
            foreach (Pending epoch in _waiting.AsSpan(0, _count))
            {
                soonest = Math.Min(soonest, history.RowAt(StartOf(epoch)) + frontEnd.Length - Missing(epoch) - history.Count);
            }

            return soonest;
        }
    }

    /// <summary>Rows to keep beyond one window, for a marker that arrives a second after its time.</summary>
    public static int Slack(FrontEnd frontEnd, Epochs epochs) => (int)((1 + Math.Max(0, -epochs.Start - epochs.Latency)) * frontEnd.Rate);

    public override bool Mark(ReadOnlySpan<char> label, double time)
    {
        int trigger = NameComparer.IndexOf(_labels, label);
        for (int i = 0; trigger < 0 && i < _labels.Length; i++)
        {
            trigger = MarkerPattern.Matches(_labels[i], label) ? i : -1;
        }

        if (trigger < 0)
        {
            return false;
        }

        if (_count == MaxWaiting)
        {
            Refuse(new Pending(time, trigger), FaultSite.Everywhere(SignalFault.LateMarker));
            return true;
        }

        int at = _count++;
        while (at > 0 && _waiting[at - 1].Time > time)
        {
            _waiting[at] = _waiting[at - 1];
            at--;
        }

        _waiting[at] = new Pending(time, trigger);
        return true;
    }

    public override void EndTrial() => _hasEnded = true;

    public override void RowAdded()
    {
        for (int at = 0; at < _count && epochs.Early.Count > 0; at++)
        {
            if (EndsEarly(ref _waiting[at]))
            {
                Take(at--);
            }
        }

        while (_count > 0 && history.RowAt(StartOf(_waiting[0])) is long firstRow && firstRow + frontEnd.Length <= history.Count)
        {
            Pending epoch = Take(0);
            if (firstRow < 0 || !history.Holds(firstRow))
            {
                Refuse(epoch, FaultSite.Everywhere(firstRow < 0 ? SignalFault.Gap : SignalFault.LateMarker));
            }
            else
            {
                Accept(epoch, history.Cut(firstRow));
            }
        }
    }

    public override void GapUntil(double time)
    {
        RowAdded();
        while (_count > 0 && StartOf(_waiting[0]) < time - (0.5 / frontEnd.Rate))
        {
            Refuse(Take(0), FaultSite.Everywhere(SignalFault.Gap));
        }
    }

    public override void Finish() => GapUntil(double.PositiveInfinity);

    /// <summary>Delivers the early looks that are due, until one ends the trial.</summary>
    private bool EndsEarly(ref Pending epoch)
    {
        long firstRow = history.RowAt(StartOf(epoch));
        _hasEnded = false;
        while (!_hasEnded && Missing(epoch) is > 0 and int missing && firstRow + frontEnd.Length - missing <= history.Count)
        {
            if (firstRow >= 0 && history.Holds(firstRow))
            {
                deliver(history.Cut(firstRow, missing) with { Event = _labels[epoch.Trigger], EventTime = epoch.Time });
            }

            epoch = epoch with { Looks = epoch.Looks + 1 };
        }

        return _hasEnded;
    }

    /// <summary>The rows that an epoch's next window will lack.</summary>
    private int Missing(Pending epoch) => (epochs.Early.Count - epoch.Looks) * epochs.Early.Rows;

    private void Accept(Pending epoch, Window window)
    {
        window = window with { Event = _labels[epoch.Trigger], EventTime = epoch.Time };
        if (epochs.Average == 1)
        {
            deliver(window);
        }
        else if (window.Fault.Fault != SignalFault.None)
        {
            Refuse(epoch, window.Fault);
        }
        else
        {
            Span<float> sum = _sums.AsSpan(epoch.Trigger * window.Samples.Length, window.Samples.Length);
            TensorPrimitives.MultiplyAdd(window.Samples, 1f / epochs.Average, sum, sum);
            if (++_summed[epoch.Trigger] == epochs.Average)
            {
                deliver(window with { Samples = sum });
                _summed[epoch.Trigger] = 0;
                sum.Clear();
            }
        }
    }

    private void Refuse(Pending epoch, FaultSite fault) => deliver(new Window
    {
        Time = StartOf(epoch) + (frontEnd.Length / frontEnd.Rate),
        Fault = fault,
        Event = _labels[epoch.Trigger],
        EventTime = epoch.Time,
    });

    private double StartOf(Pending epoch) => epoch.Time + epochs.Latency + epochs.Start;

    private Pending Take(int at)
    {
        Pending taken = _waiting[at];
        Array.Copy(_waiting, at + 1, _waiting, at, --_count - at);
        return taken;
    }

    private readonly record struct Pending(double Time, int Trigger, int Looks = 0);
}
