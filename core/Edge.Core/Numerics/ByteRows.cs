using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Edge.Core.Memory;

namespace Edge.Core.Numerics;

/// <summary>
/// Rows of whole numbers from −127 to 127, in a quarter of the memory of floats. Four rows share each word, as
///     b₀ + 2⁸ b₁ + 2¹⁶ b₂ + 2²⁴ b₃.
/// A shift brings any of them to the top, and what the lower ones then add is taken out of the finished sums.
/// </summary>
internal sealed class ByteRows(int count, int length)
{
    /// <summary>Eight sums in registers hide a multiply-add's latency.</summary>
    public const int Block = 8;

    private const int PerWord = 4;
    private readonly AlignedArray<int> _words = new((count + Block - 1) / Block * Block / PerWord * length);

    public long Bytes => sizeof(int) * (long)_words.Length;

    /// <summary>Fills a row that is still empty.</summary>
    public void Set(int row, ReadOnlySpan<float> levels)
    {
        Span<int> words = _words.Span.Slice(row / PerWord * length, length);
        for (int at = 0; at < length; at++)
        {
            words[at] += (int)levels[at] << (8 * (row % PerWord));
        }
    }

    /// <summary>result[k] = x · the start of row k. x is whole vectors, and the result has room for whole blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Dots(ReadOnlySpan<float> x, Span<float> result)
    {
        ref float left = ref MemoryMarshal.GetReference(x);
        for (int k = 0; k < count; k += Block)
        {
            ref int first = ref MemoryMarshal.GetReference(_words.Span.Slice(k / PerWord * length, x.Length));
            ref int second = ref MemoryMarshal.GetReference(_words.Span.Slice(((k / PerWord) + 1) * length, x.Length));
            Vector<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
            for (nuint at = 0; at < (nuint)x.Length; at += (nuint)Lanes.Count)
            {
                Vector<float> value = Vector.LoadUnsafe(ref left, at);
                Vector<int> low = Vector.LoadUnsafe(ref first, at), high = Vector.LoadUnsafe(ref second, at);
                s0 = Vector.MultiplyAddEstimate(value, Vector.ConvertToSingle(low << 24), s0);
                s1 = Vector.MultiplyAddEstimate(value, Vector.ConvertToSingle(low << 16), s1);
                s2 = Vector.MultiplyAddEstimate(value, Vector.ConvertToSingle(low << 8), s2);
                s3 = Vector.MultiplyAddEstimate(value, Vector.ConvertToSingle(low), s3);
                s4 = Vector.MultiplyAddEstimate(value, Vector.ConvertToSingle(high << 24), s4);
                s5 = Vector.MultiplyAddEstimate(value, Vector.ConvertToSingle(high << 16), s5);
                s6 = Vector.MultiplyAddEstimate(value, Vector.ConvertToSingle(high << 8), s6);
                s7 = Vector.MultiplyAddEstimate(value, Vector.ConvertToSingle(high), s7);
            }

            Separate(Vector.Sum(s0), Vector.Sum(s1), Vector.Sum(s2), Vector.Sum(s3), result[k..]);
            Separate(Vector.Sum(s4), Vector.Sum(s5), Vector.Sum(s6), Vector.Sum(s7), result[(k + PerWord)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Separate(float s0, float s1, float s2, float s3, Span<float> sums)
    {
        const float Top = 1f / (1 << 24), Below = 1f / (1 << 8);
        sums[0] = Top * s0;
        sums[1] = Top * (s1 - (Below * s0));
        sums[2] = Top * (s2 - (Below * s1));
        sums[3] = Top * (s3 - (Below * s2));
    }
}
