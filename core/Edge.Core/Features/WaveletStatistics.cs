using System.Numerics;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>
/// Energy, variance, variance of the autocorrelation, minimum and maximum of the lowest bands of a db4 DWT (Hendel et al. 2016).
/// Bands run upwards: the approximation, then the details from the deepest level on.
/// </summary>
internal sealed class WaveletStatistics(Shape input, int levels, int bands)
    : ChannelStage(input, bands * PerBand, (2 * Daubechies4.Workspace(input.Rows, levels)) + 2)
{
    public const string Id = "wavelet-statistics";
    public const int PerBand = 5;

    public override string Name => Id;

    public override long Operations => (20L + (Input.Rows / 6)) * Input.Length;

    public static Stage Read(ModelReader reader, Shape input)
    {
        int levels = reader.Int(1, Daubechies4.MaxLevels);
        return new WaveletStatistics(input, levels, reader.Int(1, levels + 1));
    }

    public override void Write(ModelWriter writer) => writer.Int(levels).Int(bands);

    protected override void Describe(ReadOnlySpan<Vector<float>> signal, Span<Vector<float>> result, Span<Vector<float>> space)
    {
        for (int band = levels; band >= 1; band--)
        {
            if (band < bands)
            {
                Span<Vector<float>> detail = Daubechies4.Split(signal, high: true, space);
                Summarise(detail, result[(band * PerBand)..], space[detail.Length..]);
            }

            signal = Daubechies4.Split(signal, high: false, space);
            space = space[signal.Length..];
        }

        Summarise(signal, result, space);
    }

    private static void Summarise(ReadOnlySpan<Vector<float>> x, Span<Vector<float>> result, Span<Vector<float>> space)
    {
        // r[lag] = Σ x[i] x[i + lag] / n, for every lag from 0.
        Span<Vector<float>> correlation = space[..x.Length];
        Vector<float> min = x[0], max = x[0];
        for (int lag = 0; lag < x.Length; lag++)
        {
            Vector<float> sum = Vector<float>.Zero;
            for (int i = lag; i < x.Length; i++)
            {
                sum += x[i] * x[i - lag];
            }

            correlation[lag] = sum / x.Length;
            min = Vector.MinNative(min, x[lag]);
            max = Vector.MaxNative(max, x[lag]);
        }

        result[0] = correlation[0];
        result[1] = Lanes.MeanSquare(x, Lanes.Mean(x));
        result[2] = Lanes.MeanSquare(correlation, Lanes.Mean(correlation));
        result[3] = min;
        result[4] = max;
    }
}
