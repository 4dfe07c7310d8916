using System.Runtime.CompilerServices;
using Edge.Hardware.Boards;
using Edge.Hardware.Chips;
using Edge.Hardware.Linux;

namespace Edge.Hardware.Acquisition;

/// <summary>
/// Turns a board's edges and frames into one numbered stream, in which every sample is either a sound frame or part of a gap.
/// When the stream stops, it resets the chip, verifies it and resumes. After <see cref="Configure"/> it allocates nothing.
/// Each wake-up finds the caches cold and pays for every method that it enters, so a sound frame's path is inlined.
/// </summary>
internal sealed class FrameReader : IDisposable
{
    private const long Silence = 100 * Clock.Millisecond, MaxWait = 20 * Clock.Millisecond;
    private const int MaxBadFrames = 25, ParkAttempts = 3;
    private const double ClockTolerance = 0.02;

    private readonly BoardLink _link;
    private readonly Clock _clock;
    private readonly GapTracker _gaps;
    private readonly ChipPort[] _ports;
    private readonly EdgeTimer _timer;
    private readonly ChipPairing? _pairing;
    private readonly DataEdge[] _edges = new DataEdge[GpioLines.MaxEvents];
    private ChipPort? _unverified;
    private bool _clockJudged;

    /// <param name="link">The board.</param>
    /// <param name="deliver">Gets the stream, on the thread that polls.</param>
    /// <param name="adjust">Changes a port's settings from those for recording.</param>
    public FrameReader(BoardLink link, ReadingHandler deliver, Func<int, ChipSettings, ChipSettings>? adjust = null)
    {
        _link = link;
        _clock = link.Clock;
        adjust ??= (_, settings) => settings;
        _ports = [.. Enumerable.Range(0, link.Profile.Ports)
            .Select(port => new ChipPort(link, port, adjust(port, link.Profile.SettingsOf(port))))];
        _timer = _ports[0].Timer;
        _gaps = new GapTracker(_timer, link.Profile.Rate, deliver);
        _pairing = _ports.Length == 2 ? new ChipPairing() : null;
    }

    public IReadOnlyList<ChipPort> Ports => _ports;

    /// <summary>The samples accounted for so far.</summary>
    public long Position => _gaps.Position;

    /// <summary>The position at which the stream ends.</summary>
    public long Limit { get => _gaps.Limit; init => _gaps.Limit = value; }

    /// <summary>Samples per second of the link's clock.</summary>
    public double MeasuredRate => _timer.MeasuredRate;

    public long Resets { get; private set; }

    /// <summary>Null unless the board has two clocks.</summary>
    public long? Slips => _pairing?.Slips;

    /// <summary>Sets the chips up, and measures the period of each.</summary>
    /// <exception cref="DeviceException">One cannot.</exception>
    public void Configure()
    {
        foreach (ChipPort port in _ports)
        {
            if (port.Chip.Configure(port.Registers) is var health and not ChipHealth.Configured)
            {
                throw port.Failure(health);
            }
        }

        _clock.Sleep(Datasheet.ReferenceStartUp);
        for (int port = 0; port < _ports.Length; port++)
        {
            _ports[port].Timer.Period = DataReadyProbe.MeasurePeriod(_link, _ports[port].Chip, port);
        }
    }

    /// <summary>Starts the conversions, at first and after a reset.</summary>
    public void Start()
    {
        _link.BusError = 0;
        _link.DiscardEdges(_edges);
        _pairing?.Reset();
        foreach (ChipPort port in _ports)
        {
            port.Start();
            if (port.Chip.RetriedId)
            {
                _gaps.Report(DeviceFault.IdRetried);
            }

            if (port.Chip.RetriedWrite)
            {
                _gaps.Report(DeviceFault.WriteRetried);
            }
        }
    }

    /// <summary>Waits briefly for the board, and delivers what it has.</summary>
    /// <returns>False once the limit is reached.</returns>
    public bool Poll()
    {
        if (_unverified is not null)
        {
            Recover(_unverified);
            return Position < Limit;
        }

        long before = _clock.Now;
        Collect(_pairing is null ? MaxWait : (long)(_timer.Period / 4));
        for (int port = 0; port < _ports.Length; port++)
        {
            if (_pairing is not null)
            {
                ShareBus(_ports[port], _ports[1 - port]);
            }

            if (_ports[port].IsPending)
            {
                Read(port);
            }
        }

        // Judged by the time before the wait: a thread that was held up finds the edges queued, and that is no silence.
        foreach (ChipPort port in _ports)
        {
            if (Position < Limit && (before - port.AliveAt > Silence || port.BadFrames >= MaxBadFrames || _link.BusError != 0))
            {
                Recover(port);
                break;
            }
        }

        return Position < Limit;
    }

