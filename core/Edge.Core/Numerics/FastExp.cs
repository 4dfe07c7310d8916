using System.Numerics;
using System.Runtime.CompilerServices;

namespace Edge.Core.Numerics;

/// <summary>
/// The exponential of a kernel's inner loop. <see cref="Vector.Exp(Vector{float})"/> works in double precision, at half the width.
/// </summary>
internal static class FastExp
{
    public const float Log2E = 1.44269504f;

    // Adding 1.5 · 2²³ rounds to a whole number and leaves that number in the low bits.
    private const float Rounder = 12582912f;

    // Far enough from underflow that a product with a small coefficient is never denormal.
    private const float Floor = -80;

    /// <summary>2^x for x ≤ 127, to a relative 3e-7: 2^round(x) times a least-squares polynomial on [−½, ½].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> PowerOfTwo(Vector<float> x)
    {
        x = Vector.MaxNative(x, new Vector<float>(Floor));
        Vector<float> shifted = x + new Vector<float>(Rounder);
        Vector<float> f = x - (shifted - new Vector<float>(Rounder));
        Vector<float> p = Vector.MultiplyAddEstimate(new Vector<float>(0.00132186725f), f, new Vector<float>(0.00967169794f));
        p = Vector.MultiplyAddEstimate(p, f, new Vector<float>(0.0555089295f));
        p = Vector.MultiplyAddEstimate(p, f, new Vector<float>(0.24022238f));
        p = Vector.MultiplyAddEstimate(p, f, new Vector<float>(0.693146856f));
        p = Vector.MultiplyAddEstimate(p, f, Vector<float>.One);
        return Vector.AsVectorSingle(Vector.AsVectorInt32(p) + (Vector.AsVectorInt32(shifted) << 23));
    }

    /// <summary>e^x, saturating near the largest float.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Exp(Vector<float> x) => PowerOfTwo(Vector.MinNative(x * Log2E, new Vector<float>(126)));
}
