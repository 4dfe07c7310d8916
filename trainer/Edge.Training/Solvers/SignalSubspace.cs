using Edge.Training.Maths;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Training.Solvers;

/// <summary>The spatial directions in which some estimates are larger than their noise alone would make them.</summary>
/// <param name="Filters">Electrodes by directions. The noise has unit variance in each.</param>
/// <param name="Patterns">Directions by electrodes: the way back.</param>
/// <param name="Ratios">Each direction's signal over its noise.</param>
internal sealed record SignalSubspace(Matrix<double> Filters, Matrix<double> Patterns, double[] Ratios)
{
    private const double Shrinkage = 0.05;

    /// <summary>The Wiener filter: each direction is kept by its share of signal.</summary>
    public Matrix<double> Wiener => Filters.MapIndexed((_, i, value) => value * Ratios[i] / (1 + Ratios[i]), Zeros.Include) * Patterns;

    /// <summary>Null if there is no such direction.</summary>
    /// <param name="estimates">Their second moment.</param>
    /// <param name="noise">That of their noise.</param>
    /// <param name="count">How many they are. The largest ratios among few are too large by about √(electrodes / count).</param>
    public static SignalSubspace? Of(Matrix<double> estimates, Matrix<double> noise, int count)
    {
        noise += Matrices.Identity(noise.RowCount) * ((Shrinkage * noise.Trace() / noise.RowCount) + 1e-20);
        Matrix<double> filters = Matrices.GeneralisedEigenvectors(estimates, noise);
        double luck = Math.Sqrt((double)noise.RowCount / count);
        Vector<double> totals = filters.TransposeThisAndMultiply(estimates * filters).Diagonal();
        double[] ratios = [.. totals.Select(total => total - 1 - luck).TakeWhile(ratio => ratio > 0)];
        if (ratios.Length == 0)
        {
            return null;
        }

        filters = filters.SubMatrix(0, filters.RowCount, 0, ratios.Length);
        return new SignalSubspace(filters, filters.TransposeThisAndMultiply(noise), ratios);
    }
}
