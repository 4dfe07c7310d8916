using Edge.Hardware;
using Edge.Hardware.Linux;

namespace Edge.Host.Posix;

/// <summary>
/// Standard output, written by a thread of its own, so that a slow reader loses whole lines and holds nothing up. A reader that leaves ends
/// the session.
/// </summary>
internal sealed class OutputPipe : IDisposable
{
    private const int StandardOutput = 1, Capacity = 256 << 10;
    private const long Patience = 2 * Clock.Second;

    private readonly byte[] _bytes = new byte[Capacity];
    private readonly StopFlag _stop;
    private readonly Doorbell _bell;
    private readonly Worker _worker;
    private long _added, _written;
    private volatile bool _isClosing;
    private bool _isAbandoned;

    public OutputPipe(bool isFast, StopFlag stop)
    {
        _stop = stop;
        _bell = new Doorbell(isFast);
        Waits = isFast;
        _worker = new Worker("output", Pump);
    }

    /// <summary>Whether to wait for room and not to drop.</summary>
    public bool Waits { get; set; }

    public long DroppedLines { get; private set; }

    public void Write(ReadOnlySpan<byte> line)
    {
        if (Waits)
        {
            WaitForRoom(line.Length);
        }

        if (Room < line.Length)
        {
            DroppedLines++;
            return;
        }

        int at = (int)(_added % Capacity);
        int first = Math.Min(line.Length, Capacity - at);
        line[..first].CopyTo(_bytes.AsSpan(at));
        line[first..].CopyTo(_bytes);
        Volatile.Write(ref _added, _added + line.Length);
        _bell.Ring();
    }

    public void Dispose()
    {
        WaitForRoom(Capacity);
        _isClosing = true;
        _bell.Ring();
        if (!_isAbandoned)
        {
            _worker.Join();
            _bell.Dispose();
        }
    }

    private long Room => Capacity - (_added - Volatile.Read(ref _written));

    /// <summary>Once a stop is asked for, a reader that takes nothing is given up.</summary>
    private void WaitForRoom(int bytes)
    {
        long lastRoom = -1;
        long deadline = 0;
        while (Room < bytes && !_worker.IsDone && !_isAbandoned)
        {
            if (Room != lastRoom || !_stop.IsRaised)
            {
                lastRoom = Room;
                deadline = SystemClock.Instance.Now + Patience;
            }

            _isAbandoned = SystemClock.Instance.Now > deadline;
            Doorbell.Nap();
        }
    }

    private void Pump()
    {
        while (!_isClosing)
        {
            int at = (int)(_written % Capacity);
            int count = (int)Math.Min(Volatile.Read(ref _added) - _written, Capacity - at);
            if (count == 0)
            {
                _bell.Wait();
            }
            else if (Libc.Write(StandardOutput, _bytes.AsSpan(at, count)) is int written and >= 0)
            {
                Volatile.Write(ref _written, _written + written);
            }
            else if (Libc.Error is Libc.TryAgain or Libc.Interrupted)
            {
                Libc.Poll(StandardOutput, Libc.Writable, Clock.Second);
            }
            else
            {
                _stop.Raise();
                return;
            }
        }
    }
}
