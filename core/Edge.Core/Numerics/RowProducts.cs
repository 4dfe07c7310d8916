using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Edge.Core.Numerics;

/// <summary>Products over the rows of a signal, each with enough sums in registers to hide a multiply-add's latency.</summary>
internal static class RowProducts
{
    public const int MinRows = 8, DotsAtOnce = 4;

    /// <summary>The rows before the zeros that end a trial which is still going on.</summary>
    public static int Filled(ReadOnlySpan<float> table, int columns) => (table.LastIndexOfAnyExcept(0f) + columns) / columns;

    /// <summary>result[t] = Σ_j a[t · step + j] · b[j], over b's padded rows. With more of those than the step, it is a filter.</summary>
    /// <param name="a">The signal.</param>
    /// <param name="step">From one of its rows to the next.</param>
    /// <param name="b">The weights.</param>
    /// <param name="stride">Of the weights' rows, and the result's.</param>
    /// <param name="result">At least <see cref="MinRows"/> rows.</param>
    public static void Times(ReadOnlySpan<float> a, int step, ReadOnlySpan<float> b, int stride, Span<float> result)
    {
        int rows = result.Length / stride, inner = b.Length / stride;
        for (int next = 0; next < rows; next += MinRows)
        {
            // The last block overlaps the one before it, so there is no remainder. The slices check every bound once.
            int first = Math.Min(next, rows - MinRows);
            ref float left = ref MemoryMarshal.GetReference(a.Slice(first * step, ((MinRows - 1) * step) + inner));
            for (int column = 0; column < stride; column += Lanes.Count)
            {
                MultiplyBlock(ref left, (nuint)step, in b[column], (nuint)stride, inner, ref result[(first * stride) + column]);
            }
        }
    }

    /// <summary>result[k] = x · the start of row k. x is whole vectors, and the rows are a multiple of <see cref="DotsAtOnce"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dots(ReadOnlySpan<float> x, ReadOnlySpan<float> rows, Span<float> result)
    {
        int stride = rows.Length / result.Length;
        ref float left = ref MemoryMarshal.GetReference(x);
        for (int k = 0; k < result.Length; k += DotsAtOnce)
        {
            ref float r0 = ref MemoryMarshal.GetReference(rows.Slice(k * stride, x.Length));
            ref float r1 = ref MemoryMarshal.GetReference(rows.Slice((k + 1) * stride, x.Length));
            ref float r2 = ref MemoryMarshal.GetReference(rows.Slice((k + 2) * stride, x.Length));
            ref float r3 = ref MemoryMarshal.GetReference(rows.Slice((k + 3) * stride, x.Length));
            Vector<float> s0 = default, s1 = default, s2 = default, s3 = default;
            for (nuint at = 0; at < (nuint)x.Length; at += (nuint)Lanes.Count)
            {
                Vector<float> value = Vector.LoadUnsafe(ref left, at);
                s0 = Vector.MultiplyAddEstimate(value, Vector.LoadUnsafe(ref r0, at), s0);
                s1 = Vector.MultiplyAddEstimate(value, Vector.LoadUnsafe(ref r1, at), s1);
                s2 = Vector.MultiplyAddEstimate(value, Vector.LoadUnsafe(ref r2, at), s2);
                s3 = Vector.MultiplyAddEstimate(value, Vector.LoadUnsafe(ref r3, at), s3);
            }

            result[k] = Vector.Sum(s0);
            result[k + 1] = Vector.Sum(s1);
            result[k + 2] = Vector.Sum(s2);
            result[k + 3] = Vector.Sum(s3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyBlock(ref float a, nuint step, in float b, nuint stride, int inner, ref float result)
    {
        Vector<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
        nuint two = 2 * step, three = 3 * step;
        ref float low = ref a, high = ref Unsafe.Add(ref a, 4 * step);
        for (nuint at = 0, end = (nuint)inner * stride; at < end; at += stride)
        {
            Vector<float> weights = Vector.LoadUnsafe(in b, at);
            s0 = Vector.MultiplyAddEstimate(weights, new Vector<float>(low), s0);
            s1 = Vector.MultiplyAddEstimate(weights, new Vector<float>(Unsafe.Add(ref low, step)), s1);
            s2 = Vector.MultiplyAddEstimate(weights, new Vector<float>(Unsafe.Add(ref low, two)), s2);
            s3 = Vector.MultiplyAddEstimate(weights, new Vector<float>(Unsafe.Add(ref low, three)), s3);
            s4 = Vector.MultiplyAddEstimate(weights, new Vector<float>(high), s4);
            s5 = Vector.MultiplyAddEstimate(weights, new Vector<float>(Unsafe.Add(ref high, step)), s5);
            s6 = Vector.MultiplyAddEstimate(weights, new Vector<float>(Unsafe.Add(ref high, two)), s6);
            s7 = Vector.MultiplyAddEstimate(weights, new Vector<float>(Unsafe.Add(ref high, three)), s7);
            low = ref Unsafe.Add(ref low, 1);
            high = ref Unsafe.Add(ref high, 1);
        }

        s0.StoreUnsafe(ref result);
        s1.StoreUnsafe(ref result, stride);
        s2.StoreUnsafe(ref result, 2 * stride);
        s3.StoreUnsafe(ref result, 3 * stride);
        s4.StoreUnsafe(ref result, 4 * stride);
        s5.StoreUnsafe(ref result, 5 * stride);
        s6.StoreUnsafe(ref result, 6 * stride);
        s7.StoreUnsafe(ref result, 7 * stride);
    }
}
