using System.Numerics;
using Edge.Core.Memory;

namespace Edge.Core.Signal;

/// <summary>
/// A copy of a stretch of frames, in which tones are measured and taken out one by one. With Hann's taper w summing to 1, a channel's
/// tone is A = 2 Σ w_t x_t e^(−iω(t − middle)).
/// </summary>
internal sealed class HumProbe(int channels, int maxFrames, MemoryPlan memory)
{
    private readonly float[] _values = memory.Allocate<float>("hum", maxFrames * channels);
    private readonly double[] _means = memory.Allocate<double>("hum", channels);
    private readonly Complex[] _tones = memory.Allocate<Complex>("hum", channels);

    public int Count { get; private set; }

    /// <summary>What was taken from each channel to centre it.</summary>
    public ReadOnlySpan<double> Means => _means;

    public void Load(FrameRing ring, long first, int count)
    {
        Count = count;
        for (int t = 0; t < count; t++)
        {
            ring[first + t].CopyTo(Frame(t));
        }

        ReadOnlySpan<Complex> doubled = Measure(0);
        for (int c = 0; c < channels; c++)
        {
            _means[c] = (float)(doubled[c].Real / 2);
            _tones[c] = _means[c];
        }

        RemoveLast(0);
    }

    /// <summary>Each channel's complex amplitude at so many radians a frame. Valid until the next call.</summary>
    public ReadOnlySpan<Complex> Measure(double radians) => Measure(radians, 0, Count);

    /// <summary>The same in a part of the stretch, with phases at that part's middle.</summary>
    public ReadOnlySpan<Complex> Measure(double radians, int first, int count)
    {
        Array.Clear(_tones);
        Complex phasor = Complex.FromPolarCoordinates(2.0 / count, radians * (count - 1) / 2);
        Complex turn = Complex.FromPolarCoordinates(1, -radians);
        Complex taper = Complex.FromPolarCoordinates(count > 1 ? 1 : 0, Math.PI / count);
        Complex taperTurn = Complex.FromPolarCoordinates(1, Math.Tau / count);
        for (int t = 0; t < count; t++)
        {
            ReadOnlySpan<float> frame = Frame(first + t);
            Complex weight = phasor * (1 - taper.Real);
            for (int c = 0; c < frame.Length; c++)
            {
                _tones[c] += weight * frame[c];
            }

            phasor *= turn;
            taper *= taperTurn;
        }

        return _tones;
    }

    /// <summary>Takes out the tones that were last measured, over the whole stretch.</summary>
    public void RemoveLast(double radians)
    {
        Complex phasor = Complex.FromPolarCoordinates(1, -radians * (Count - 1) / 2);
        Complex turn = Complex.FromPolarCoordinates(1, radians);
        for (int t = 0; t < Count; t++)
        {
            Span<float> frame = Frame(t);
            for (int c = 0; c < frame.Length; c++)
            {
                frame[c] -= (float)(_tones[c] * phasor).Real;
            }

            phasor *= turn;
        }
    }

    private Span<float> Frame(int t) => _values.AsSpan(t * channels, channels);
}
