using System.Numerics;
using System.Runtime.InteropServices;
using Edge.Core.Memory;
using Edge.Core.Numerics;

namespace Edge.Core.Signal;

/// <summary>A pass band, with the coefficients that the trainer designed for it: biquads, then FIR taps. Either may be empty.</summary>
internal sealed record Band(double Low, double High, Biquad[] Sections, double[] Taps);

/// <summary>Runs one <see cref="Band"/> on every channel.</summary>
internal sealed class BandFilter(Band band, int channels, MemoryPlan memory)
{
    private readonly BiquadCascade _sections = new(band.Sections, channels, memory);
    private readonly double[] _history = memory.Allocate<double>("filters", band.Taps.Length * Lanes.RoundUp(channels));
    private readonly double[] _frame = memory.Allocate<double>("filters", Lanes.RoundUp(channels));
    private int _newest;

    public void Process(ReadOnlySpan<double> input, Span<float> output)
    {
        _sections.Process(input, _frame);
        if (band.Taps.Length > 0)
        {
            Convolve(MemoryMarshal.Cast<double, Vector<double>>(_frame.AsSpan()));
        }

        for (int c = 0; c < output.Length; c++)
        {
            output[c] = (float)_frame[c];
        }
    }

    public void Reset()
    {
        _sections.Reset();
        Array.Clear(_history);
    }

    private void Convolve(Span<Vector<double>> frame)
    {
        double[] taps = band.Taps;
        _newest = (_newest == 0 ? taps.Length : _newest) - 1;
        for (int group = 0; group < frame.Length; group++)
        {
            Span<Vector<double>> past = MemoryMarshal.Cast<double, Vector<double>>(_history.AsSpan()).Slice(
                group * taps.Length, taps.Length);
            past[_newest] = frame[group];
            Vector<double> sum = Vector<double>.Zero;
            int at = _newest;
            foreach (double tap in taps)
            {
                sum += past[at] * tap;
                at = at + 1 == taps.Length ? 0 : at + 1;
            }

            frame[group] = sum;
        }
    }
}
