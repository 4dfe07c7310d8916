using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Training.Maths;

/// <summary>Symmetric matrices: estimating them, and functions of them.</summary>
internal static class Matrices
{
    public static Matrix<double> Identity(int size) => Matrix<double>.Build.DenseIdentity(size);

    /// <summary>A row-major table as a matrix.</summary>
    public static Matrix<double> Of(ReadOnlyMemory<float> table, int columns) =>
        Matrix<double>.Build.Dense(table.Length / columns, columns, (row, column) => table.Span[(row * columns) + column]);

    public static float[] ToFloats(this Matrix<double> matrix) => Array.ConvertAll(matrix.ToRowMajorArray(), value => (float)value);

    /// <summary>Eigenvalues from the largest down, with their vectors as columns.</summary>
    public static (double[] Values, Matrix<double> Vectors) Eigen(Matrix<double> symmetric)
    {
        var parts = ((symmetric + symmetric.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        int[] order = [.. Enumerable.Range(0, symmetric.RowCount).OrderByDescending(i => parts.EigenValues[i].Real)];
        return ([.. order.Select(i => parts.EigenValues[i].Real)],
            Matrix<double>.Build.DenseOfColumnVectors(order.Select(parts.EigenVectors.Column)));
    }

    /// <summary>V f(Λ) Vᵀ.</summary>
    public static Matrix<double> Apply(Matrix<double> symmetric, Func<double, double> function)
    {
        (double[] values, Matrix<double> vectors) = Eigen(symmetric);
        return vectors.MapIndexed((_, column, value) => value * function(values[column]), Zeros.Include).TransposeAndMultiply(vectors);
    }

    public static Matrix<double> InverseRoot(Matrix<double> symmetric)
    {
        double floor = (1e-10 * symmetric.Trace()) + 1e-30;
        return Apply(symmetric, value => 1 / Math.Sqrt(Math.Max(value, floor)));
    }

    /// <summary>The w of A w = λ B w as columns, from the largest λ down, each with wᵀ B w = 1.</summary>
    public static Matrix<double> GeneralisedEigenvectors(Matrix<double> a, Matrix<double> b)
    {
        Matrix<double> whitener = InverseRoot(b);
        return whitener * Eigen(whitener * a * whitener).Vectors;
    }

    /// <summary>(1 − s) S + s μ I, where μ is the mean of S's diagonal.</summary>
    public static Matrix<double> Shrunk(Matrix<double> sample, double share) =>
        (sample * (1 - share)) + (Identity(sample.RowCount) * ((share * sample.Trace() / sample.RowCount) + 1e-12));

    public static float[] Mean(IReadOnlyList<ReadOnlyMemory<float>> rows)
    {
        double[] sum = new double[rows[0].Length], row = new double[sum.Length];
        foreach (ReadOnlyMemory<float> values in rows)
        {
            TensorPrimitives.ConvertTruncating<float, double>(values.Span, row);
            TensorPrimitives.Add<double>(sum, row, sum);
        }

        return Array.ConvertAll(sum, total => (float)(total / rows.Count));
    }

    public static ReadOnlyMemory<float>[] Centred(IReadOnlyList<ReadOnlyMemory<float>> rows, float[] centre) =>
    [
        .. rows.Select(row =>
        {
            float[] centred = new float[centre.Length];
            TensorPrimitives.Subtract(row.Span, centre, centred);
            return (ReadOnlyMemory<float>)centred;
        }),
    ];

    /// <summary>Σ x xᵀ / n.</summary>
    public static Matrix<double> SecondMoment(IReadOnlyList<ReadOnlyMemory<float>> rows)
    {
        // Blocks keep the transposed rows in cache, and the single-precision sums short.
        const int Block = 256;
        int size = rows[0].Length;
        double[] sums = new double[size * size];
        float[] columns = new float[size * Block];
        for (int first = 0; first < rows.Count; first += Block)
        {
            int count = Math.Min(Block, rows.Count - first);
            for (int i = 0; i < count; i++)
            {
                ReadOnlySpan<float> row = rows[first + i].Span;
                for (int j = 0; j < size; j++)
                {
                    columns[(j * Block) + i] = row[j];
                }
            }

            for (int a = 0; a < size; a++)
            {
                for (int b = 0; b <= a; b++)
                {
                    sums[(b * size) + a] = sums[(a * size) + b] += TensorPrimitives.Dot(
                        columns.AsSpan(a * Block, count), columns.AsSpan(b * Block, count));
                }
            }
        }

        return Matrix<double>.Build.Dense(size, size, sums) / rows.Count;
    }

    /// <summary>(1 − s) S + s μ I for mean-free rows, with s from Ledoit and Wolf (2004) unless given.</summary>
    public static Matrix<double> ShrunkCovariance(IReadOnlyList<ReadOnlyMemory<float>> centred, double? shrinkage = null)
    {
        Matrix<double> sample = SecondMoment(centred);
        double mu = sample.Trace() / sample.RowCount, norm = sample.Enumerate().Sum(value => value * value);
        double spread = norm - (sample.RowCount * mu * mu);
        double noise = (centred.Average(row => Math.Pow(TensorPrimitives.SumOfSquares(row.Span), 2)) - norm) / centred.Count;
        return Shrunk(sample, Math.Clamp(shrinkage ?? (spread > 0 ? noise / spread : 1), 1e-5, 1));
    }
}
