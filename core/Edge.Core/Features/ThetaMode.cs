using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>
/// Replaces each column by one of its orthogonal empirical modes (Li et al. 2013): of those that peak within the given rows, the one
/// with most theta power; of all, if none peaks there. Theta is the second db4 packet at the given depth.
/// </summary>
internal sealed class ThetaMode(Shape input, int modes, int passes, int levels, (int Start, int End) peak) : Stage(input, input)
{
    public const string Id = "theta-mode";
    public const int MaxModes = 16, MaxPasses = 2000;

    public override string Name => Id;

    public override int Scratch => (2 * Doubles) + ((Input.Rows + Daubechies4.Workspace(Input.Rows, levels)) * Lanes.Count);

    public override long Operations => 30L * modes * passes * Input.Length;

    private int Doubles => ((modes + 2) * Input.Rows) + Envelopes.Workspace(Input.Rows);

    public static Stage Read(ModelReader reader, Shape input) =>
        new ThetaMode(
            input, reader.Int(1, MaxModes), reader.Int(1, MaxPasses), reader.Int(1, Daubechies4.MaxLevels), reader.Range(input.Rows));

    public override void Write(ModelWriter writer) => writer.Int(modes).Int(passes).Int(levels).Range(peak);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        int n = Input.Rows, columns = Input.Columns;
        Span<double> doubles = MemoryMarshal.Cast<float, double>(scratch)[..Doubles], signal = doubles[..n],
            found = doubles.Slice(n, (modes + 1) * n);
        for (int c = 0; c < columns; c++)
        {
            for (int t = 0; t < n; t++)
            {
                signal[t] = input[(t * columns) + c];
            }

            EmpiricalModes.Decompose(signal, passes, found, doubles[(n + found.Length)..]);
            EmpiricalModes.Orthogonalise(signal, found);
            ReadOnlySpan<double> chosen = found.Slice(Choose(found, scratch[(2 * Doubles)..]) * n, n);
            for (int t = 0; t < n; t++)
            {
                output[(t * columns) + c] = (float)chosen[t];
            }
        }
    }

    private int Choose(ReadOnlySpan<double> found, Span<float> scratch)
    {
        int n = Input.Rows, best = 0;
        (bool Peaks, float Power) bestScore = (false, -1);
        Span<Vector<float>> space = Lanes.Of(scratch);
        for (int first = 0; first < modes; first += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, modes - first);
            space[..n].Clear();
            for (int at = 0; at < count * n; at++)
            {
                scratch[(at % n * Lanes.Count) + (at / n)] = (float)found[(first * n) + at];
            }

            Vector<float> power = Lanes.MeanSquare(Daubechies4.Packet(space[..n], levels, 1, space[n..]));
            for (int lane = 0; lane < count; lane++)
            {
                int row = TensorPrimitives.IndexOfMaxMagnitude(found.Slice((first + lane) * n, n));
                bool peaks = row >= peak.Start && row < peak.End && power[lane] > 0;
                if (peaks == bestScore.Peaks ? power[lane] > bestScore.Power : peaks)
                {
                    best = first + lane;
                    bestScore = (peaks, power[lane]);
                }
            }
        }

        return best;
    }
}
