using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>
/// Pincus' approximate entropy per column: Φ(m) − Φ(m + 1), where Φ(m) is the mean over i of ln(the share of length-m templates
/// within r of template i, itself included), and r = tolerance · the window's standard deviation.
/// </summary>
internal sealed class ApproximateEntropy(Shape input, int dimension, float tolerance) : ChannelStage(input, 1, input.Rows)
{
    public const string Id = "approximate-entropy";
    public const int MostRows = short.MaxValue;

    // A template's matches of length m are counted in the low half of a lane, and those of length m + 1 in the high half.
    private const int Half = 16, LowHalf = (1 << Half) - 1;

    public override string Name => Id;

    public override long Operations => 3L * Input.Rows * Input.Length;

    public static Stage Read(ModelReader reader, Shape input)
    {
        ModelReader.Require(input.Rows <= MostRows, "a window is too long for approximate entropy");
        return new ApproximateEntropy(input, reader.Int(1, Math.Min(8, input.Rows - 1)), reader.Float(0, 10));
    }

    public override void Write(ModelWriter writer) => writer.Int(dimension).Float(tolerance);

    protected override void Describe(ReadOnlySpan<Vector<float>> signal, Span<Vector<float>> result, Span<Vector<float>> space)
    {
        Vector<float> radius = Vector.SquareRoot(Lanes.MeanSquare(signal, Lanes.Mean(signal))) * tolerance;
        Span<Vector<int>> counts = MemoryMarshal.Cast<Vector<float>, Vector<int>>(space[..signal.Length]);
        counts.Fill(new Vector<int>((1 << Half) + 1));
        for (int lag = 1; lag < signal.Length; lag++)
        {
            CountMatches(signal[..^lag], signal[lag..], counts[..^lag], counts[lag..], radius);
        }

        result[0] = Phi(counts[(dimension - 1)..], 0) - Phi(counts[dimension..], Half);
    }

    private static Vector<float> Phi(ReadOnlySpan<Vector<int>> counts, int shift)
    {
        Vector<float> sum = Vector<float>.Zero;
        foreach (Vector<int> count in counts)
        {
            sum += Vector.Log(Vector.ConvertToSingle((count >> shift) & new Vector<int>(LowHalf)) / counts.Length);
        }

        return sum / counts.Length;
    }

    /// <summary>Along one lag, a run of m close pairs is a match of the two templates that end there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void CountMatches(
        ReadOnlySpan<Vector<float>> early, ReadOnlySpan<Vector<float>> late, Span<Vector<int>> earlyCounts, Span<Vector<int>> lateCounts,
        Vector<float> radius)
    {
        // Equal lengths, stated once, free the loop from bounds checks.
        late = late[..early.Length];
        earlyCounts = earlyCounts[..early.Length];
        lateCounts = lateCounts[..early.Length];
        Vector<int> run = Vector<int>.Zero, almost = new(dimension - 1), enough = new(dimension);
        for (int i = 0; i < early.Length; i++)
        {
            // A true mask is −1.
            run = (run + Vector<int>.One) & Vector.LessThanOrEqual(Vector.Abs(early[i] - late[i]), radius);
            Vector<int> found = Vector.GreaterThan(run, almost) + (Vector.GreaterThan(run, enough) << Half);
            earlyCounts[i] -= found;
            lateCounts[i] -= found;
        }
    }
}
