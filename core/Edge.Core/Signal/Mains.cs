using System.Numerics;

namespace Edge.Core.Signal;

/// <summary>The mains frequencies to remove.</summary>
[Flags]
internal enum Mains
{
    Off = 0,
    Fifty = 1,
    Sixty = 2,
    Both = Fifty | Sixty,
}

internal static class MainsFilters
{
    private const int Order = 4;
    private const double StopHertz = 0.6, EdgeHertz = 4;

    /// <summary>The frequencies that a source of this rate can hold.</summary>
    public static double[] Frequencies(this Mains mains, double rate)
    {
        List<double> frequencies = [];
        if (mains.HasFlag(Mains.Fifty))
        {
            frequencies.Add(50);
        }

        if (mains.HasFlag(Mains.Sixty))
        {
            frequencies.Add(60);
        }

        return [.. frequencies.Where(hertz => hertz < 0.49 * rate)];
    }

    /// <summary>
    /// A band-stop at each frequency f: about 80 dB down within 0.6 Hz of it, and 3 dB down at 4 Hz. With θ = (2k + 1) π / 8,
    /// section k has its zero at f + 0.6 cos θ and its pole at the Butterworth position f + 4 (cos θ + i sin θ), in hertz.
    /// </summary>
    public static Biquad[] BandStops(this Mains mains, double rate) =>
        [.. mains.Frequencies(rate).SelectMany(hertz => Enumerable.Range(0, Order).Select(k => Section(hertz, rate, k)))];

    /// <summary>The seconds by which the band-stops delay the EEG. It depends on the rate, by a millisecond or two.</summary>
    public static double BandStopDelay(this Mains mains, double rate)
    {
        double samples = 0;
        foreach (Biquad section in mains.BandStops(rate))
        {
            samples += section.Delay;
        }

        return samples / rate;
    }

    private static Biquad Section(double hertz, double rate, int k)
    {
        (double sine, double cosine) = Math.SinCos(((2 * k) + 1) * Math.PI / (2 * Order));
        double radians = 2 * Math.PI / rate;
        Complex pole = Complex.Exp(new Complex(-EdgeHertz * sine, hertz + (EdgeHertz * cosine)) * radians);
        double b1 = -2 * Math.Cos((hertz + (StopHertz * cosine)) * radians);
        double a1 = -2 * pole.Real, a2 = pole.Magnitude * pole.Magnitude;
        double gain = (1 + a1 + a2) / (2 + b1);
        return new Biquad(gain, gain * b1, gain, a1, a2);
    }
}
