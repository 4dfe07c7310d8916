using Edge.Hardware;

namespace Edge.Simulation.Faults;

/// <summary>One fault and when it happens, in nanoseconds from the first sample.</summary>
/// <param name="Kind">What goes wrong.</param>
internal sealed record ScheduledFault(FaultKind Kind)
{
    /// <summary>−1 for "from power-on".</summary>
    public long Start { get; init; } = -1;

    /// <summary>Null for the kind's usual length.</summary>
    public long? Length { get; init; }

    /// <summary>The time from one start to the next; 0 if it happens once.</summary>
    public long Every { get; init; }

    /// <summary>The input that it strikes; −1 for all.</summary>
    public int Slot { get; init; } = -1;

    /// <summary>A clock's relative error, a voltage in microvolts, a drift in microvolts a second, or the longest delay.</summary>
    public double Amount { get; init; }

    /// <summary>The share of interrupts that are late.</summary>
    public double Share { get; init; }

    /// <summary>The frequency of hum.</summary>
    public double Hertz { get; init; }

    /// <summary>Whether a lasting fault is present. It lasts a second, or for ever if it was there from power-on.</summary>
    public bool IsActive(long time) => Start < 0 || (time >= Start && AgeAt(time) < (Length ?? Clock.Second));

    /// <summary>The time since it last began.</summary>
    public long AgeAt(long time) => Every > 0 ? (time - Start) % Every : time - Start;
}
