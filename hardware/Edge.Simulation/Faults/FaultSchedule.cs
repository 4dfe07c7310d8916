using Edge.Hardware.Boards;

namespace Edge.Simulation.Faults;

/// <summary>The faults of one simulation. Times are nanoseconds from the first sample, and −1 before it.</summary>
internal sealed class FaultSchedule
{
    private readonly ScheduledFault[] _faults;
    private readonly long[] _strikesAt;

    public FaultSchedule(IEnumerable<string> faults, BoardProfile board)
    {
        _faults = [.. faults.Select(text => ScheduledFault.Parse(text, board))];
        _strikesAt = [.. _faults.Select(fault => fault.Start)];
    }

    public double AmountOf(FaultKind kind) => Array.FindLast(_faults, fault => fault.Kind == kind)?.Amount ?? 0;

    /// <summary>The lasting faults that are present, on the whole board or on one input.</summary>
    public FaultSet ActiveAt(long time, int slot = -1)
    {
        int bits = 0;
        foreach (ScheduledFault fault in _faults)
        {
            bits |= fault.Kind >= FaultKind.FastCommands && (fault.Slot < 0 || fault.Slot == slot) && fault.IsActive(time)
                ? 1 << (int)fault.Kind
                : 0;
        }

        return new FaultSet(bits);
    }

    /// <summary>A fault of a kind that strikes once, if one is due. It is then spent until it repeats.</summary>
    public ScheduledFault? Strike(FaultKind kind, long time)
    {
        for (int i = 0; i < _faults.Length; i++)
        {
            ScheduledFault fault = _faults[i];
            if (fault.Kind == kind && time >= _strikesAt[i])
            {
                _strikesAt[i] = fault.Every == 0 ? long.MaxValue : time + fault.Every - ((time - fault.Start) % fault.Every);
                return fault;
            }
        }

        return null;
    }
}

internal readonly record struct FaultSet(int Bits)
{
    public bool Has(FaultKind kind) => ((Bits >> (int)kind) & 1) != 0;
}
