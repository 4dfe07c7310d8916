using Edge.Core.Memory;
using Edge.Core.Numerics;
using Edge.Core.Signal;

namespace Edge.Core.Quality;

/// <summary>Gets a frame without its hum, padded to whole vectors.</summary>
internal delegate void CleanFrameHandler(ReadOnlySpan<double> frame);

/// <summary>
/// Raw frames in, clean frames out, with a log of their quality. It bridges short gaps, checks the contacts, removes hum and measures
/// what is left. Frames come out late only at the start of a segment, while hum is looked for, and just after a bridged gap.
/// </summary>
internal sealed class SignalCleaner
{
    // Each lost frame is paid for with this many real ones, so that a signal is never mostly guesswork.
    private const int FramesPerBridged = 9, MaxCredit = 8 * FramesPerBridged;

    private readonly FrameRing _ring;
    private readonly GapBridge _bridge;
    private readonly ContactChecks _contacts;
    private readonly HumCanceller _canceller;
    private readonly BiquadCascade _bandStops;
    private readonly ArtefactMeter _meter;
    private readonly QualityLog _log;
    private readonly CleanFrameHandler _deliver;
    private readonly SignalFault[] _flags, _faults;
    private readonly double[] _frame, _raw, _bases, _held;
    private readonly double _humPower;
    private readonly int _leadFrames;
    private long _holeStart;
    private int _holeLength, _credit = MaxCredit;

    /// <param name="channels">The inputs.</param>
    /// <param name="rate">Their samples per second.</param>
    /// <param name="mains">The hum to remove.</param>
    /// <param name="humLimit">The RMS above which hum is named; zero for never.</param>
    /// <param name="seconds">The shortest stretch to be judged, which bounds the wait at a segment's start, and the longest.</param>
    /// <param name="memory">The plan.</param>
    /// <param name="deliver">Gets every frame, in order.</param>
    public SignalCleaner(
        IReadOnlyList<InputChannel> channels, double rate, Mains mains, float humLimit, (double Min, double Max) seconds, MemoryPlan memory,
        CleanFrameHandler deliver)
    {
        int count = channels.Count;
        int capacity = Math.Max((int)(HumCanceller.ProbeSeconds * rate), GapBridge.History) + (2 * GapBridge.LookAhead);
        _leadFrames = (int)(Math.Min(HumCanceller.ProbeSeconds, seconds.Min) * rate);
        _ring = new FrameRing(count, capacity, memory);
        _bridge = new GapBridge(memory);
        _contacts = new ContactChecks(channels, rate, memory);
        _canceller = new HumCanceller(_ring, rate, mains, memory);
        _bandStops = new BiquadCascade(mains.BandStops(rate), count, memory);
        _meter = new ArtefactMeter(count, rate, mains, memory);
        _log = new QualityLog(count, rate, seconds.Max, memory);
        _flags = memory.Allocate<SignalFault>(MemoryUse.Checks, count);
        _faults = memory.Allocate<SignalFault>(MemoryUse.Checks, count);
        _frame = memory.Allocate<double>("filters", Lanes.RoundUp(count));
        _raw = memory.Allocate<double>("filters", Lanes.RoundUp(count));
        _bases = memory.Allocate<double>("filters", count);
        _held = memory.Allocate<double>("filters", count);
        _humPower = humLimit > 0 ? (double)humLimit * humLimit : double.PositiveInfinity;
        _deliver = deliver;
    }

    /// <summary>The frames delivered since the segment began.</summary>
    public long Delivered { get; private set; }

    public QualityLog Log => _log;

    /// <summary>What is left of the last frame.</summary>
    public ArtefactMeter Meter => _meter;

    private long FramesSinceHole => _ring.Count - _holeStart - _holeLength;

    /// <summary>The fewest frames that it must be given before it has delivered so many more.</summary>
    public long FramesToDeliver(long frames)
    {
        long untilReady = Math.Max(_leadFrames - _ring.Count, _holeLength > 0 ? GapBridge.LookAhead - FramesSinceHole : 0);
        return Math.Max(untilReady, frames - (_ring.Count - Delivered));
    }

