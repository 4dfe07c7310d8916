using Edge.Core.Memory;
using Edge.Core.Numerics;

namespace Edge.Core.Signal;

/// <summary>Microvolts past which a signal is not taken for EEG. Zero turns a check off.</summary>
/// <param name="Blink">The peak between 1 and 10 Hz.</param>
/// <param name="Muscle">The RMS above 30 Hz, hum excluded.</param>
/// <param name="Mains">The RMS at 50 and 60 Hz.</param>
internal sealed record SignalLimits(float Blink = 150, float Muscle = 60, float Mains = 300);

/// <summary>
/// Judges each channel, frame by frame. A fault stays raised for a moment after its cause, while filters still remember it.
/// </summary>
internal sealed class SignalMonitor
{
    private const double HoldSeconds = 0.25, PowerSeconds = 0.25, FlatSeconds = 0.25, FlatMicrovolts = 0.5, NearRail = 0.98;
    private const SignalFault Detached = SignalFault.Railed | SignalFault.LeadOff;

    private readonly ChannelState[] _states;
    private readonly SignalFault[] _faults;
    private readonly bool[] _muted;
    private readonly double[] _clean, _slow, _fast;
    private readonly Conditioner _conditioner;
    private readonly BiquadCascade _slowBand, _fastBand;
    private readonly double _smoothing, _blinkLimit, _musclePower, _mainsPower;
    private readonly int _holdFrames, _flatFrames;

    public SignalMonitor(IReadOnlyList<InputChannel> channels, double rate, SignalLimits? limits = null, MemoryPlan? memory = null)
    {
        const string Use = "signal checks";
        int count = channels.Count, padded = Lanes.RoundUp(count);
        memory ??= new MemoryPlan();
        limits ??= new SignalLimits();
        (_states, _faults, _muted) =
            (memory.Allocate<ChannelState>(Use, count), memory.Allocate<SignalFault>(Use, count), memory.Allocate<bool>(Use, count));
        (_clean, _slow, _fast) = (memory.Allocate<double>(Use, padded), memory.Allocate<double>(Use, padded), memory.Allocate<double>(Use, padded));
        _conditioner = new Conditioner(count, rate, 1, Mains.Both, memory);
        _slowBand = new BiquadCascade([Biquad.LowPass(Math.Min(10, 0.4 * rate), rate)], count, memory);
        _fastBand = new BiquadCascade([Biquad.HighPass(Math.Min(30, 0.4 * rate), rate)], count, memory);
        (_smoothing, _holdFrames, _flatFrames) =
            (1 / (1 + (PowerSeconds * rate)), (int)(HoldSeconds * rate) + 1, (int)(FlatSeconds * rate) + 2);
        (_blinkLimit, _musclePower, _mainsPower) =
            (Limit(limits.Blink), Math.Pow(Limit(limits.Muscle), 2), Math.Pow(Limit(limits.Mains), 2));
        for (int c = 0; c < _states.Length; c++)
        {
            _states[c].Rail = NearRail * channels[c].Rail;
        }

        static double Limit(float microvolts) => microvolts > 0 ? microvolts : double.PositiveInfinity;
    }

    /// <summary>Each channel's faults, as of the last frame.</summary>
    public ReadOnlySpan<SignalFault> Faults => _faults;

    /// <summary>The channels that are detached now, or were one frame ago.</summary>
    public ReadOnlySpan<bool> Muted => _muted;

    /// <summary>Adds a fault that the samples do not show to the next frame.</summary>
    public void Flag(int channel, SignalFault fault) => _states[channel].Flagged |= fault;

    public void Push(ReadOnlySpan<float> frame)
    {
        for (int c = 0; c < _states.Length; c++)
        {
            ref ChannelState state = ref _states[c];
            state.Flagged |= Math.Abs(frame[c]) >= state.Rail ? SignalFault.Railed : SignalFault.None;
            bool detached = (state.Flagged & Detached) != 0;
            (_muted[c], state.WasDetached) = (detached || state.WasDetached, detached);
        }

        _conditioner.Process(frame, _muted, _clean);
        _slowBand.Process(_clean, _slow);
        _fastBand.Process(_clean, _fast);
        for (int c = 0; c < _states.Length; c++)
        {
            Hold(c, Judge(ref _states[c], frame[c], _conditioner.Centred[c] - _clean[c], _slow[c], _fast[c]));
        }
    }

    /// <summary>Forgets the past, as after a gap.</summary>
    public void Reset()
    {
        _conditioner.Reset();
        _slowBand.Reset();
        _fastBand.Reset();
        Array.Clear(_faults);
        foreach (ref ChannelState state in _states.AsSpan())
        {
            state = new ChannelState { Rail = state.Rail, Flagged = state.Flagged };
        }
    }

    private SignalFault Judge(ref ChannelState state, float raw, double hum, double slow, double fast)
    {
        bool moved = Math.Abs(raw - state.Level) > FlatMicrovolts;
        (state.Level, state.StillFrames) = moved ? (raw, 0) : (state.Level, Math.Min(state.StillFrames + 1, _flatFrames));
        state.MainsPower += _smoothing * ((hum * hum) - state.MainsPower);
        state.MusclePower += _smoothing * ((fast * fast) - state.MusclePower);
        SignalFault faults = state.Flagged
            | (state.StillFrames == _flatFrames ? SignalFault.Flat : 0)
            | (state.MainsPower > _mainsPower ? SignalFault.Mains : 0)
            | (Math.Abs(slow) > _blinkLimit ? SignalFault.Blink : 0)
            | (state.MusclePower > _musclePower ? SignalFault.Muscle : 0);
        state.Flagged = SignalFault.None;
        return faults;
    }

    /// <summary>Keeps every fault of the current and the previous hold period, so each lasts between one and two periods.</summary>
    private void Hold(int channel, SignalFault faults)
    {
        ref ChannelState state = ref _states[channel];
        if (++state.HeldFrames >= _holdFrames)
        {
            (state.Earlier, state.Recent, state.HeldFrames) = (state.Recent, SignalFault.None, 0);
        }

        state.Recent |= faults;
        _faults[channel] = state.Earlier | state.Recent;
    }

    private struct ChannelState
    {
        public double Rail, MainsPower, MusclePower;
        public float Level;
        public int StillFrames, HeldFrames;
        public SignalFault Flagged, Recent, Earlier;
        public bool WasDetached;
    }
}