    /// <summary>Parks the chips.</summary>
    public void Dispose()
    {
        foreach (ChipPort port in _ports)
        {
            for (int attempt = 0; attempt == 0 || (_link.BusError != 0 && attempt < ParkAttempts); attempt++)
            {
                _link.BusError = 0;
                port.Chip.Park();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Collect(long timeout)
    {
        foreach (DataEdge edge in _edges.AsSpan(0, _link.WaitForEdges(_edges, timeout)))
        {
            ChipPort port = _ports[edge.Port];
            if (!port.Timer.Accept(edge.Time))
            {
                continue;
            }

            _gaps.Blame(port.IsPending ? DeviceFault.LateRead : null);
            port.AliveAt = edge.Time;
            port.IsPending = !edge.IsPause;
            port.PredictedEdges = 0;
            if (edge.IsPause)
            {
                _gaps.Add(new Reading { Kind = ReadingKind.Pause, Index = _timer.Index, Count = 1, Time = _timer.Time });
            }
        }
    }

    /// <summary>
    /// Clocking the bus raises both chips' data-ready lines, which can hide an edge. So let an edge that is about to come go first, and
    /// predict one that hid.
    /// </summary>
    private void ShareBus(ChipPort port, ChipPort other)
    {
        long now = _clock.Now, guard = port.Timer.Guard;
        if (!port.IsPending && port.PredictedEdges < ChipPort.MaxPredictedEdges && now > port.Timer.Due + (2 * guard))
        {
            Collect(0);
            if (!port.IsPending)
            {
                port.Timer.Predict();
                port.IsPending = true;
                port.PredictedEdges++;
            }
        }

        // After a start, or when predictions have run out, the other edge could come at any moment.
        bool isUnknown = other.PredictedEdges == ChipPort.MaxPredictedEdges;
        long wait = isUnknown ? 3 * guard : other.Timer.Due - now;
        bool mayCollide = isUnknown || (wait > -guard && wait < port.TransferTime + guard);
        if (port.IsPending && !other.IsPending && mayCollide)
        {
            Collect(wait + guard);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Read(int port)
    {
        Reading frame = default;
        DeviceFault? fault = _ports[port].Read(ref frame);
        if (fault == DeviceFault.SpiError)
        {
            // The recovery that follows accounts for this sample.
            return;
        }

        _gaps.Blame(fault);
        if (_pairing is null)
        {
            Settle(frame, fault is null, _timer.Index + 1);
        }
        else if (port == 0)
        {
            frame = fault is null ? frame : default;
            bool joined = _pairing.Exchange(ref frame, _timer.Period);
            Settle(frame, joined, _timer.Index);
        }
        else if (fault is null)
        {
            _pairing.AddSecond(frame);
        }
    }

    /// <summary>Delivers a frame if it is sound. Either way, no sample before <paramref name="end"/> can still come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(in Reading frame, bool isSound, long end)
    {
        if (isSound)
        {
            _gaps.Add(frame);
        }

        _gaps.LoseUntil(end);
        if (!_clockJudged && _timer.MeasuredSteps > 2 * _link.Profile.Rate)
        {
            _clockJudged = true;
            if (Math.Abs((MeasuredRate / _link.Profile.Rate) - 1) > ClockTolerance)
            {
                _gaps.Report(DeviceFault.ClockError);
            }
        }
    }

    /// <summary>One attempt. If it fails, a later poll makes another; nothing is read from a chip that is not verified.</summary>
    private void Recover(ChipPort stopped)
    {
        // Say at once that there is no signal; then wait, since a chip that has just lost power must not be spoken to.
        DeviceFault? earlier = _gaps.Outage;
        DeviceFault cause = earlier ?? (_link.BusError != 0 ? DeviceFault.SpiError : DeviceFault.Dropout);
        _gaps.Outage = cause;
        long from = Position;
        LoseUntilNow();
        _clock.Sleep(Datasheet.PowerOnReset);
        _gaps.Outage = stopped.Chip.Verify(stopped.Registers) switch
        {
            _ when cause == DeviceFault.SpiError => cause,
            ChipHealth.WrongId => DeviceFault.NoAnswer,
            ChipHealth.WasReset when earlier is null => DeviceFault.BrownOut,
            ChipHealth.WrongRegisters when earlier is null => DeviceFault.RegistersChanged,
            _ => cause,
        };
        if (_gaps.Outage != earlier)
        {
            _gaps.Announce(_gaps.Outage.Value, from);
        }

        Resets++;
        bool verified = true;
        foreach (ChipPort port in _ports)
        {
            verified &= port.Chip.Configure(port.Registers) == ChipHealth.Configured;
            LoseUntilNow();
        }

        if (verified)
        {
            _clock.Sleep(Datasheet.ReferenceStartUp);
            Start();
            LoseUntilNow();
        }

        _unverified = verified ? null : stopped;
    }

    private void LoseUntilNow() => _gaps.LoseUntil(_timer.IndexAt(_clock.Now));
}
