using Edge.Benchmarks.Peers;
using Edge.Core.Kernels;
using Edge.Training.Solvers;

namespace Edge.Benchmarks.Suites;

/// <summary>
/// One RBF SVM on two overlapping synthetic classes: one thread, shrinking, and the same C, γ, tolerance and cache on both sides.
/// </summary>
internal static class FitSuite
{
    private const int Features = 32, Rounds = 3;
    private const double Cost = 10, Gamma = 1.0 / Features;

    public static void Run()
    {
        foreach (int count in (int[])[1000, 10_000])
        {
            double[] signs = [.. Enumerable.Range(0, count).Select(i => i % 2 == 0 ? 1.0 : -1)], margins = [];
            ReadOnlyMemory<float>[] rows =
            [
                .. Measure.Noise(count * Features, 1).Chunk(Features)
                    .Select((row, i) => (ReadOnlyMemory<float>)Array.ConvertAll(row, value => value + (0.15f * (float)signs[i]))),
            ];
            Libsvm.Node[][] nodes = Array.ConvertAll(rows, row => Libsvm.Nodes(row.Span));
            (double ours, double theirs) = (double.MaxValue, double.MaxValue);
            for (int round = 0; round < Rounds; round++)
            {
                Libsvm? peer = null;
                theirs = Math.Min(
                    theirs,
                    Measure.Seconds(() =>
                        peer = Libsvm.Train(nodes, signs, Gamma, Cost, Smo.DefaultTolerance, KernelMatrix.MaxBytes >> 20)));
                ours = Math.Min(ours, Measure.Seconds(() =>
                {
                    using var matrix = new KernelMatrix(new SampleSet(rows), new KernelSum(KernelTerm.Rbf(Gamma)));
                    margins = Smo.Solve(matrix, Array.ConvertAll(signs, sign => sign * Cost)).Margins;
                }));
                using (peer)
                {
                    Measure.RequireSame("LIBSVM", margins.Take(500), nodes.Select(peer!.Margin), 0.01);
                }
            }

            Console.WriteLine(
                $"{count} samples: Edge {1000 * ours:0.0} ms, LIBSVM {1000 * theirs:0.0} ms   Edge is {theirs / ours:0.0}× faster");
        }
    }
}
