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
    private volatile bool _isReady, _isDone, _isOver;

    public Worker(string name, Action work, Action? onEnd = null)
    {
        new Thread(() => Run(work, onEnd), StackBytes) { Name = name, IsBackground = true }.Start();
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

    /// <returns>False if it was still at work after so many nanoseconds.</returns>
    public bool Join(long timeout = long.MaxValue)
    {
        long start = SystemClock.Instance.Now;
        while (!_isOver && SystemClock.Instance.Now - start < timeout)
        {
            Doorbell.Nap();
        }

        return _isOver;
    }

    private void Run(Action work, Action? onEnd)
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
        onEnd?.Invoke();
        _isOver = true;
    }
}
