using Edge.Core.Memory;
using Edge.Core.Numerics;

namespace Edge.Core.Signal;

/// <summary>
/// Removes the electrode offset, then notches the mains frequencies. The offset is tracked in double precision from the first sample,
/// as if that value had always been there, so tens of millivolts cause no transient.
/// </summary>
internal sealed class Conditioner(int channels, double rate, double offsetHertz, Mains mains, MemoryPlan memory)
{
    private const double NotchQuality = 15;
    private readonly double _tracking = 1 - Math.Exp(-2 * Math.PI * offsetHertz / rate);
    private readonly double[] _offsets = memory.Allocate<double>("filters", channels);
    private readonly double[] _centred = memory.Allocate<double>("filters", Lanes.RoundUp(channels));
    private readonly BiquadCascade _notches = new(Notches(mains, rate), channels, memory);
    private bool _started;

    /// <summary>The last frame without its offset but still with its hum.</summary>
    public ReadOnlySpan<double> Centred => _centred;

    /// <param name="frame">Microvolts.</param>
    /// <param name="muted">Channels to hold at zero, so that a jump to the rail does not ring in the filters for seconds.</param>
    /// <param name="output">Padded to whole vectors.</param>
    public void Process(ReadOnlySpan<float> frame, ReadOnlySpan<bool> muted, Span<double> output)
    {
        for (int c = 0; c < frame.Length; c++)
        {
            double offset = _started && !muted[c] ? _offsets[c] : frame[c];
            _centred[c] = frame[c] - offset;
            _offsets[c] = offset + (_tracking * _centred[c]);
        }

        _started = true;
        _notches.Process(_centred, output);
    }

    public void Reset()
    {
        _started = false;
        _notches.Reset();
    }

    private static Biquad[] Notches(Mains mains, double rate) =>
        [.. mains.Frequencies(rate).Select(hertz => Biquad.Notch(hertz, rate, NotchQuality))];
}
