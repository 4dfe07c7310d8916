using Edge.Core.Memory;
using Edge.Core.Signal;

namespace Edge.Core.Quality;

/// <summary>The faults that raw samples show in any person: a railed or flat input, and a loose reference.</summary>
internal sealed class ContactChecks
{
    /// <summary>The share of an input's range from which it is railed. A floating input may rest as low as 94 %.</summary>
    public const double NearRail = 0.9;

    private const double FlatSeconds = 0.25, FlatMicrovolts = 0.5;

    // With the reference off, all inputs drift by 2 to 4 mV a second. EEG never keeps such a slope for half a second.
    private const double DriftMicrovoltsPerSecond = 1500, DriftSeconds = 0.5, SmoothingSeconds = 0.05, SlopeSeconds = 0.15;
    private const SignalFault Detached = SignalFault.Railed | SignalFault.LeadOff;

    private readonly ChannelState[] _states;
    private readonly SignalFault[] _faults;
    private readonly bool[] _muted;
    private readonly double _smoothing, _slopeSmoothing;
    private readonly int _flatFrames, _driftFrames;
    private int _direction, _driftingFrames;
    private bool _started;

    public ContactChecks(IReadOnlyList<InputChannel> channels, double rate, MemoryPlan memory)
    {
        _states = memory.Allocate<ChannelState>(MemoryUse.Checks, channels.Count);
        _faults = memory.Allocate<SignalFault>(MemoryUse.Checks, channels.Count);
        _muted = memory.Allocate<bool>(MemoryUse.Checks, channels.Count);
        _smoothing = 1 / (1 + (SmoothingSeconds * rate));
        _slopeSmoothing = 1 / (1 + (SlopeSeconds * rate));
        _flatFrames = (int)(FlatSeconds * rate) + 2;
        _driftFrames = (int)(DriftSeconds * rate);
        for (int c = 0; c < _states.Length; c++)
        {
            _states[c].Rail = NearRail * channels[c].Rail;
        }
    }

    /// <summary>Each channel's faults in the last frame.</summary>
    public ReadOnlySpan<SignalFault> Faults => _faults;

    /// <summary>The channels that are detached now, or were one frame ago.</summary>
    public ReadOnlySpan<bool> Muted => _muted;

    /// <param name="frame">Microvolts.</param>
    /// <param name="flags">The faults that the source reports for it.</param>
    public void Push(ReadOnlySpan<float> frame, ReadOnlySpan<SignalFault> flags)
    {
        int attached = 0, directions = 0;
        for (int c = 0; c < _states.Length; c++)
        {
            ref ChannelState state = ref _states[c];
            SignalFault faults = flags[c] | (Math.Abs(frame[c]) >= state.Rail ? SignalFault.Railed : SignalFault.None);
            bool detached = (faults & Detached) != 0;
            _muted[c] = detached || state.WasDetached;
            state.WasDetached = detached;
            _faults[c] = faults | (IsFlat(ref state, frame[c]) ? SignalFault.Flat : SignalFault.None);
            directions += DriftDirection(ref state, frame[c], restart: _muted[c] || !_started);
            attached += _muted[c] ? 0 : 1;
        }

        _started = true;
        if (DriftTogether(attached > 0 ? directions / attached : 0))
        {
            foreach (ref SignalFault faults in _faults.AsSpan())
            {
                faults |= SignalFault.ReferenceOff;
            }
        }
    }

    public void Reset()
    {
        _started = false;
        _driftingFrames = 0;
        foreach (ref ChannelState state in _states.AsSpan())
        {
            state = new ChannelState { Rail = state.Rail };
        }
    }

    private bool IsFlat(ref ChannelState state, float value)
    {
        if (Math.Abs(value - state.Level) > FlatMicrovolts)
        {
            state.Level = value;
            state.StillFrames = 0;
            return false;
        }

        state.StillFrames = Math.Min(state.StillFrames + 1, _flatFrames);
        return state.StillFrames == _flatFrames;
    }

    /// <summary>+1 or −1 for a fast drift up or down. A ramp leads its own average by the slope times the averaging time.</summary>
    private int DriftDirection(ref ChannelState state, float value, bool restart)
    {
        if (restart)
        {
            state.Once = state.Twice = state.Lagging = value;
        }

        state.Once += _smoothing * (value - state.Once);
        state.Twice += _smoothing * (state.Once - state.Twice);
        state.Lagging += _slopeSmoothing * (state.Twice - state.Lagging);
        double lead = state.Twice - state.Lagging;
        return Math.Abs(lead) > DriftMicrovoltsPerSecond * SlopeSeconds ? Math.Sign(lead) : 0;
    }

    private bool DriftTogether(int direction)
    {
        _driftingFrames = direction != 0 && direction == _direction ? Math.Min(_driftingFrames + 1, _driftFrames) : 0;
        _direction = direction;
        return _driftingFrames == _driftFrames;
    }

    private struct ChannelState
    {
        public double Rail, Once, Twice, Lagging;
        public float Level;
        public int StillFrames;
        public bool WasDetached;
    }
}

internal static class MemoryUse
{
    public const string Checks = "signal checks";
}
