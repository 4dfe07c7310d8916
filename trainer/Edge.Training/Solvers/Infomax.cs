using System.Numerics.Tensors;
using Edge.Training.Maths;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Training.Solvers;

/// <summary>
/// Extended Infomax ICA (Lee, Girolami and Sejnowski 1999). On whitened data, with u = W x and k_i = ±1 for a super- or sub-Gaussian
/// source,
///     ΔW ∝ (I − K tanh(u) uᵀ − u uᵀ) W,        k_i = sign(E sech²u_i · E u_i² − E u_i tanh u_i).
/// Steps use all the samples, so there is nothing random. Each pair of entries is divided by its 2 × 2 block of the Hessian
/// (Amari, Chen and Cichocki 1997), which has the same fixed points and reaches them in tens of steps, not hundreds.
/// </summary>
internal static class Infomax
{
    private const int MaxSteps = 200;
    private const double Settled = 1e-3, MinCurvature = 0.05, LargestStep = 0.3;

    /// <summary>The unmixing matrix, sources by channels, for mean-free samples. Data of lower rank gives fewer sources.</summary>
    public static Matrix<double> Unmix(IReadOnlyList<ReadOnlyMemory<float>> samples)
    {
        (double[] variances, Matrix<double> axes) = Matrices.Eigen(Matrices.SecondMoment(samples));
        int rank = Math.Max(1, variances.Count(variance => variance > 1e-6 * variances[0]));
        var unmixing = Matrix<double>.Build.Dense(rank, variances.Length, (i, c) => axes[c, i] / Math.Sqrt(Math.Max(variances[i], 1e-12)));
        float[][] channels = [.. Enumerable.Range(0, variances.Length).Select(c => samples.Select(sample => sample.Span[c]).ToArray())];
        float[][] sources = Rows(rank, samples.Count);
        float[][] squashed = Rows(rank, samples.Count);
        Matrix<double>? previous = null;
        double rate = 1;
        for (int step = 0; step < MaxSteps; step++)
        {
            for (int i = 0; i < rank; i++)
            {
                Array.Clear(sources[i]);
                for (int c = 0; c < channels.Length; c++)
                {
                    TensorPrimitives.MultiplyAdd(channels[c], (float)unmixing[i, c], sources[i], sources[i]);
                }

                TensorPrimitives.Clamp<float>(sources[i], -10, 10, squashed[i]);
                TensorPrimitives.Tanh(squashed[i], squashed[i]);
            }

            (Matrix<double> direction, double error) = Direction(sources, squashed);
            if (error < Settled)
            {
                break;
            }

            // A direction that turns back means that the last step overshot.
            rate = previous?.PointwiseMultiply(direction).Enumerate().Sum() < 0 ? rate * 0.6 : Math.Min(1, rate * 1.2);
            unmixing += direction * unmixing * (rate * Math.Min(1, LargestStep / direction.Enumerate().Max(Math.Abs)));
            previous = direction;
        }

        return unmixing;
    }

    private static float[][] Rows(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new float[length])];

    private static (Matrix<double> Direction, double Error) Direction(float[][] u, float[][] tanh)
    {
        int size = u.Length;
        double[] power = [.. u.Select(source => Mean(source, source))];
        double[] sech = [.. tanh.Select(source => 1 - Mean(source, source))];
        double[] kind = [.. Enumerable.Range(0, size).Select(i => (sech[i] * power[i]) >= Mean(u[i], tanh[i]) ? 1.0 : -1.0)];
        var gradient = Matrix<double>.Build.Dense(
            size, size, (i, j) => (i == j ? 1 : 0) - (kind[i] * Mean(tanh[i], u[j])) - Mean(u[i], u[j]));
        var direction = Matrix<double>.Build.Dense(size, size, (i, j) =>
        {
            double a = (1 + (kind[i] * sech[i])) * power[j];
            double b = (1 + (kind[j] * sech[j])) * power[i];
            double shift = Math.Max(0, MinCurvature - ((a + b - Math.Sqrt(((a - b) * (a - b)) + 4)) / 2));
            return i == j
                ? gradient[i, i] / (1 + power[i] + 0.5)
                : (((b + shift) * gradient[i, j]) - gradient[j, i]) / (((a + shift) * (b + shift)) - 1);
        });
        return (direction, gradient.Enumerate().Max(Math.Abs));

        static double Mean(float[] x, float[] y) => TensorPrimitives.Dot(x, y) / (double)x.Length;
    }
}
