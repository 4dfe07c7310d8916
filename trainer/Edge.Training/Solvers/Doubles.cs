using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Edge.Training.Solvers;

/// <summary>The dual solvers keep kernel rows in single precision and gradients in double.</summary>
internal static class Doubles
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Of(double[] values) => MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());

    /// <summary>target += factor · row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double[] target, ReadOnlySpan<float> row, double factor)
    {
        Span<Vector<double>> sums = Of(target);
        ReadOnlySpan<Vector<float>> values = MemoryMarshal.Cast<float, Vector<float>>(row);
        for (int i = 0; i < values.Length; i++)
        {
            sums[2 * i] += Vector.WidenLower(values[i]) * factor;
            sums[(2 * i) + 1] += Vector.WidenUpper(values[i]) * factor;
        }
    }
}

/// <summary>The largest of a stream of vectors, and its position. Ties go to the first.</summary>
internal struct ArgMax()
{
    private Vector<double> _best = new(double.NegativeInfinity);
    private Vector<long> _bestAt, _at = Vector<long>.Indices;

    /// <summary>The position is −1 if every value was −∞ or NaN.</summary>
    public readonly (int Index, double Value) Result
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Reduce(_best, _bestAt);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector<double> values)
    {
        Vector<long> better = Vector.GreaterThan(values, _best);
        _best = Vector.MaxNative(values, _best);
        _bestAt = Vector.ConditionalSelect(better, _at, _bestAt);
        _at += new Vector<long>(Vector<double>.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Index, double Value) Reduce(Vector<double> best, Vector<long> at)
    {
        (int Index, double Value) result = (-1, double.NegativeInfinity);
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            if (best[lane] > result.Value || (best[lane] == result.Value && at[lane] < result.Index))
            {
                result = ((int)at[lane], best[lane]);
            }
        }

        return result;
    }
}
