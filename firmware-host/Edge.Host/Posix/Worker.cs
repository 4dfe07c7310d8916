using Edge.Core;
using Edge.Hardware;
using Edge.Hardware.Linux;

namespace Edge.Host.Posix;

/// <summary>
/// A thread that has done all its own allocating by the time that its constructor returns, and keeps the failure that ends it.
/// </summary>
internal sealed class Worker
{
    private const int StackBytes = 512 << 10;
    private volatile bool _isReady, _isDone;

    public Worker(string name, Action work)
    {
        new Thread(() => Run(work), StackBytes) { Name = name, IsBackground = true }.Start();
        while (!_isReady)
        {
            Doorbell.Nap();
        }
    }

    public bool IsDone => _isDone;

    public Exception? Failure { get; private set; }

    /// <summary>The runtime makes a thread's place for errno at its first system call.</summary>
    public static void WarmUp()
    {
        Libc.Read(-1, []);
        Doorbell.Nap();
    }

    public void Join()
    {
        while (!_isDone)
        {
            Doorbell.Nap();
        }
    }

    private void Run(Action work)
    {
        WarmUp();
        _isReady = true;
        try
        {
            work();
        }
        catch (Exception failure) when (failure is InputException or DeviceException)
        {
            Failure = failure;
        }

        _isDone = true;
    }
}
