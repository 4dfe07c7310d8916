using Edge.Hardware;
using Edge.Hardware.Linux;

namespace Edge.Host.Posix;

/// <summary>Wakes a thread without a lock, so a real-time thread can ring it. A ring is kept until the next wait.</summary>
/// <param name="isPolled">Ringing does nothing and waits are short: cheaper when work arrives far faster than life.</param>
internal sealed class Doorbell(bool isPolled = false) : IDisposable
{
    /// <summary>Readable once rung.</summary>
    public int Descriptor { get; } = Libc.EventDescriptor(0, Libc.CloseOnExec);

    /// <summary>Lets other threads get on.</summary>
    public static void Nap() => SystemClock.Instance.Sleep(Clock.Millisecond / 2);

    public void Ring()
    {
        if (!isPolled)
        {
            Libc.Write(Descriptor, [1, 0, 0, 0, 0, 0, 0, 0]);
        }
    }

    /// <summary>Returns when rung. It may return sooner.</summary>
    public void Wait()
    {
        if (isPolled)
        {
            Nap();
        }
        else
        {
            Libc.Read(Descriptor, stackalloc byte[8]);
        }
    }

    /// <summary>Returns when rung, or after so many nanoseconds.</summary>
    public void Wait(long timeout)
    {
        if (isPolled || Libc.Poll(Descriptor, Libc.Readable, timeout))
        {
            Wait();
        }
    }

    public void Dispose() => Libc.Close(Descriptor);
}
