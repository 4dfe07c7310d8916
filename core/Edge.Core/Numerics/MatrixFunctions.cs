using System.Numerics;
using System.Numerics.Tensors;

namespace Edge.Core.Numerics;

/// <summary>Functions of a symmetric <see cref="PaddedMatrix"/>, from products alone: those vectorise, and eigenvectors do not.</summary>
internal static class MatrixFunctions
{
    // Past this ratio of the largest eigenvalue to the smallest, single precision serves the series worse than it does rotations.
    private const float MaxCondition = 2e4f, Tolerance = 1e-6f;

    /// <summary>The floats of scratch memory that either function needs.</summary>
    public static int Scratch(int size) => 4 * PaddedMatrix.Stride(size) * PaddedMatrix.Stride(size);

    /// <summary>
    /// The logarithm of a positive-definite A, whose eigenvalues lie within a = 1 / ‖A⁻¹‖ and b = ‖A‖. With s = √(ab), the Cayley
    /// transform Z = (A − sI)(A + sI)⁻¹ has its eigenvalues within ±ρ, and Chebyshev's series for the inverse hyperbolic tangent gives
    ///     log A = ln s · I + 4 Σ over odd k of (q^k / k) T_k(Z / ρ),     q = (1 − √(1 − ρ²)) / ρ.
    /// <paramref name="matrix"/> is destroyed.
    /// </summary>
    public static void Logarithm(Span<float> matrix, int size, Span<float> result, Span<float> scratch)
    {
        int stride = PaddedMatrix.Stride(size), area = stride * stride;
        Span<float> current = scratch[..area], previous = scratch.Slice(area, area);
        Span<float> next = scratch.Slice(2 * area, area), doubler = scratch.Slice(3 * area, area);
        matrix.CopyTo(current);
        float max = 1.01f * Norm(matrix);
        float min = PaddedMatrix.TryInvert(current, size) ? 0.99f / Norm(current) : 0;
        if (!(max < MaxCondition * min))
        {
            JacobiLogarithm.Compute(matrix, size, result);
            return;
        }

        // Z / ρ = (I − 2s (A + sI)⁻¹) / ρ
        float centre = MathF.Sqrt(max) * MathF.Sqrt(min), radius = (max - centre) / (max + centre);
        PaddedMatrix.AddToDiagonal(matrix, size, centre);
        PaddedMatrix.TryInvert(matrix, size);
        TensorPrimitives.Multiply(matrix, -2 * centre / radius, current);
        PaddedMatrix.AddToDiagonal(current, size, 1 / radius);

        // T_(k+2) = 2 T_2 T_k − T_(k−2), where 2 T_2 = 4 x² − 2 and T_(−1) = T_1.
        PaddedMatrix.TransposeTimes(current, stride, current, stride, size, doubler);
        TensorPrimitives.Multiply(doubler, 4, doubler);
        PaddedMatrix.AddToDiagonal(doubler, size, -2);
        current.CopyTo(previous);

        float q = radius / (1 + MathF.Sqrt(1 - (radius * radius))), power = 4 * q;
        TensorPrimitives.Multiply(current, power, result);
        for (int k = 3; power * q * q > Tolerance * k; k += 2)
        {
            power *= q * q;
            PaddedMatrix.TransposeTimes(doubler, stride, current, stride, size, next);
            AddTerm(Lanes.Of(next), Lanes.Of(previous), power / k, Lanes.Of(result));
            Span<float> newest = previous;
            previous = current;
            current = newest;
        }

        PaddedMatrix.AddToDiagonal(result, size, MathF.Log(centre));
    }

    /// <summary>exp(factor · A), by Taylor's series on a halved A, and squaring back.</summary>
    public static void Exponential(ReadOnlySpan<float> matrix, float factor, int size, Span<float> result, Span<float> scratch)
    {
        const int Terms = 9;
        int stride = PaddedMatrix.Stride(size), area = stride * stride;
        Span<float> small = scratch[..area], product = scratch.Slice(area, area);
        int halvings = Math.Clamp(MathF.ILogB((Math.Abs(factor) * Norm(matrix)) + 0.5f) + 1, 0, 30);
        TensorPrimitives.Multiply(matrix, MathF.ScaleB(factor, -halvings), small);
        result.Clear();
        PaddedMatrix.AddToDiagonal(result, size, 1);
        for (int k = Terms; k > 0; k--)
        {
            PaddedMatrix.TransposeTimes(small, stride, result, stride, size, product);
            TensorPrimitives.Divide(product, k, result);
            PaddedMatrix.AddToDiagonal(result, size, 1);
        }

        for (int i = 0; i < halvings; i++)
        {
            PaddedMatrix.TransposeTimes(result, stride, result, stride, size, product);
            product.CopyTo(result);
        }
    }

    /// <summary>Frobenius' norm, which no eigenvalue exceeds.</summary>
    private static float Norm(ReadOnlySpan<float> matrix) => TensorPrimitives.Norm(matrix);

    /// <summary>Turns the older term into the new one, and adds that to the sum.</summary>
    private static void AddTerm(ReadOnlySpan<Vector<float>> product, Span<Vector<float>> older, float weight, Span<Vector<float>> sum)
    {
        for (int i = 0; i < product.Length; i++)
        {
            Vector<float> term = product[i] - older[i];
            older[i] = term;
            sum[i] = Vector.MultiplyAddEstimate(term, new Vector<float>(weight), sum[i]);
        }
    }
}
