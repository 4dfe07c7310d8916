using Edge.Hardware.Acquisition;
using Edge.Host.Posix;
using Edge.Simulation.Chips;

namespace Edge.Host.Sources;

/// <summary>
/// The thread that reads the source, and does nothing else. It hands the stream over through a fixed queue, and drops what does not fit;
/// only on a virtual clock does it wait. However it ends, it parks the chip.
/// </summary>
internal sealed class Acquirer : IDisposable
{
    private const int QueueSeconds = 4;
    private readonly Pace _pace;
    private readonly StopFlag _stop;
    private readonly Doorbell _decider;
    private readonly Worker _worker;
    private long _wakeAt;
    private volatile bool _mayStart, _mustEnd;

    /// <exception cref="Hardware.DeviceException">The source cannot be set up.</exception>
    public Acquirer(SampleReader reader, StreamLayout layout, Pace pace, long limit, StopFlag stop, Doorbell decider)
    {
        Reader = reader;
        Queue = new SampleQueue(layout, QueueSeconds);
        _pace = pace;
        _stop = stop;
        _decider = decider;
        try
        {
            reader.Prepare(HandOver, limit);
        }
        catch (Hardware.DeviceException)
        {
            reader.Stop();
            throw;
        }

        _worker = new Worker("acquisition", Run, onEnd: decider.Ring);
    }

    public SampleReader Reader { get; }

    public SampleQueue Queue { get; }

    public bool HasPriority { get; private set; }

    /// <summary>Nothing more will be queued.</summary>
    public bool HasEnded => _worker.IsDone;

    public Exception? Failure => _worker.Failure;

    public void Start() => _mayStart = true;

    /// <summary>Sleeps until the frame with this index is queued, or anything but a frame, or someone else rings.</summary>
    public void WaitForFrame(long index)
    {
        Interlocked.Exchange(ref _wakeAt, index);
        if (Queue.Count == 0)
        {
            _decider.Wait();
        }
    }

    public void Dispose()
    {
        _mustEnd = true;
        _worker.Join();
    }

    private void Run()
    {
        try
        {
            while (!_mayStart && !_mustEnd)
            {
                Doorbell.Nap();
            }

            HasPriority = _pace == Pace.Strict && RealTime.RaisePriority(RealTime.ReadingPriority);
            Reader.Start();
            while (!_stop.IsRaised && !_mustEnd && Reader.Poll())
            {
            }
        }
        finally
        {
            Reader.Stop();
        }
    }

    private void HandOver(in StreamItem item, ReadOnlySpan<int> codes)
    {
        while (!Queue.TryAdd(item, codes) && _pace == Pace.Fast && !_mustEnd)
        {
            Doorbell.Nap();
        }

        if (item.Kind != ReadingKind.Frame || item.Index >= Volatile.Read(ref _wakeAt))
        {
            _decider.Ring();
        }
    }
}
