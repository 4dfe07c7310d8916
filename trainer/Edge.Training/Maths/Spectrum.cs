using System.Numerics;
using Edge.Recordings;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Edge.Training.Maths;

/// <summary>Each channel's power density in µV²/Hz, by Welch's (1967) method: the mean periodogram of Hann windows of about 2 s.</summary>
/// <param name="Resolution">Hertz per bin.</param>
/// <param name="Density">By channel, then bin, from 0 Hz to half the rate.</param>
internal sealed record Spectrum(double Resolution, double[][] Density)
{
    // Enough for a smooth estimate; in a long recording they are spread evenly.
    private const int MaxWindows = 300;
    private const int MaxLength = 1 << 15;

    public static Spectrum Of(Recording recording) => Of(recording, recording.Segments, MaxWindows);

    /// <summary>Of some gap-free stretches only.</summary>
    public static Spectrum Of(Recording recording, IReadOnlyList<Segment> stretches, int maxWindows)
    {
        long longest = stretches.Max(segment => segment.Length);
        int width = recording.Channels.Count;
        int wanted = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(2 * recording.Rate, 8, MaxLength));
        int length = Math.Min(wanted, 1 << BitOperations.Log2((ulong)longest)), hop = Math.Max(length / 2, 1);
        long WindowsIn(Segment segment) => segment.Length < length ? 0 : ((segment.Length - length) / hop) + 1;
        long stride = (stretches.Sum(WindowsIn) + maxWindows - 1) / maxWindows, skip = 0;
        List<long> starts = [];
        foreach (Segment segment in stretches)
        {
            for (; skip < WindowsIn(segment); skip += stride)
            {
                starts.Add(segment.Start + (skip * hop));
            }

            skip -= WindowsIn(segment);
        }

        double[] taper = length > 1 ? Window.HannPeriodic(length) : [1];
        double scale = 1 / (recording.Rate * taper.Sum(weight => weight * weight) * starts.Count);
        double[][] density = [.. recording.Channels.Select(_ => new double[(length / 2) + 1])];
        float[] frames = new float[length * width];
        var bins = new Complex[length];
        foreach (long start in starts)
        {
            recording.Read(start, frames);
            for (int c = 0; c < width; c++)
            {
                double mean = Enumerable.Range(0, length).Average(i => (double)frames[(i * width) + c]);
                for (int i = 0; i < length; i++)
                {
                    bins[i] = (frames[(i * width) + c] - mean) * taper[i];
                }

                Fourier.Forward(bins, FourierOptions.NoScaling);
                for (int k = 0; k < density[c].Length; k++)
                {
                    density[c][k] += (k == 0 || k == length / 2 ? 1 : 2) * scale * bins[k].MagnitudeSquared();
                }
            }
        }

        return new Spectrum(recording.Rate / length, density);
    }

    /// <summary>The density at a frequency below half the rate, on a line between its two bins.</summary>
    public double At(int channel, double hertz)
    {
        int below = (int)(hertz / Resolution);
        return double.Lerp(Density[channel][below], Density[channel][below + 1], (hertz / Resolution) - below);
    }

    /// <summary>The RMS between two frequencies, both included.</summary>
    public double Rms(int channel, double low, double high) =>
        Math.Sqrt(Density[channel].Where((_, k) => k * Resolution >= low && k * Resolution <= high).Sum() * Resolution);
}
