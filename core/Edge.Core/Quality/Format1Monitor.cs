using Edge.Core.Memory;
using Edge.Core.Numerics;
using Edge.Core.Signal;

namespace Edge.Core.Quality;

/// <summary>Judges each channel frame by frame, as models of format 1 define it: by one set of limits, with hum as a fault.</summary>
internal sealed class Format1Monitor
{
    private const double HoldSeconds = 0.25, PowerSeconds = 0.25;

    private readonly ContactChecks _contacts;
    private readonly ChannelState[] _states;
    private readonly SignalFault[] _flags, _faults;
    private readonly double[] _clean, _slow, _fast;
    private readonly Conditioner _conditioner;
    private readonly BiquadCascade _slowBand, _fastBand;
    private readonly double _smoothing, _blinkLimit, _musclePower, _mainsPower;
    private readonly int _holdFrames;

    public Format1Monitor(IReadOnlyList<InputChannel> channels, double rate, SignalLimits limits, MemoryPlan memory)
    {
        int count = channels.Count;
        _contacts = new ContactChecks(channels, rate, memory);
        _states = memory.Allocate<ChannelState>(MemoryUse.Checks, count);
        _flags = memory.Allocate<SignalFault>(MemoryUse.Checks, count);
        _faults = memory.Allocate<SignalFault>(MemoryUse.Checks, count);
        _clean = memory.Allocate<double>(MemoryUse.Checks, Lanes.RoundUp(count));
        _slow = memory.Allocate<double>(MemoryUse.Checks, Lanes.RoundUp(count));
        _fast = memory.Allocate<double>(MemoryUse.Checks, Lanes.RoundUp(count));
        _conditioner = new Conditioner(count, rate, 1, Mains.Both, memory);
        _slowBand = new BiquadCascade([Biquad.LowPass(Math.Min(10, 0.4 * rate), rate)], count, memory);
        _fastBand = new BiquadCascade([Biquad.HighPass(Math.Min(30, 0.4 * rate), rate)], count, memory);
        _smoothing = 1 / (1 + (PowerSeconds * rate));
        _holdFrames = (int)(HoldSeconds * rate) + 1;
        _blinkLimit = Limit(limits.Blink);
        _musclePower = Math.Pow(Limit(limits.Muscle), 2);
        _mainsPower = Math.Pow(Limit(limits.Mains), 2);

        static double Limit(float microvolts) => microvolts > 0 ? microvolts : double.PositiveInfinity;
    }

    /// <summary>Each channel's faults, as of the last frame.</summary>
    public ReadOnlySpan<SignalFault> Faults => _faults;

    /// <inheritdoc cref="ContactChecks.Muted"/>
    public ReadOnlySpan<bool> Muted => _contacts.Muted;

    /// <summary>Adds a fault that the samples do not show to the next frame.</summary>
    public void Flag(int channel, SignalFault fault) => _flags[channel] |= fault;

    public void Push(ReadOnlySpan<float> frame)
    {
        _contacts.Push(frame, _flags);
        Array.Clear(_flags);
        _conditioner.Process(frame, Muted, _clean);
        _slowBand.Process(_clean, _slow);
        _fastBand.Process(_clean, _fast);
        for (int c = 0; c < _states.Length; c++)
        {
            Hold(c, _contacts.Faults[c] | Artefacts(ref _states[c], _conditioner.Centred[c] - _clean[c], _slow[c], _fast[c]));
        }
    }

    /// <summary>Forgets the past, as after a gap.</summary>
    public void Reset()
    {
        _contacts.Reset();
        _conditioner.Reset();
        _slowBand.Reset();
        _fastBand.Reset();
        Array.Clear(_faults);
        Array.Clear(_states);
    }

    private SignalFault Artefacts(ref ChannelState state, double hum, double slow, double fast)
    {
        state.MainsPower += _smoothing * ((hum * hum) - state.MainsPower);
        state.MusclePower += _smoothing * ((fast * fast) - state.MusclePower);
        return (state.MainsPower > _mainsPower ? SignalFault.Mains : 0)
            | (Math.Abs(slow) > _blinkLimit ? SignalFault.Blink : 0)
            | (state.MusclePower > _musclePower ? SignalFault.Muscle : 0);
    }

    /// <summary>Keeps every fault of the current and the previous hold period, so each lasts between one and two periods.</summary>
    private void Hold(int channel, SignalFault faults)
    {
        ref ChannelState state = ref _states[channel];
        if (++state.HeldFrames >= _holdFrames)
        {
            state.Earlier = state.Recent;
            state.Recent = SignalFault.None;
            state.HeldFrames = 0;
        }

        state.Recent |= faults;
        _faults[channel] = state.Earlier | state.Recent;
    }

    private struct ChannelState
    {
        public double MainsPower, MusclePower;
        public int HeldFrames;
        public SignalFault Recent, Earlier;
    }
}
