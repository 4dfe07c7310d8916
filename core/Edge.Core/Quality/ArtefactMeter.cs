using System.Numerics;
using System.Runtime.InteropServices;
using Edge.Core.Memory;
using Edge.Core.Numerics;
using Edge.Core.Signal;

namespace Edge.Core.Quality;

/// <summary>Measures what is left of a signal once its hum is gone: the slow swings of blinks, and the fast power of muscle.</summary>
internal sealed class ArtefactMeter
{
    private const double PowerSeconds = 0.25;

    private readonly BiquadCascade _otherMains, _slowBand, _fastBand;
    private readonly double[] _humless, _slow, _fast, _fastPower, _humPower, _keptHumPower;
    private readonly double _smoothing;

    /// <param name="channels">How many.</param>
    /// <param name="rate">Their samples per second.</param>
    /// <param name="removed">The hum that is gone from the signal already.</param>
    /// <param name="memory">The plan.</param>
    public ArtefactMeter(int channels, double rate, Mains removed, MemoryPlan memory)
    {
        // Two high-passes act on a blink as one at 1 Hz would, and also take out a steady drift, which no model's bands let through.
        Biquad[] slowBand =
            [Biquad.OffsetRemoval(0.65, rate), Biquad.OffsetRemoval(0.35, rate), Biquad.LowPass(Math.Min(10, 0.4 * rate), rate)];
        _otherMains = new BiquadCascade((Mains.Both & ~removed).BandStops(rate), channels, memory);
        _slowBand = new BiquadCascade(slowBand, channels, memory);
        _fastBand = new BiquadCascade([Biquad.HighPass(Math.Min(30, 0.4 * rate), rate)], channels, memory);
        _humless = Frame();
        _slow = Frame();
        _fast = Frame();
        _fastPower = Frame();
        _humPower = Frame();
        _keptHumPower = Frame();
        _smoothing = 1 / (1 + (PowerSeconds * rate));

        double[] Frame() => memory.Allocate<double>(MemoryUse.Checks, Lanes.RoundUp(channels));
    }

    /// <summary>The last frame between 1 and 10 Hz.</summary>
    public ReadOnlySpan<double> Slow => _slow;

    /// <summary>The mean square above 30 Hz.</summary>
    public ReadOnlySpan<double> FastPower => _fastPower;

    /// <summary>The mean square of all hum.</summary>
    public ReadOnlySpan<double> HumPower => _humPower;

    /// <summary>The mean square of the hum that the model does not remove.</summary>
    public ReadOnlySpan<double> KeptHumPower => _keptHumPower;

    /// <summary>Takes one frame before and after the model's hum removal, both padded to whole vectors.</summary>
    public void Push(ReadOnlySpan<double> raw, ReadOnlySpan<double> clean)
    {
        _otherMains.Process(clean, _humless);
        _slowBand.Process(_humless, _slow);
        _fastBand.Process(_humless, _fast);
        for (int group = 0; group < Of(_humless).Length; group++)
        {
            Vector<double> humless = Of(_humless)[group];
            Follow(ref Of(_fastPower)[group], Of(_fast)[group]);
            Follow(ref Of(_humPower)[group], new Vector<double>(raw[(group * Vector<double>.Count)..]) - humless);
            Follow(ref Of(_keptHumPower)[group], new Vector<double>(clean[(group * Vector<double>.Count)..]) - humless);
        }
    }

    public void Reset()
    {
        _otherMains.Reset();
        _slowBand.Reset();
        _fastBand.Reset();
        Array.Clear(_fastPower);
        Array.Clear(_humPower);
        Array.Clear(_keptHumPower);
    }

    private static Span<Vector<double>> Of(double[] frame) => MemoryMarshal.Cast<double, Vector<double>>(frame.AsSpan());

    private void Follow(ref Vector<double> power, Vector<double> value) => power += ((value * value) - power) * _smoothing;
}
