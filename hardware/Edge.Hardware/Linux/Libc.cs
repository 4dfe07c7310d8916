using System.Runtime.InteropServices;

namespace Edge.Hardware.Linux;

/// <summary>The C library's calls that the device needs. None allocates. The constants are the same on x64 and arm64.</summary>
internal static unsafe partial class Libc
{
    public const int ReadWrite = 0x2, NonBlocking = 0x800, CloseOnExec = 0x80000, Monotonic = 1;
    public const int NotPermitted = 1, NoSuchFile = 2, Interrupted = 4, TryAgain = 11, AccessDenied = 13, Busy = 16;
    public const int NoSuchDevice = 19, ShutDown = 108, TimedOut = 110;
    public const short Readable = 0x1, Writable = 0x4;
    private const string Library = "libc";

    public static int Error => Marshal.GetLastPInvokeError();

    public static string ErrorText => Marshal.GetLastPInvokeErrorMessage();

    /// <summary>Waits for one of the descriptors. An interrupted wait is one that ended early, with nothing ready.</summary>
    public static bool Poll(Span<PollEntry> entries, long timeout)
    {
        foreach (ref PollEntry entry in entries)
        {
            entry.Ready = 0;
        }

        return Poll(entries, (nuint)entries.Length, new TimeSpec(Math.Max(0, timeout)), null) > 0;
    }

    public static bool Poll(int descriptor, short events, long timeout) => Poll([new PollEntry(descriptor, events)], timeout);

    public static int Read(int descriptor, Span<byte> bytes) => (int)Read(descriptor, bytes, (nuint)bytes.Length);

    public static int Write(int descriptor, ReadOnlySpan<byte> bytes) => (int)Write(descriptor, bytes, (nuint)bytes.Length);

    [LibraryImport(Library, EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags);

    [LibraryImport(Library, EntryPoint = "close")]
    public static partial void Close(int descriptor);

    [LibraryImport(Library, EntryPoint = "ioctl", SetLastError = true)]
    public static partial int Control(int descriptor, nuint request, Span<byte> argument);

    [LibraryImport(Library, EntryPoint = "ioctl", SetLastError = true)]
    public static partial int Control(int descriptor, nuint request, nint argument);

    [LibraryImport(Library, EntryPoint = "clock_gettime")]
    [SuppressGCTransition]
    public static partial void GetTime(int clock, out TimeSpec time);

    [LibraryImport(Library, EntryPoint = "clock_nanosleep")]
    public static partial int Sleep(int clock, int flags, in TimeSpec time, void* remaining);

    [LibraryImport(Library, EntryPoint = "eventfd", SetLastError = true)]
    public static partial int EventDescriptor(uint count, int flags);

    [LibraryImport(Library, EntryPoint = "_exit")]
    public static partial void ExitAtOnce(int code);

    [LibraryImport(Library, EntryPoint = "read", SetLastError = true)]
    private static partial nint Read(int descriptor, Span<byte> bytes, nuint count);

    [LibraryImport(Library, EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nuint count);

    [LibraryImport(Library, EntryPoint = "ppoll")]
    private static partial int Poll(Span<PollEntry> entries, nuint count, in TimeSpec timeout, void* signals);

    /// <summary>struct pollfd. A negative descriptor is passed over.</summary>
    public struct PollEntry(int descriptor, short events)
    {
        public int Descriptor = descriptor;
        public short Events = events, Ready;
    }

    public readonly struct TimeSpec(long nanoseconds)
    {
        private readonly long _seconds = nanoseconds / Clock.Second, _rest = nanoseconds % Clock.Second;

        public long Nanoseconds => (_seconds * Clock.Second) + _rest;
    }
}
