using System.Numerics;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>
/// Shannon entropy of db4 wavelet packets, −Σ c² ln c², per column and band (Li et al. 2014). The normalised form takes the
/// shares p = c² / Σ c² within the band: −Σ p ln p = entropy / Σ c² + ln Σ c².
/// </summary>
/// <param name="input">Samples by columns.</param>
/// <param name="levels">The depth of the packet tree.</param>
/// <param name="bands">Ranges of packets, counted by rising frequency.</param>
/// <param name="normalised">Whether to use energy shares.</param>
internal sealed class PacketEntropy(Shape input, int levels, (int Start, int End)[] bands, bool normalised)
    : ChannelStage(input, bands.Length, bands.Length + Daubechies4.Workspace(input.Rows, levels))
{
    public const string Id = "packet-entropy";
    private static readonly Vector<float> Tiny = new(1e-12f);

    public override string Name => Id;

    public override long Operations => ((8L * levels) + 20) * Input.Length;

    public static Stage Read(ModelReader reader, Shape input)
    {
        int levels = reader.Int(1, Daubechies4.MaxLevels);
        return new PacketEntropy(input, levels, reader.Ranges(1 << levels), reader.Flag());
    }

    public override void Write(ModelWriter writer) => writer.Int(levels).Ranges(bands).Flag(normalised);

    protected override void Describe(ReadOnlySpan<Vector<float>> signal, Span<Vector<float>> result, Span<Vector<float>> space)
    {
        Span<Vector<float>> energy = space[..bands.Length];
        result.Clear();
        energy.Clear();
        Descend(signal, 0, 1 << levels, result, energy, space[bands.Length..]);
        if (!normalised)
        {
            return;
        }

        for (int band = 0; band < bands.Length; band++)
        {
            result[band] = (result[band] / (energy[band] + Tiny)) + Vector.Log(energy[band] + Tiny);
        }
    }

    /// <summary>
    /// Visits the node that covers <paramref name="width"/> packets from <paramref name="first"/>, skipping what no band needs.
    /// </summary>
    private void Descend(
        ReadOnlySpan<Vector<float>> node, int first, int width, Span<Vector<float>> entropy, Span<Vector<float>> energy,
        Span<Vector<float>> space)
    {
        if (width == 1)
        {
            Accumulate(node, first, entropy, energy);
            return;
        }

        // Every other node holds its spectrum reversed, so there the high-pass filter gives the lower half.
        bool reversed = (first / width & 1) == 1;
        for (int half = 0; half < 2; half++)
        {
            int start = first + (half * width / 2);
            if (IsNeeded(start, start + (width / 2)))
            {
                Span<Vector<float>> child = Daubechies4.Split(node, high: reversed != (half == 1), space);
                Descend(child, start, width / 2, entropy, energy, space[child.Length..]);
            }
        }
    }

    private void Accumulate(ReadOnlySpan<Vector<float>> packet, int index, Span<Vector<float>> entropy, Span<Vector<float>> energy)
    {
        Vector<float> sum = Vector<float>.Zero, total = Vector<float>.Zero;
        foreach (Vector<float> coefficient in packet)
        {
            Vector<float> power = coefficient * coefficient;
            sum -= power * Vector.Log(power + Tiny);
            total += power;
        }

        for (int band = 0; band < bands.Length; band++)
        {
            if (index >= bands[band].Start && index < bands[band].End)
            {
                entropy[band] += sum;
                energy[band] += total;
            }
        }
    }

    private bool IsNeeded(int start, int end)
    {
        foreach ((int Start, int End) band in bands)
        {
            if (band.Start < end && start < band.End)
            {
                return true;
            }
        }

        return false;
    }
}
