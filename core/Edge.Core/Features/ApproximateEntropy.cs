using System.Numerics;
using System.Runtime.InteropServices;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>
/// Pincus' approximate entropy per column: Φ(m) − Φ(m + 1), where Φ(m) is the mean over i of ln(the share of length-m templates
/// within r of template i, itself included), and r = tolerance · the window's standard deviation.
/// </summary>
internal sealed class ApproximateEntropy(Shape input, int dimension, float tolerance) : ChannelStage(input, 1, 2 * input.Rows)
{
    public const string Id = "approximate-entropy";

    public override string Name => Id;

    public override long Operations => 3L * Input.Rows * Input.Length;

    public static Stage Read(ModelReader reader, Shape input) =>
        new ApproximateEntropy(input, reader.Int(1, Math.Min(8, input.Rows - 1)), reader.Float(0, 10));

    public override void Write(ModelWriter writer) => writer.Int(dimension).Float(tolerance);

    protected override void Describe(ReadOnlySpan<Vector<float>> signal, Span<Vector<float>> result, Span<Vector<float>> space)
    {
        int n = signal.Length;
        Vector<float> radius = Vector.SquareRoot(Lanes.MeanSquare(signal, Lanes.Mean(signal))) * tolerance;
        Span<Vector<int>> counts = MemoryMarshal.Cast<Vector<float>, Vector<int>>(space[..(2 * n)]);
        counts.Fill(Vector<int>.One);
        Span<Vector<int>> shorter = counts[..n], longer = counts[n..];
        Vector<int> enough = new(dimension);

        // Along one lag, a run of m close pairs is a match of the two templates that end there. A true mask is −1.
        for (int lag = 1; lag < n; lag++)
        {
            Vector<int> run = Vector<int>.Zero;
            for (int i = 0, j = lag; j < n; i++, j++)
            {
                run = (run + Vector<int>.One) & Vector.LessThanOrEqual(Vector.Abs(signal[i] - signal[j]), radius);
                Vector<int> matches = Vector.GreaterThanOrEqual(run, enough), goesOn = Vector.GreaterThan(run, enough);
                shorter[i] -= matches;
                shorter[j] -= matches;
                longer[i] -= goesOn;
                longer[j] -= goesOn;
            }
        }

        result[0] = Phi(shorter[(dimension - 1)..]) - Phi(longer[dimension..]);
    }

    private static Vector<float> Phi(ReadOnlySpan<Vector<int>> counts)
    {
        Vector<float> sum = Vector<float>.Zero;
        foreach (Vector<int> count in counts)
        {
            sum += Vector.Log(Vector.ConvertToSingle(count) / counts.Length);
        }

        return sum / counts.Length;
    }
}
