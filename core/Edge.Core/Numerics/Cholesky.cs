using System.Numerics.Tensors;

namespace Edge.Core.Numerics;

/// <summary>A = L Lᵀ in place and without allocation. Only the lower triangle of the row-major matrix is read or written.</summary>
internal static class Cholesky
{
    public static void Factor(Span<double> matrix, int size)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> row = matrix.Slice(i * size, i + 1);
            for (int j = 0; j <= i; j++)
            {
                double rest = row[j] - TensorPrimitives.Dot<double>(row[..j], matrix.Slice(j * size, j));
                row[j] = j < i ? rest / matrix[(j * size) + j] : Math.Sqrt(Math.Max(rest, 1e-14 * row[j]));
            }
        }
    }

    /// <summary>x ← L⁻¹ x.</summary>
    public static void Forward(ReadOnlySpan<double> factor, Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (x[i] - TensorPrimitives.Dot(factor.Slice(i * x.Length, i), x[..i])) / factor[(i * x.Length) + i];
        }
    }

    /// <summary>x ← L⁻ᵀ x.</summary>
    public static void Backward(ReadOnlySpan<double> factor, Span<double> x)
    {
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= factor[(i * x.Length) + i];
            TensorPrimitives.MultiplyAdd(factor.Slice(i * x.Length, i), -x[i], x[..i], x[..i]);
        }
    }
}
