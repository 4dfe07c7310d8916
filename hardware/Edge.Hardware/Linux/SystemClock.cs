using System.Runtime.CompilerServices;

namespace Edge.Hardware.Linux;

/// <summary>CLOCK_MONOTONIC, with which the kernel stamps GPIO edges.</summary>
internal sealed class SystemClock : Clock
{
    private const int AbsoluteTime = 1;

    public static SystemClock Instance { get; } = new();

    public override long Now
    {
        get
        {
            Libc.GetTime(Libc.Monotonic, out Libc.TimeSpec time);
            return time.Nanoseconds;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override unsafe void SleepUntil(long time)
    {
        while (Libc.Sleep(Libc.Monotonic, AbsoluteTime, new Libc.TimeSpec(time), null) == Libc.Interrupted)
        {
        }
    }
}
