using System.Runtime.CompilerServices;
using Edge.Hardware;
using Edge.Hardware.Linux;

namespace Edge.Simulation.Chips;

internal enum Pace
{
    /// <summary>Virtual time, which passes only when it is waited for.</summary>
    Fast,

    /// <summary>Virtual time, held back to the wall clock. A busy machine delays samples, but cannot lose them.</summary>
    Live,

    /// <summary>The wall clock itself. A reader that comes late loses samples, as it would with a real chip.</summary>
    Strict,
}

internal sealed class SimulationClock(Pace pace) : Clock
{
    private long _now = pace == Pace.Fast ? 0 : SystemClock.Instance.Now;

    public override long Now => pace == Pace.Strict ? SystemClock.Instance.Now : _now;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void SleepUntil(long time)
    {
        _now = Math.Max(_now, time);
        if (pace != Pace.Fast)
        {
            SystemClock.Instance.SleepUntil(time);
        }
    }

    /// <summary>Lets time pass in work, such as a transfer, and not in sleep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WorkUntil(long time)
    {
        _now = Math.Max(_now, time);
        while (Now < time)
        {
        }
    }
}
