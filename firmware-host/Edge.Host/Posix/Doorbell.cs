using Edge.Hardware;
using Edge.Hardware.Linux;

namespace Edge.Host.Posix;

/// <summary>Wakes a thread without a lock, so a real-time thread can ring it.</summary>
/// <param name="isPolled">Ringing does nothing and waits are short: cheaper when work arrives far faster than life.</param>
internal sealed class Doorbell(bool isPolled) : IDisposable
{
    private const long MaxWait = 50 * Clock.Millisecond;
    private readonly int _descriptor = Libc.EventDescriptor(0, Libc.NonBlocking | Libc.CloseOnExec);

    /// <summary>Lets other threads get on.</summary>
    public static void Nap() => SystemClock.Instance.Sleep(Clock.Millisecond / 2);

    public void Ring()
    {
        if (!isPolled)
        {
            Libc.Write(_descriptor, [1, 0, 0, 0, 0, 0, 0, 0]);
        }
    }

    /// <summary>Returns when rung, or soon anyway.</summary>
    public void Wait()
    {
        if (isPolled)
        {
            Nap();
        }
        else if (Libc.Poll(_descriptor, Libc.Readable, MaxWait))
        {
            Libc.Read(_descriptor, stackalloc byte[8]);
        }
    }

    public void Dispose() => Libc.Close(_descriptor);
}
