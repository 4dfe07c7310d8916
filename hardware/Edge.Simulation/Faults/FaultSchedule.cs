using Edge.Hardware;
using Edge.Hardware.Boards;
using Edge.Hardware.Chips;
using Edge.Simulation.Sources;

namespace Edge.Simulation.Faults;

/// <summary>The faults of one simulation. Times are nanoseconds from the first sample, and −1 before it.</summary>
internal sealed class FaultSchedule
{
    // A loose reference turns back here, so that it need not reach the rail.
    private const double MaxDriftMicrovolts = 100_000;

    private readonly BoardProfile _board;
    private readonly ScheduledFault[] _faults;
    private readonly MainsHum?[] _hums;
    private readonly long[] _strikesAt;
    private SeededRandom _dice = new(1);

    public FaultSchedule(IEnumerable<string> faults, BoardProfile board)
    {
        _board = board;
        _faults = [.. faults.Select(text => new FaultParser(text, board).Parse())];
        _hums = [.. _faults.Select(fault => fault.Kind == FaultKind.Hum ? new MainsHum(fault.Hertz, board.Rate) : null)];
        _strikesAt = [.. _faults.Select(fault => fault.Start)];
    }

    public bool Any => _faults.Length > 0;

    public double AmountOf(FaultKind kind) => Array.FindLast(_faults, fault => fault.Kind == kind)?.Amount ?? 0;

    /// <summary>The lasting faults that are present, on the whole board or on one input.</summary>
    public FaultSet ActiveAt(long time, int slot = -1)
    {
        FaultSet active = default;
        for (int i = 0; i < _faults.Length; i++)
        {
            ScheduledFault fault = _faults[i];
            bool applies = fault.Kind >= FaultKind.FastCommands && (fault.Slot < 0 || fault.Slot == slot);
            if (!applies || !fault.IsActive(time))
            {
                continue;
            }

            active.Bits |= 1 << (int)fault.Kind;
            switch (fault.Kind)
            {
                case FaultKind.Hum when slot >= 0:
                    active.AddedMicrovolts += fault.Amount * _hums[i]!.At((double)time / Clock.Second, slot);
                    break;
                case FaultKind.LooseReference:
                    active.AddedMicrovolts += Triangle(fault.Amount * fault.AgeAt(time) / Clock.Second);
                    break;
                case FaultKind.Offset:
                    active.RestingMicrovolts = fault.Amount;
                    break;
                case FaultKind.NearRail when slot >= 0:
                    active.RestingMicrovolts = fault.Amount * Datasheet.FullScale(_board.GainOf(Math.Min(slot, _board.Gains.Count - 1)));
                    break;
            }
        }

        return active;
    }

    /// <summary>A fault of a kind that strikes once, if one is due. It is then spent until it repeats.</summary>
    public ScheduledFault? Strike(FaultKind kind, long time)
    {
        for (int i = 0; i < _faults.Length; i++)
        {
            ScheduledFault fault = _faults[i];
            if (fault.Kind == kind && time >= _strikesAt[i])
            {
                _strikesAt[i] = fault.Every == 0 ? long.MaxValue : time + fault.Every - fault.AgeAt(time);
                return fault;
            }
        }

        return null;
    }

    /// <summary>How late an interrupt that is raised at this time is taken.</summary>
    public long InterruptDelay(long time)
    {
        foreach (ScheduledFault fault in _faults)
        {
            if (fault.Kind == FaultKind.LateEdge && fault.IsActive(time) && _dice.Between(0, 1) < fault.Share)
            {
                return (long)_dice.Between(0, fault.Amount);
            }
        }

        return 0;
    }

    private static double Triangle(double ramp) => MaxDriftMicrovolts * 2 * double.AsinPi(double.SinPi(ramp / MaxDriftMicrovolts / 2));
}

/// <summary>The faults that are present at one moment.</summary>
internal struct FaultSet
{
    /// <summary>Bit i is set for the <see cref="FaultKind"/> of value i.</summary>
    public int Bits;

    /// <summary>Hum and drift.</summary>
    public double AddedMicrovolts;

    /// <summary>The level that takes the place of the electrode's own offset.</summary>
    public double? RestingMicrovolts;

    public readonly bool Has(FaultKind kind) => ((Bits >> (int)kind) & 1) != 0;
}
