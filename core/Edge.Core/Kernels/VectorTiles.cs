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
/// <typeparam name="T"><see cref="float"/>, or <see cref="short"/> or <see cref="sbyte"/> codes. Each 32-bit lane packs the
/// codes of two or four registers, so that a shift or a mask unpacks one and no value has to cross lanes.</typeparam>
internal readonly struct VectorTiles<T>(int count, int features)
    where T : unmanaged
{
    private readonly AlignedArray<T> _values = new(Tile.RoundUp(count) * features);

    public long Bytes => (long)_values.Length * Unsafe.SizeOf<T>();

    public ref T this[int vector, int feature] =>
        ref _values.Span[(((vector / Tile.Width * features) + feature) * Tile.Width) + Place(vector)];

    private static int CodesPerLane => sizeof(int) / Unsafe.SizeOf<T>();

    /// <summary>A code is unpacked at the top of its lane, which multiplies it by the inverse of this.</summary>
    private static float CodeScale => 1f / (1 << (32 - (8 * Unsafe.SizeOf<T>())));

    public void Set(int vector, ReadOnlySpan<T> values)
    {
        Span<T> tile = _values.Span[((vector / Tile.Width * features * Tile.Width) + Place(vector))..];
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
            Vector<float> s0 = new(start / CodeScale), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
            foreach (float value in x)
            {
                Vector<float> factor = new(value);
                Accumulate(ref next, factor, ref s0, ref s1, ref s2, ref s3);
                Accumulate(ref Unsafe.Add(ref next, 4 * Vector<float>.Count), factor, ref s4, ref s5, ref s6, ref s7);
                next = ref Unsafe.Add(ref next, Tile.Width);
            }

            Store(dots, s0, s1, s2, s3, s4, s5, s6, s7);
        }
    }

    /// <summary>
    /// <see cref="Dots"/>, turned into an RBF's values. Memory sets the pace of the dot products and leaves the arithmetic units half idle,
    /// so each tile's exponentials are spread through the reading of the next.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rbf(ReadOnlySpan<float> x, float start, int first, Span<Vector<float>> values, in LoneRbf rbf)
    {
        x = x[..features];
        ref T next = ref MemoryMarshal.GetReference(_values.Span.Slice(first * features, values.Length * Vector<float>.Count * features));

        // A power of two, so that a mask finds the features at which a register is evaluated.
        int spacing = 1 << BitOperations.Log2((uint)features / Tile.Registers), evaluated = 0;
        for (int summed = 0; summed + Tile.Registers <= values.Length; summed += Tile.Registers)
        {
            Vector<float> s0 = new(start / CodeScale), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
            for (int feature = 0; feature < x.Length; feature++)
            {
                Vector<float> factor = new(x[feature]);
                Accumulate(ref next, factor, ref s0, ref s1, ref s2, ref s3);
                Accumulate(ref Unsafe.Add(ref next, 4 * Vector<float>.Count), factor, ref s4, ref s5, ref s6, ref s7);
                next = ref Unsafe.Add(ref next, Tile.Width);
                if ((feature & (spacing - 1)) == 0 && evaluated < summed)
                {
                    rbf.Evaluate(values, evaluated++);
                }
            }

            Store(values[summed..], s0, s1, s2, s3, s4, s5, s6, s7);
        }

        rbf.EvaluateFrom(values, evaluated);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(
        Span<Vector<float>> dots,
        Vector<float> s0, Vector<float> s1, Vector<float> s2, Vector<float> s3,
        Vector<float> s4, Vector<float> s5, Vector<float> s6, Vector<float> s7)
    {
        dots = dots[..Tile.Registers];
        dots[0] = s0 * CodeScale;
        dots[1] = s1 * CodeScale;
        dots[2] = s2 * CodeScale;
        dots[3] = s3 * CodeScale;
        dots[4] = s4 * CodeScale;
        dots[5] = s5 * CodeScale;
        dots[6] = s6 * CodeScale;
        dots[7] = s7 * CodeScale;
    }

    /// <summary>A vector's position in its tile's rows.</summary>
    private static int Place(int vector)
    {
        (int register, int lane) = Math.DivRem(vector % Tile.Width, Vector<float>.Count);
        (int pack, int part) = Math.DivRem(register, CodesPerLane);
        return (((pack * Vector<float>.Count) + lane) * CodesPerLane) + part;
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

        Vector<int> packed = Vector.LoadUnsafe(ref Unsafe.As<T, int>(ref source));
        if (typeof(T) == typeof(short))
        {
            Vector<int> next = Vector.LoadUnsafe(ref Unsafe.As<T, int>(ref source), (nuint)Vector<int>.Count), top = new(~0xFFFF);
            s0 = Add(packed << 16, factor, s0);
            s1 = Add(packed & top, factor, s1);
            s2 = Add(next << 16, factor, s2);
            s3 = Add(next & top, factor, s3);
            return;
        }

        Vector<int> topByte = new(~0xFFFFFF);
        s0 = Add(packed << 24, factor, s0);
        s1 = Add((packed << 16) & topByte, factor, s1);
        s2 = Add((packed << 8) & topByte, factor, s2);
        s3 = Add(packed & topByte, factor, s3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Add(Vector<int> codes, Vector<float> factor, Vector<float> sum) =>
        Vector.MultiplyAddEstimate(Vector.ConvertToSingle(codes), factor, sum);
}

internal static class Tile
{
    public const int Registers = 8;

    /// <summary>The vectors in one tile.</summary>
    public static int Width => Registers * Vector<float>.Count;

    public static int RoundUp(int count) => (count + Width - 1) / Width * Width;
}
