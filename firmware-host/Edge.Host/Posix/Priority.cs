using Edge.Hardware.Linux;
using Edge.Simulation.Chips;

namespace Edge.Host.Posix;

internal static class Priority
{
    private const int FirstInFirstOut = 1, Level = 50;

    /// <summary>Asks for real-time scheduling for the calling thread, if it has a deadline to meet.</summary>
    /// <returns>Whether it was granted, which takes CAP_SYS_NICE or an rtprio limit of 50.</returns>
    public static bool Raise(Pace pace) => pace == Pace.Strict && Libc.SetScheduler(0, FirstInFirstOut, Level) == 0;
}
