using Edge.Hardware.Linux;
using Edge.Simulation.Chips;

namespace Edge.Host.Posix;

/// <summary>Real-time scheduling. Reading outranks deciding, so a slow model cannot keep the chip waiting.</summary>
internal static class Priority
{
    public const int Reading = 50, Deciding = 40;
    private const int FirstInFirstOut = 1;

    /// <summary>Raises the calling thread, if it has a deadline to meet.</summary>
    /// <returns>Whether that was granted, which takes CAP_SYS_NICE or an rtprio limit of the level.</returns>
    public static bool Raise(Pace pace, int level = Reading) => pace == Pace.Strict && Libc.SetScheduler(0, FirstInFirstOut, level) == 0;
}
