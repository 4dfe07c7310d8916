using System.Numerics.Tensors;

namespace Edge.Core.Numerics;

internal static class Softmax
{
    /// <summary>p_k = exp(s · x_k) / Σ exp(s · x_j), in place and without overflow. Scores that are not finite say nothing: all p are equal.</summary>
    public static void Apply(Span<float> values, float sharpness)
    {
        float largest = TensorPrimitives.Max(values), sum = 0;
        foreach (ref float value in values)
        {
            sum += value = MathF.Exp(sharpness * (value - largest));
        }

        foreach (ref float value in values)
        {
            value = float.IsFinite(sum) ? value / sum : 1f / values.Length;
        }
    }
}
