using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Edge.Core.Numerics;

/// <summary>
/// Small row-major matrices whose rows are padded with zeros to a stride, and square ones to stride × stride, so that no loop has a
/// remainder. Each sum is taken in one fixed order, so every vector width gives the same bits.
/// </summary>
internal static class PaddedMatrix
{
    // Eight sums in registers hide a multiply-add's latency.
    private const int Block = 8;

    public static int Stride(int columns) => Lanes.RoundUp((columns + Block - 1) / Block * Block);

    /// <summary>Copies a table into rows of a stride, and clears the rest.</summary>
    public static void Pad(ReadOnlySpan<float> table, int columns, Span<float> padded, int stride)
    {
        if (columns == stride)
        {
            table.CopyTo(padded);
            padded[table.Length..].Clear();
            return;
        }

        padded.Clear();
        for (int row = 0; row * columns < table.Length; row++)
        {
            table.Slice(row * columns, columns).CopyTo(padded[(row * stride)..]);
        }
    }

    /// <summary>Subtracts each column's mean.</summary>
    public static void Centre(Span<float> table, int stride)
    {
        Span<Vector<float>> vectors = Lanes.Of(table);
        int width = stride / Lanes.Count;
        for (int group = 0; group < width; group++)
        {
            Vector<float> mean = Vector<float>.Zero;
            for (int at = group; at < vectors.Length; at += width)
            {
                mean += vectors[at];
            }

            mean /= vectors.Length / width;
            for (int at = group; at < vectors.Length; at += width)
            {
                vectors[at] -= mean;
            }
        }
    }

    /// <summary>result = Aᵀ B over the first so many rows of both. It has A's stride in rows, and B's in columns.</summary>
    public static void TransposeTimes(ReadOnlySpan<float> a, int aStride, ReadOnlySpan<float> b, int bStride, int rows, Span<float> result)
    {
        // The slices check every bound once, so the loops need none.
        ref float left = ref MemoryMarshal.GetReference(a[..(rows * aStride)]);
        ref float right = ref MemoryMarshal.GetReference(b[..(rows * bStride)]);
        ref float product = ref MemoryMarshal.GetReference(result[..(aStride * bStride)]);
        for (int i = 0; i < aStride; i += Block)
        {
            for (int j = 0; j < bStride; j += Lanes.Count)
            {
                MultiplyBlock(
                    ref Unsafe.Add(ref left, i), (nuint)aStride, ref Unsafe.Add(ref right, j), (nuint)bStride, rows,
                    ref Unsafe.Add(ref product, (i * bStride) + j));
            }
        }
    }

    /// <summary>Inverts a positive-definite matrix in place, by Gauss–Jordan elimination. False if it proves not to be one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryInvert(Span<float> matrix, int size)
    {
        int stride = Stride(size), width = stride / Lanes.Count;
        Span<Vector<float>> rows = Lanes.Of(matrix[..(size * stride)]);
        for (int k = 0; k < size; k++)
        {
            float pivot = matrix[(k * stride) + k];
            if (!(pivot > 0))
            {
                return false;
            }

            // Column k holds every row's factor, so its vector goes last.
            int home = k / Lanes.Count;
            for (int step = 1; step <= width; step++)
            {
                int group = home + step < width ? home + step : home + step - width;
                Vector<float> isK = Vector.AsVectorSingle(Vector.Equals(Vector<int>.Indices, new Vector<int>(k - (group * Lanes.Count))));
                Vector<float> scaled = Vector.ConditionalSelect(isK, Vector<float>.One, rows[(k * width) + group]) * (1 / pivot);
                for (int i = 0; i < size; i++)
                {
                    ref Vector<float> row = ref rows[(i * width) + group];
                    row = Vector.MultiplyAddEstimate(scaled, new Vector<float>(-matrix[(i * stride) + k]), Vector.AndNot(row, isK));
                }

                rows[(k * width) + group] = scaled;
            }
        }

        return true;
    }

    public static void AddToDiagonal(Span<float> matrix, int size, float value)
    {
        int step = Stride(size) + 1;
        for (int i = 0; i < size; i++)
        {
            matrix[i * step] += value;
        }
    }

    public static float Trace(ReadOnlySpan<float> matrix, int size)
    {
        float trace = 0;
        int step = Stride(size) + 1;
        for (int i = 0; i < size; i++)
        {
            trace += matrix[i * step];
        }

        return trace;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyBlock(ref float a, nuint aStride, ref float b, nuint bStride, int rows, ref float result)
    {
        Vector<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
        for (nuint row = 0; row < (nuint)rows; row++)
        {
            Vector<float> x = Vector.LoadUnsafe(ref b, row * bStride);
            ref float factors = ref Unsafe.Add(ref a, row * aStride);
            s0 = Vector.MultiplyAddEstimate(x, new Vector<float>(factors), s0);
            s1 = Vector.MultiplyAddEstimate(x, new Vector<float>(Unsafe.Add(ref factors, 1)), s1);
            s2 = Vector.MultiplyAddEstimate(x, new Vector<float>(Unsafe.Add(ref factors, 2)), s2);
            s3 = Vector.MultiplyAddEstimate(x, new Vector<float>(Unsafe.Add(ref factors, 3)), s3);
            s4 = Vector.MultiplyAddEstimate(x, new Vector<float>(Unsafe.Add(ref factors, 4)), s4);
            s5 = Vector.MultiplyAddEstimate(x, new Vector<float>(Unsafe.Add(ref factors, 5)), s5);
            s6 = Vector.MultiplyAddEstimate(x, new Vector<float>(Unsafe.Add(ref factors, 6)), s6);
            s7 = Vector.MultiplyAddEstimate(x, new Vector<float>(Unsafe.Add(ref factors, 7)), s7);
        }

        s0.StoreUnsafe(ref result);
        s1.StoreUnsafe(ref result, bStride);
        s2.StoreUnsafe(ref result, 2 * bStride);
        s3.StoreUnsafe(ref result, 3 * bStride);
        s4.StoreUnsafe(ref result, 4 * bStride);
        s5.StoreUnsafe(ref result, 5 * bStride);
        s6.StoreUnsafe(ref result, 6 * bStride);
        s7.StoreUnsafe(ref result, 7 * bStride);
    }
}
