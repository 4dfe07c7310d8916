using System.Runtime.InteropServices;

namespace Edge.Host.Posix;

/// <summary>What a thread with a deadline asks of Linux. Reading outranks deciding, so a slow model cannot keep the chip waiting.</summary>
internal static partial class RealTime
{
    public const int ReadingPriority = 50, DecidingPriority = 40;
    private const int FirstInFirstOut = 1, CurrentMappings = 1, OnFault = 4;

    /// <summary>Raises the calling thread.</summary>
    /// <returns>Whether that was granted, which takes CAP_SYS_NICE or an rtprio limit that high.</returns>
    public static bool RaisePriority(int priority) => SetScheduler(0, FirstInFirstOut, priority) == 0;

    /// <summary>Keeps every page that is touched in RAM, so that the reader never waits for the SD card to give one back.</summary>
    /// <returns>
    /// Whether that was granted. It takes CAP_IPC_LOCK or an unlimited memlock, since Linux counts the address space that .NET reserves.
    /// </returns>
    public static bool LockMemory() => LockAll(CurrentMappings | OnFault) == 0;

    [LibraryImport("libc", EntryPoint = "sched_setscheduler")]
    private static partial int SetScheduler(int thread, int policy, in int priority);

    [LibraryImport("libc", EntryPoint = "mlockall")]
    private static partial int LockAll(int flags);
}
