using Edge.Core.Features;
using Edge.Core.Stages;
using Edge.Training.Maths;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Training.Solvers;

/// <summary>The Riemannian (Karcher) mean of covariances, by the fixed point M ← M^½ exp(mean log(M^−½ C M^−½)) M^½.</summary>
internal static class RiemannMean
{
    private const int MaxSteps = 20;
    private const double Settled = 0.02;

    /// <summary>The tangent map at the mean.</summary>
    public static TangentMap Map(IReadOnlyList<ReadOnlyMemory<float>> covariances, Shape shape)
    {
        Matrix<double> mean = Matrices.Of(Matrices.Mean(covariances), shape.Columns);
        for (int step = 0; ; step++)
        {
            Matrix<double> whitener = Matrices.InverseRoot(mean);
            var map = new TangentMap(shape, whitener.ToFloats());
            float[] scratch = new float[map.Scratch];
            float[] drift = Matrices.Mean([.. covariances.Select(covariance =>
            {
                float[] vector = new float[map.Output.Length];
                map.Apply(covariance.Span, vector, scratch);
                return (ReadOnlyMemory<float>)vector;
            })]);
            Matrix<double> root = mean * whitener, logarithm = Unpack(drift, shape.Rows);
            mean = root * Matrices.Apply(logarithm, Math.Exp) * root;
            if (step == MaxSteps || logarithm.FrobeniusNorm() < Settled * shape.Rows)
            {
                return new TangentMap(shape, Matrices.InverseRoot(mean).ToFloats());
            }
        }
    }

    private static Matrix<double> Unpack(float[] triangle, int size) => Matrix<double>.Build.Dense(size, size, (row, column) =>
    {
        int i = Math.Min(row, column);
        int j = Math.Max(row, column);
        return triangle[(i * size) - (i * (i + 1) / 2) + j] / (i == j ? 1 : Math.Sqrt(2));
    });
}
