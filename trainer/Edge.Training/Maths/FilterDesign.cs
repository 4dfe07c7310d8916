using System.Numerics;
using Edge.Core.Signal;

namespace Edge.Training.Maths;

internal static class FilterDesign
{
    /// <summary>
    /// A Butterworth band-pass of 2 · order poles. Each prototype pole p gives the two roots of s² − p B s + ω₀² = 0, which the
    /// bilinear transform z = (1 + s) / (1 − s) maps to the unit disc. Each section has unit gain at the band's centre.
    /// </summary>
    public static Band Butterworth(double low, double high, double rate, int order)
    {
        double lower = Math.Tan(Math.PI * low / rate), upper = Math.Tan(Math.PI * high / rate);
        Complex delay = Complex.FromPolarCoordinates(1, -2 * Math.Atan(Math.Sqrt(lower * upper)));
        List<Biquad> sections = [];
        for (int k = 0; 2 * k < order; k++)
        {
            Complex half = Complex.FromPolarCoordinates((upper - lower) / 2, Math.PI * (order + 1 + (2 * k)) / (2 * order));
            Complex root = Complex.Sqrt((half * half) - (lower * upper)), first = ToDisc(half + root), second = ToDisc(half - root);
            sections.AddRange((2 * k) + 1 == order
                ? [Section(first, second)]
                : [Section(first, Complex.Conjugate(first)), Section(second, Complex.Conjugate(second))]);
        }

        return new Band(low, high, [.. sections], []);

        static Complex ToDisc(Complex s) => (1 + s) / (1 - s);

        Biquad Section(Complex p, Complex q)
        {
            double gain = ((1 - (p * delay)) * (1 - (q * delay)) / (1 - (delay * delay))).Magnitude;
            return new Biquad(gain, 0, -gain, -(p + q).Real, (p * q).Real);
        }
    }

    /// <summary>A Hamming-windowed difference of sincs with an odd number of taps, and unit gain at the band's centre.</summary>
    public static Band Hamming(double low, double high, double rate, int taps)
    {
        double[] h = new double[taps];
        double gain = 0;
        for (int i = 0; i < taps; i++)
        {
            double t = Math.PI * (i - ((taps - 1) / 2));
            double ideal = t == 0 ? 2 * (high - low) / rate : (Math.Sin(2 * t * high / rate) - Math.Sin(2 * t * low / rate)) / t;
            h[i] = ideal * (0.54 - (0.46 * Math.Cos(2 * Math.PI * i / (taps - 1))));
            gain += h[i] * Math.Cos(t * (low + high) / rate);
        }

        return new Band(low, high, [], Array.ConvertAll(h, tap => tap / gain));
    }
}
