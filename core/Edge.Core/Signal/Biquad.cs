namespace Edge.Core.Signal;

/// <summary>
/// H(z) = (B0 + B1 z⁻¹ + B2 z⁻²) / (1 + A1 z⁻¹ + A2 z⁻²). The designs are bilinear transforms of second-order prototypes.
/// </summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    private static readonly double Butterworth = Math.Sqrt(0.5);

    public bool IsStable => Math.Abs(A2) < 1 && Math.Abs(A1) < 1 + A2 && double.IsFinite(B0 + B1 + B2);

    /// <summary>The samples by which it delays slow signals.</summary>
    public double Delay => ((B1 + (2 * B2)) / (B0 + B1 + B2)) - ((A1 + (2 * A2)) / (1 + A1 + A2));

    public static Biquad Notch(double hertz, double rate, double quality) => Design(hertz, rate, quality, cosine => (1, -2 * cosine));

    public static Biquad LowPass(double hertz, double rate) => Design(hertz, rate, Butterworth, cosine => ((1 - cosine) / 2, 1 - cosine));

    public static Biquad HighPass(double hertz, double rate) => Design(hertz, rate, Butterworth, cosine => ((1 + cosine) / 2, -1 - cosine));

    /// <summary>y = x − o, and then o += a·y: a first-order high-pass.</summary>
    public static Biquad OffsetRemoval(double hertz, double rate) => new(1, -1, 0, -Math.Exp(-2 * Math.PI * hertz / rate), 0);

    private static Biquad Design(double hertz, double rate, double quality, Func<double, (double Outer, double Middle)> numerator)
    {
        (double sine, double cosine) = Math.SinCos(2 * Math.PI * hertz / rate);
        (double outer, double middle) = numerator(cosine);
        double alpha = sine / (2 * quality), scale = 1 / (1 + alpha);
        return new Biquad(outer * scale, middle * scale, outer * scale, -2 * cosine * scale, (1 - alpha) * scale);
    }
}
