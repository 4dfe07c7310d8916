using System.Runtime;
using System.Runtime.InteropServices;
using Edge.Hardware.Linux;

namespace Edge.Host.Posix;

/// <summary>Signals as data on a descriptor. The runtime's own handlers would allocate, and start a thread, for each one.</summary>
internal sealed partial class Signals : IDisposable
{
    public const int HangUp = 1;
    private const int Interrupt = 2, Quit = 3, BrokenPipe = 13, Terminate = 15, BackgroundRead = 21, FileTooLarge = 25, InfoBytes = 128;
    private const ulong Heard = (1 << (HangUp - 1)) | (1 << (Interrupt - 1)) | (1 << (Quit - 1)) | (1 << (Terminate - 1));

    // Blocked and never read, these become errors of the call that caused them.
    private const ulong Muted = (1 << (BrokenPipe - 1)) | (1 << (BackgroundRead - 1)) | (1 << (FileTooLarge - 1));

    private readonly PosixSignalRegistration[] _fallbacks = [];
    private int _caught;

    /// <summary>Call it before starting any thread or using the console: new threads inherit the mask.</summary>
    public Signals()
    {
        Block();
        FinalizerThreadBlocker.Run();
        Descriptor = SignalDescriptor(-1, SetOf(Heard), Libc.NonBlocking | Libc.CloseOnExec);

        // Under `dotnet run` the runtime has further threads, which cannot be reached.
        if (JitInfo.GetCompiledMethodCount() > 0)
        {
            _fallbacks = [Catch(PosixSignal.SIGHUP, HangUp), Catch(PosixSignal.SIGINT, Interrupt), Catch(PosixSignal.SIGTERM, Terminate)];
        }
    }

    public int Descriptor { get; }

    /// <summary>Some signals come by way of the runtime, and do not show on the descriptor.</summary>
    public bool MustBePolled => _fallbacks.Length > 0;

    /// <summary>The next signal's number; 0 if there is none.</summary>
    public int Take()
    {
        Span<byte> info = stackalloc byte[InfoBytes];
        return Libc.Read(Descriptor, info) == InfoBytes ? info[0] : Interlocked.Exchange(ref _caught, 0);
    }

    public void Dispose()
    {
        Array.ForEach(_fallbacks, fallback => fallback.Dispose());
        Libc.Close(Descriptor);
    }

    private static void Block() => SetMask(0, SetOf(Heard | Muted), 0);

    /// <summary>A sigset_t.</summary>
    private static ulong[] SetOf(ulong bits) => [bits, .. new ulong[15]];

    [LibraryImport("libc", EntryPoint = "pthread_sigmask")]
    private static partial void SetMask(int how, ReadOnlySpan<ulong> signals, nint previous);

    [LibraryImport("libc", EntryPoint = "signalfd")]
    private static partial int SignalDescriptor(int descriptor, ReadOnlySpan<ulong> signals, int flags);

    private PosixSignalRegistration Catch(PosixSignal signal, int number) => PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = true;
        _caught = number;
    });

    /// <summary>
    /// The finalizer thread is older than Main, and would take any signal that the others block. A finalizer is the way onto it.
    /// </summary>
    private sealed class FinalizerThreadBlocker
    {
        ~FinalizerThreadBlocker() => Block();

        public static void Run()
        {
            Abandon();
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
        private static void Abandon() => GC.KeepAlive(new FinalizerThreadBlocker());
    }
}
