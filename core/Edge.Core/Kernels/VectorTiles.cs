using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Edge.Core.Memory;

namespace Edge.Core.Kernels;

/// <summary>
/// Many vectors, laid out so that their dot products with one input are a single forward read of memory. A tile holds eight registers'
/// worth of vectors, feature by feature: eight sums stay in registers, enough to hide a multiply-add's latency, and none needs a sum across
/// lanes. On a Cortex-A53 a tile's row is two cache lines, and only the input has to stay in its 32 KB L1.
/// </summary>
/// <typeparam name="T"><see cref="float"/>, or <see cref="short"/> or <see cref="sbyte"/> codes that are widened as they are
/// read.</typeparam>
internal readonly struct VectorTiles<T>(int count, int features)
    where T : unmanaged
{
    private readonly AlignedArray<T> _values = new(Tile.RoundUp(count) * features);

    public long Bytes => (long)_values.Length * Unsafe.SizeOf<T>();

    public ref T this[int vector, int feature] =>
        ref _values.Span[(((vector / Tile.Width * features) + feature) * Tile.Width) + (vector % Tile.Width)];

    public void Set(int vector, ReadOnlySpan<T> values)
    {
        Span<T> tile = _values.Span[((vector / Tile.Width * features * Tile.Width) + (vector % Tile.Width))..];
        for (int feature = 0; feature < values.Length; feature++)
        {
            tile[feature * Tile.Width] = values[feature];
        }
    }

    /// <summary>start + x·s for whole tiles, from the tile that begins at vector <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Dots(ReadOnlySpan<float> x, float start, int first, Span<Vector<float>> dots)
    {
        // The slices check every bound once, so the loops need none.
        x = x[..features];
        ref T next = ref MemoryMarshal.GetReference(_values.Span.Slice(first * features, dots.Length * Vector<float>.Count * features));
        for (; dots.Length >= Tile.Registers; dots = dots[Tile.Registers..])
        {
            Vector<float> s0 = new(start), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
            foreach (float value in x)
            {
                Vector<float> factor = new(value);
                Accumulate(ref next, factor, ref s0, ref s1, ref s2, ref s3);
                Accumulate(ref Unsafe.Add(ref next, 4 * Vector<float>.Count), factor, ref s4, ref s5, ref s6, ref s7);
                next = ref Unsafe.Add(ref next, Tile.Width);
            }

            (dots[0], dots[1], dots[2], dots[3], dots[4], dots[5], dots[6], dots[7]) = (s0, s1, s2, s3, s4, s5, s6, s7);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        ref T source, Vector<float> factor, ref Vector<float> s0, ref Vector<float> s1, ref Vector<float> s2, ref Vector<float> s3)
    {
        if (typeof(T) == typeof(float))
        {
            ref float values = ref Unsafe.As<T, float>(ref source);
            s0 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref values), factor, s0);
            s1 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref values, (nuint)Vector<float>.Count), factor, s1);
            s2 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref values, (nuint)(2 * Vector<float>.Count)), factor, s2);
            s3 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref values, (nuint)(3 * Vector<float>.Count)), factor, s3);
            return;
        }

        Vector<short> low, high;
        if (typeof(T) == typeof(short))
        {
            low = Vector.LoadUnsafe(ref Unsafe.As<T, short>(ref source));
            high = Vector.LoadUnsafe(ref Unsafe.As<T, short>(ref source), (nuint)Vector<short>.Count);
        }
        else
        {
            Vector<sbyte> codes = Vector.LoadUnsafe(ref Unsafe.As<T, sbyte>(ref source));
            (low, high) = (Vector.WidenLower(codes), Vector.WidenUpper(codes));
        }

        s0 = Vector.MultiplyAddEstimate(Vector.ConvertToSingle(Vector.WidenLower(low)), factor, s0);
        s1 = Vector.MultiplyAddEstimate(Vector.ConvertToSingle(Vector.WidenUpper(low)), factor, s1);
        s2 = Vector.MultiplyAddEstimate(Vector.ConvertToSingle(Vector.WidenLower(high)), factor, s2);
        s3 = Vector.MultiplyAddEstimate(Vector.ConvertToSingle(Vector.WidenUpper(high)), factor, s3);
    }
}

internal static class Tile
{
    public const int Registers = 8;

    /// <summary>The vectors in one tile.</summary>
    public static int Width => Registers * Vector<float>.Count;

    public static int RoundUp(int count) => (count + Width - 1) / Width * Width;
}
