namespace Edge.Core.Numerics;

internal static class Softmax
{
    /// <summary>
    /// p_k = exp(s · x_k) / Σ exp(s · x_j), in place and without overflow. Scores that are not finite say nothing: all p are equal.
    /// </summary>
    /// <returns>ln Σ exp(s · x_j).</returns>
    public static float Apply(Span<float> values, float sharpness)
    {
        float largest = float.NegativeInfinity, sum = 0;
        foreach (float value in values)
        {
            largest = value > largest ? value : largest;
        }

        foreach (ref float value in values)
        {
            sum += value = MathF.Exp(sharpness * (value - largest));
        }

        foreach (ref float value in values)
        {
            value = float.IsFinite(sum) ? value / sum : 1f / values.Length;
        }

        return (sharpness * largest) + MathF.Log(sum);
    }

    /// <summary>Applies the softmax, and returns −ln p of one class.</summary>
    public static float Loss(Span<float> values, float sharpness, int label) => -(sharpness * values[label]) + Apply(values, sharpness);
}
