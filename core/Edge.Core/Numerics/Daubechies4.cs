using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Edge.Core.Numerics;

/// <summary>
/// The db4 wavelet, on one channel per lane: y[k] = Σ_j h[j] · x[(2k + 4 − j) mod n]. An odd length first repeats its last sample.
/// This is PyWavelets' "periodization" mode, which conserves energy.
/// </summary>
internal static class Daubechies4
{
    public const int MaxLevels = 12;
    private const int Taps = 8;

    private static ReadOnlySpan<float> LowPass =>
    [
        -0.010597401785f, 0.032883011667f, 0.030841381836f, -0.187034811719f,
        -0.027983769417f, 0.630880767930f, 0.714846570553f, 0.230377813309f,
    ];

    private static ReadOnlySpan<float> HighPass =>
    [
        -0.230377813309f, 0.714846570553f, -0.630880767930f, -0.027983769417f,
        0.187034811719f, 0.030841381836f, -0.032883011667f, -0.010597401785f,
    ];

    public static int Half(int length) => (length + 1) / 2;

    /// <summary>Vectors enough for a signal and one node at each level below it.</summary>
    public static int Workspace(int length, int levels) => (2 * length) + levels;

    /// <summary>Filters and halves <paramref name="signal"/> into the start of <paramref name="space"/>, and returns that part.</summary>
    public static Span<Vector<float>> Split(ReadOnlySpan<Vector<float>> signal, bool high, Span<Vector<float>> space)
    {
        ReadOnlySpan<float> h = high ? HighPass : LowPass;
        Span<Vector<float>> result = space[..Half(signal.Length)];

        // The first two outputs, and the last two or three, reach round the ends.
        int inner = Math.Max(0, (signal.Length - Taps + 1) / 2);
        for (int k = 0; k < Math.Min(2, result.Length); k++)
        {
            result[k] = Wrapped(signal, h, (2 * k) - 3);
        }

        for (int k = 2 + inner; k < result.Length; k++)
        {
            result[k] = Wrapped(signal, h, (2 * k) - 3);
        }

        if (inner > 0)
        {
            Convolve(signal[1..], h, result.Slice(2, inner));
        }

        return result;
    }

    /// <summary>
    /// The packet that covers [band, band + 1] · rate / 2^(levels + 1). Halving reverses a high band, so the path is band's Gray code.
    /// </summary>
    public static ReadOnlySpan<Vector<float>> Packet(ReadOnlySpan<Vector<float>> signal, int levels, int band, Span<Vector<float>> space)
    {
        int path = band ^ (band >> 1);
        for (int level = levels - 1; level >= 0; level--)
        {
            Span<Vector<float>> node = Split(signal, ((path >> level) & 1) == 1, space);
            space = space[node.Length..];
            signal = node;
        }

        return signal;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Convolve(ReadOnlySpan<Vector<float>> signal, ReadOnlySpan<float> h, Span<Vector<float>> result)
    {
        Vector<float> h0 = new(h[0]), h1 = new(h[1]), h2 = new(h[2]), h3 = new(h[3]);
        Vector<float> h4 = new(h[4]), h5 = new(h[5]), h6 = new(h[6]), h7 = new(h[7]);

        // The slice checks the bound once, so the loop needs none.
        ref Vector<float> x = ref MemoryMarshal.GetReference(signal[..((2 * result.Length) + Taps - 2)]);
        foreach (ref Vector<float> output in result)
        {
            Vector<float> even = x * h7, odd = Unsafe.Add(ref x, 1) * h6;
            even = Vector.MultiplyAddEstimate(Unsafe.Add(ref x, 2), h5, even);
            odd = Vector.MultiplyAddEstimate(Unsafe.Add(ref x, 3), h4, odd);
            even = Vector.MultiplyAddEstimate(Unsafe.Add(ref x, 4), h3, even);
            odd = Vector.MultiplyAddEstimate(Unsafe.Add(ref x, 5), h2, odd);
            even = Vector.MultiplyAddEstimate(Unsafe.Add(ref x, 6), h1, even);
            output = Vector.MultiplyAddEstimate(Unsafe.Add(ref x, 7), h0, odd) + even;
            x = ref Unsafe.Add(ref x, 2);
        }
    }

    private static Vector<float> Wrapped(ReadOnlySpan<Vector<float>> signal, ReadOnlySpan<float> h, int first)
    {
        int period = 2 * Half(signal.Length), index = first;
        while (index < 0)
        {
            index += period;
        }

        Vector<float> sum = Vector<float>.Zero;
        for (int j = Taps - 1; j >= 0; j--)
        {
            sum = Vector.MultiplyAddEstimate(signal[Math.Min(index, signal.Length - 1)], new Vector<float>(h[j]), sum);
            index = index + 1 == period ? 0 : index + 1;
        }

        return sum;
    }
}
