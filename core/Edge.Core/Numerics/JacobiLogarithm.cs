using System.Numerics;

namespace Edge.Core.Numerics;

/// <summary>
/// The logarithm of a symmetric positive-definite matrix, by Hestenes' one-sided Jacobi method. Plane rotations make the rows of
/// M = V Λ Vᵀ orthogonal, which leaves r_i = λ_i v_iᵀ, and so log M = Σ ln‖r_i‖ · r_iᵀ r_i / ‖r_i‖². Each rotation is a few vector
/// operations, and small eigenvalues keep their precision.
/// </summary>
internal static class JacobiLogarithm
{
    private const int MaxSweeps = 20;
    private const float Orthogonal = 1e-12f;

    // Convergence is quadratic: after a sweep whose cosines were all this small, the next would change nothing.
    private const float NearlyOrthogonal = 1e-6f;

    /// <summary>Both are a <see cref="PaddedMatrix"/>. <paramref name="matrix"/> is destroyed.</summary>
    public static void Compute(Span<float> matrix, int size, Span<float> logarithm)
    {
        int stride = PaddedMatrix.Stride(size), width = stride / Lanes.Count;
        Span<Vector<float>> rows = Lanes.Of(matrix), result = Lanes.Of(logarithm);
        Span<float> norms = logarithm[..size];
        bool converged = false;
        for (int sweep = 0; sweep < MaxSweeps && !converged; sweep++)
        {
            converged = Sweep(rows, width, norms);
        }

        logarithm.Clear();
        for (int i = 0; i < size; i++)
        {
            Span<Vector<float>> row = rows.Slice(i * width, width);
            float norm = MathF.Max(Dot(row, row), 1e-30f), weight = 0.5f * MathF.Log(norm) / norm;
            for (int j = 0; j < size; j++)
            {
                float factor = weight * matrix[(i * stride) + j];
                for (int k = 0; k < row.Length; k++)
                {
                    result[(j * width) + k] += row[k] * factor;
                }
            }
        }
    }

    /// <summary>Rotates every pair of rows once, and says whether that was the last sweep needed.</summary>
    private static bool Sweep(Span<Vector<float>> rows, int width, Span<float> norms)
    {
        int size = norms.Length;
        for (int i = 0; i < size; i++)
        {
            norms[i] = Dot(rows.Slice(i * width, width), rows.Slice(i * width, width));
        }

        // Pairs with one index sum share no row, so the processor overlaps their square roots.
        bool converged = true;
        for (int sum = 1; sum <= (2 * size) - 3; sum++)
        {
            for (int i = Math.Max(0, sum - size + 1), j = sum - i; i < j; i++, j--)
            {
                Span<Vector<float>> p = rows.Slice(i * width, width), q = rows.Slice(j * width, width);
                float product = Dot(p, q), cosineSquared = product / norms[i] * (product / norms[j]);
                if (!(cosineSquared > Orthogonal))
                {
                    continue;
                }

                converged &= cosineSquared < NearlyOrthogonal;
                float zeta = (norms[j] - norms[i]) / (2 * product);
                float tangent = MathF.CopySign(1, zeta) / (MathF.Abs(zeta) + MathF.Sqrt(1 + (zeta * zeta)));
                float cosine = 1 / MathF.Sqrt(1 + (tangent * tangent)), sine = cosine * tangent;
                for (int k = 0; k < p.Length; k++)
                {
                    (p[k], q[k]) = ((p[k] * cosine) - (q[k] * sine), (p[k] * sine) + (q[k] * cosine));
                }

                norms[i] = MathF.Abs(norms[i] - (tangent * product));
                norms[j] = MathF.Abs(norms[j] + (tangent * product));
            }
        }

        return converged;
    }

    private static float Dot(ReadOnlySpan<Vector<float>> x, ReadOnlySpan<Vector<float>> y)
    {
        Vector<float> sum = x[0] * y[0];
        for (int k = 1; k < x.Length; k++)
        {
            sum += x[k] * y[k];
        }

        return Vector.Sum(sum);
    }
}
