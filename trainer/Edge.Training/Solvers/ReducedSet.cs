using System.Numerics.Tensors;
using Edge.Core.Kernels;

namespace Edge.Training.Solvers;

/// <summary>
/// Imitates a kernel machine with fewer vectors, by orthogonal least squares (Chen, Cowan and Grant 1991). With Φ the centred kernel
/// values of the candidates on the training samples and F the machine's outputs there, it runs a pivoted Cholesky factorisation of
/// ΦᵀΦ + λI whose pivot is always the candidate that removes most of ‖F − Φ W‖².
/// </summary>
internal static class ReducedSet
{
    // Keeps near-duplicate candidates from cancelling each other with huge coefficients.
    private const double Ridge = 1e-6;

    /// <param name="candidates">Rows of features, already rounded as they will be stored.</param>
    /// <param name="kernel">The kernel.</param>
    /// <param name="samples">Where the imitation should hold.</param>
    /// <param name="targets">For each output, its value at each sample.</param>
    /// <param name="count">The most candidates to keep.</param>
    public static (int[] Chosen, float[] Coefficients, float[] Biases) Fit(
        float[] candidates, Kernel kernel, SampleSet samples, float[][] targets, int count)
    {
        (float[][] columns, float[] means) = Columns(candidates, kernel, samples);
        double[] length = Array.ConvertAll(columns, column => (double)TensorPrimitives.SumOfSquares(column));
        double[] left = Array.ConvertAll(length, value => (value * (1 + Ridge)) + 1e-20);
        double[][] fit = Array.ConvertAll(
            columns, column => Array.ConvertAll(targets, target => (double)TensorPrimitives.Dot(column, target)));
        double[][] factor = Array.ConvertAll(columns, _ => new double[count]);
        List<int> chosen = [];
        for (int step = 0; step < count; step++)
        {
            int pivot = Best(fit, left, length);
            if (pivot < 0)
            {
                break;
            }

            double root = factor[pivot][step] = Math.Sqrt(left[pivot]);
            TensorPrimitives.Divide(fit[pivot], root, fit[pivot]);
            left[pivot] = 0;
            chosen.Add(pivot);
            for (int c = 0; c < columns.Length; c++)
            {
                if (left[c] > 0)
                {
                    double overlap = TensorPrimitives.Dot(columns[c], columns[pivot]);
                    double entry = factor[c][step] =
                        (overlap - TensorPrimitives.Dot<double>(factor[c].AsSpan(0, step), factor[pivot].AsSpan(0, step))) / root;
                    left[c] -= entry * entry;
                    TensorPrimitives.MultiplyAdd<double>(fit[pivot], -entry, fit[c], fit[c]);
                }
            }
        }

        for (int step = chosen.Count - 1; step >= 0; step--)
        {
            double[] solved = fit[chosen[step]];
            TensorPrimitives.Divide(solved, factor[chosen[step]][step], solved);
            for (int earlier = 0; earlier < step; earlier++)
            {
                TensorPrimitives.MultiplyAdd<double>(solved, -factor[chosen[step]][earlier], fit[chosen[earlier]], fit[chosen[earlier]]);
            }
        }

        return (
            [.. chosen],
            [.. targets.SelectMany((_, k) => chosen.Select(c => (float)fit[c][k]))],
            [.. targets.Select((target, k) => (float)(target.Average() - chosen.Sum(c => fit[c][k] * means[c])))]);
    }

    private static (float[][] Columns, float[] Means) Columns(float[] candidates, Kernel kernel, SampleSet samples)
    {
        float[][] columns = new float[candidates.Length / samples.Features][];
        float[] means = new float[columns.Length], row = new float[samples.Tiles.Norms.Length];
        for (int c = 0; c < columns.Length; c++)
        {
            samples.Tiles.KernelRow(kernel, candidates.AsSpan(c * samples.Features, samples.Features), row);
            columns[c] = row[..samples.Count];
            means[c] = TensorPrimitives.Sum(columns[c]) / samples.Count;
            TensorPrimitives.Subtract(columns[c], means[c], columns[c]);
        }

        return (columns, means);
    }

    /// <summary>The most useful candidate that single precision can still tell from those chosen; −1 if none.</summary>
    private static int Best(double[][] fit, double[] left, double[] length)
    {
        int best = -1;
        double max = -1;
        for (int c = 0; c < fit.Length; c++)
        {
            double gain = left[c] > 10 * Ridge * length[c] ? TensorPrimitives.SumOfSquares<double>(fit[c]) / left[c] : -1;
            (best, max) = gain > max ? (c, gain) : (best, max);
        }

        return best;
    }
}
