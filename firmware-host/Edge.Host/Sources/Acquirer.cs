using Edge.Hardware.Acquisition;
using Edge.Hardware.Boards;
using Edge.Hardware.Linux;
using Edge.Host.Posix;
using Edge.Simulation.Chips;

namespace Edge.Host.Sources;

/// <summary>
/// The thread that reads the chip, and does nothing else. It hands readings over through a fixed ring, and drops what does not fit;
/// only on a virtual clock does it wait. However it ends, it parks the chip.
/// </summary>
internal sealed class Acquirer : IDisposable
{
    private const int RingSeconds = 4;
    private readonly BoardLink _link;
    private readonly Pace _pace;
    private readonly StopFlag _stop;
    private readonly Ring<Reading> _ring;
    private readonly Doorbell _bell;
    private readonly Worker _worker;
    private volatile bool _mayStart, _mustEnd;

    /// <exception cref="Hardware.DeviceException">The chip cannot be set up.</exception>
    public Acquirer(BoardLink link, Pace pace, long limit, StopFlag stop)
    {
        (_link, _pace, _stop) = (link, pace, stop);
        (_ring, _bell) = (new Ring<Reading>(RingSeconds * link.Profile.Rate), new Doorbell(pace == Pace.Fast));
        Reader = new FrameReader(link, HandOver) { Limit = limit };
        try
        {
            Reader.Configure();
        }
        catch (Hardware.DeviceException)
        {
            Reader.Dispose();
            throw;
        }

        _worker = new Worker("acquisition", Run);
    }

    public FrameReader Reader { get; }

    public bool HasPriority { get; private set; }

    /// <summary>It has ended, and all that it read has been taken.</summary>
    public bool IsDrained => _worker.IsDone && _ring.Count == 0;

    public Exception? Failure => _worker.Failure;

    public void Start() => _mayStart = true;

    /// <summary>Takes the next reading; if there is none, waits a little and returns false.</summary>
    public bool TryTake(out Reading reading)
    {
        if (_ring.TryTake(out reading))
        {
            return true;
        }

        _bell.Wait();
        return false;
    }

    public void Dispose()
    {
        _mustEnd = true;
        _worker.Join();
        _bell.Dispose();
    }

    private void Run()
    {
        using FrameReader reader = Reader;
        while (!_mayStart && !_mustEnd)
        {
            Doorbell.Nap();
        }

        HasPriority = Priority.Raise(_pace);
        if (_pace == Pace.Live)
        {
            // Its virtual clock stood still while the rest of the host was set up.
            _link.Clock.SleepUntil(SystemClock.Instance.Now);
        }

        reader.Start();
        while (!_stop.IsRaised && !_mustEnd && reader.Poll())
        {
        }
    }

    private void HandOver(in Reading reading)
    {
        while (!_ring.TryAdd(reading) && _pace == Pace.Fast && !_mustEnd)
        {
            Doorbell.Nap();
        }

        _bell.Ring();
    }
}