    /// <summary>The power of a channel's hum, removed or not, over the limit's.</summary>
    public double HumLevel(int channel) => _meter.HumPower[channel] / _humPower;

    /// <summary>Adds a fault that the samples do not show to the next frame.</summary>
    public void Flag(int channel, SignalFault fault) => _flags[channel] |= fault;

    public void Push(ReadOnlySpan<float> frame)
    {
        long index = _ring.Append();
        frame.CopyTo(_ring[index]);
        _flags.CopyTo(_ring.Flags(index));
        Array.Clear(_flags);
        _credit = Math.Min(_credit + 1, MaxCredit);
        if (_holeLength > 0 && FramesSinceHole >= GapBridge.LookAhead)
        {
            FillHole();
        }

        ReleaseIfReady();
    }

    /// <summary>Takes missing frames as a hole to fill once the next have come. False if the segment has to end instead.</summary>
    public bool TryBridge(long frames)
    {
        if (_holeLength > 0 && FramesSinceHole > 0)
        {
            FillHole();
        }

        if (_ring.Count == 0 || frames < 1 || frames > GapBridge.MaxLength - _holeLength || _credit < frames * FramesPerBridged)
        {
            return false;
        }

        if (_holeLength == 0)
        {
            ReleaseIfReady();
            _holeStart = _ring.Count;
        }

        _holeLength += (int)frames;
        _credit -= (int)frames * FramesPerBridged;
        for (int i = 0; i < frames; i++)
        {
            long index = _ring.Append();
            _ring.Flags(index - 1).CopyTo(_ring.Flags(index));
        }

        return true;
    }

    /// <summary>Delivers the frames that are still waiting.</summary>
    public void Flush()
    {
        if (_holeLength > 0 && FramesSinceHole > 0)
        {
            FillHole();
        }

        _ring.Truncate(_ring.Count - _holeLength);
        _holeLength = 0;
        Release();
    }

    /// <summary>Forgets the past, as after a gap.</summary>
    public void Reset()
    {
        Delivered = 0;
        _holeLength = 0;
        _ring.Truncate(0);
        _contacts.Reset();
        _bandStops.Reset();
        _meter.Reset();
        _log.Reset();
        Array.Clear(_held);
    }

    private void FillHole()
    {
        _bridge.Fill(_ring, _holeStart, _holeLength);
        _holeLength = 0;
    }

    private void ReleaseIfReady()
    {
        if (_holeLength == 0 && _ring.Count >= _leadFrames)
        {
            Release();
        }
    }

    private void Release()
    {
        if (Delivered == 0 && _ring.Count > 0)
        {
            _canceller.Start().CopyTo(_bases);
        }

        while (Delivered < _ring.Count)
        {
            Clean(Delivered);
            Delivered++;
            _deliver(_frame);
        }
    }

    private void Clean(long index)
    {
        ReadOnlySpan<float> raw = _ring[index];
        _contacts.Push(raw, _ring.Flags(index));
        ReadOnlySpan<bool> muted = _contacts.Muted;
        for (int c = 0; c < raw.Length; c++)
        {
            _frame[c] = raw[c];
        }

        _canceller.Process(index, _frame, muted);
        for (int c = 0; c < raw.Length; c++)
        {
            // The filters start from zero, and see a detached or flat input as standing still, so that no jump from there rings in them.
            if (muted[c] || (index > 0 && (_faults[c] & SignalFault.Flat) != 0))
            {
                _bases[c] = _frame[c] - _held[c];
            }

            _frame[c] -= _bases[c];
            _raw[c] = raw[c] - _bases[c];
        }

        _bandStops.Process(_frame, _frame);
        _meter.Push(_raw, _frame);
        for (int c = 0; c < raw.Length; c++)
        {
            _held[c] = muted[c] ? _held[c] : _frame[c];
            _faults[c] = _contacts.Faults[c] | (_meter.KeptHumPower[c] > _humPower ? SignalFault.Mains : SignalFault.None);
        }

        _log.Add(_faults, _meter.Slow, _meter.FastPower);
    }
}
