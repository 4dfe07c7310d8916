namespace Edge.Hardware;

/// <summary>Monotonic time in nanoseconds. The driver knows no other, so a simulation can run it faster than life.</summary>
internal abstract class Clock
{
    public const long Microsecond = 1000, Millisecond = 1_000_000, Second = 1_000_000_000;

    public abstract long Now { get; }

    public abstract void SleepUntil(long time);

    public void Sleep(long duration) => SleepUntil(Now + duration);
}
