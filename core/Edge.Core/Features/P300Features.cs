using System.Numerics;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>The measures of Li et al. 2013.</summary>
[Flags]
internal enum P300Measures
{
    /// <summary>The row of the highest value within the peak's rows.</summary>
    Latency = 1,

    /// <summary>That value.</summary>
    Amplitude = 2,

    /// <summary>The root mean square of the whole epoch.</summary>
    Rms = 4,

    /// <summary>The mean square of the second db4 packet.</summary>
    Theta = 8,

    All = Latency | Amplitude | Rms | Theta,
}

/// <summary>The chosen measures of each column, in the enum's order.</summary>
internal sealed class P300Features(Shape input, P300Measures measures, int levels, (int Start, int End) peak)
    : ChannelStage(input, BitOperations.PopCount((uint)measures), Daubechies4.Workspace(input.Rows, levels))
{
    public const string Id = "p300";

    public override string Name => Id;

    public override long Operations => 10L * Input.Length;

    public static Stage Read(ModelReader reader, Shape input) =>
        new P300Features(
            input, (P300Measures)reader.Int(1, (int)P300Measures.All), reader.Int(1, Daubechies4.MaxLevels), reader.Range(input.Rows));

    public override void Write(ModelWriter writer) => writer.Int((int)measures).Int(levels).Range(peak);

    protected override void Describe(ReadOnlySpan<Vector<float>> signal, Span<Vector<float>> result, Span<Vector<float>> space)
    {
        Vector<float> amplitude = signal[peak.Start], latency = new(peak.Start);
        for (int t = peak.Start + 1; t < peak.End; t++)
        {
            latency = Vector.ConditionalSelect(Vector.GreaterThan(signal[t], amplitude), new Vector<float>(t), latency);
            amplitude = Vector.MaxNative(amplitude, signal[t]);
        }

        ReadOnlySpan<Vector<float>> all =
            [
                latency,
                amplitude,
                Vector.SquareRoot(Lanes.MeanSquare(signal)),
                Lanes.MeanSquare(Daubechies4.Packet(signal, levels, 1, space)),
            ];
        for (int measure = 0, at = 0; measure < all.Length; measure++)
        {
            if ((((int)measures >> measure) & 1) == 1)
            {
                result[at++] = all[measure];
            }
        }
    }
}
