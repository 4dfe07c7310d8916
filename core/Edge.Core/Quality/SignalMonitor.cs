using Edge.Core.Memory;
using Edge.Core.Signal;

namespace Edge.Core.Quality;

/// <summary>
/// Judges each channel of a stream as a model would, for people to watch. A fault stays raised for a moment after its cause, while
/// filters still remember it. Strong hum and bridged electrodes are raised too, as warnings.
/// </summary>
internal sealed class SignalMonitor
{
    private const int JudgementsPerSecond = 25;

    // Hum wavers, so its warning lasts until it has fallen to half the limit.
    private const double HumReleasePower = 0.25;

    // Inputs with these faults can be alike without being joined.
    private const SignalFault Swamped =
        SignalFault.LeadOff | SignalFault.Railed | SignalFault.Flat | SignalFault.ReferenceOff | SignalFault.Mains;

    private readonly SignalCleaner _cleaner;
    private readonly BridgeDetector _bridges;
    private readonly ElectrodeQuality[] _quality;
    private readonly SignalFault[] _faults;
    private readonly int[] _humming;
    private readonly Action _onJudged;
    private readonly int _stride;
    private long _origin, _position;

    /// <param name="channels">The inputs.</param>
    /// <param name="rate">Their samples per second.</param>
    /// <param name="onJudged">Called whenever <see cref="Faults"/> are new, about 25 times per second of signal.</param>
    public SignalMonitor(IReadOnlyList<InputChannel> channels, double rate, Action onJudged)
    {
        var usual = new SignalLimits();
        _cleaner = new SignalCleaner(channels, rate, Mains.Both, usual.Mains, (HumCanceller.ProbeSeconds, 0), new MemoryPlan(), Judge);
        _quality = new ElectrodeQuality[channels.Count];
        _faults = new SignalFault[channels.Count];
        _humming = new int[channels.Count];
        _onJudged = onJudged;
        _stride = Math.Max(1, (int)(rate / JudgementsPerSecond));
        _bridges = new BridgeDetector(channels.Count, (int)Math.Ceiling(rate / _stride));
        Limits = [.. channels.Select((_, c) => usual.For(c))];
    }

    /// <summary>Each channel's limits: the usual ones, until they are set to a model's.</summary>
    public ElectrodeLimits[] Limits { get; }

    /// <summary>The frame that <see cref="Faults"/> are about, gaps counted.</summary>
    public long Index => _origin + _cleaner.Delivered - 1;

    public ReadOnlySpan<SignalFault> Faults => _faults;

    /// <summary>For a channel that is <see cref="SignalFault.Bridged"/>, one that it is bridged with.</summary>
    public int PartnerOf(int channel) => _bridges.Partners[channel];

    /// <summary>Adds a fault that the samples do not show to the next frame.</summary>
    public void Flag(int channel, SignalFault fault) => _cleaner.Flag(channel, fault);

    public void Push(ReadOnlySpan<float> frame)
    {
        _position++;
        _cleaner.Push(frame);
    }

    /// <summary>Reports missing frames, or with zero a break in the signal. Says whether they are bridged.</summary>
    public bool Skip(long frames)
    {
        _position += frames;
        if (_cleaner.TryBridge(frames))
        {
            return true;
        }

        _cleaner.Flush();
        _cleaner.Reset();
        _origin = _position;
        return false;
    }

    private void Judge(ReadOnlySpan<double> frame)
    {
        long newest = _cleaner.Delivered - 1;
        if (newest % _stride != 0)
        {
            return;
        }

        _cleaner.Log.Summarise(newest, newest, _quality);
        for (int c = 0; c < _faults.Length; c++)
        {
            // A large step rings in the band-stops as hum does, but not for a whole second.
            bool hums = _cleaner.HumLevel(c) > (_humming[c] == JudgementsPerSecond ? HumReleasePower : 1);
            _humming[c] = hums ? Math.Min(_humming[c] + 1, JudgementsPerSecond) : 0;
            _faults[c] = Limits[c].Judge(_quality[c]) | (_humming[c] == JudgementsPerSecond ? SignalFault.Mains : SignalFault.None);
        }

        FlagBridges();
        _onJudged();
    }

    private void FlagBridges()
    {
        _bridges.Push(_cleaner.Meter.Slow, _cleaner.Meter.HumPower);
        for (int c = 0; c < _faults.Length; c++)
        {
            if (PartnerOf(c) is >= 0 and int partner && ((_faults[c] | _faults[partner]) & Swamped) == 0)
            {
                _faults[c] |= SignalFault.Bridged;
            }
        }
    }
}
