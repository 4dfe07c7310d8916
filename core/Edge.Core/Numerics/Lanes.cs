using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Edge.Core.Numerics;

/// <summary>Moves between tables of floats and vectors that hold one column (usually one channel) in each lane.</summary>
internal static class Lanes
{
    public static int Count => Vector<float>.Count;

    public static int RoundUp(int length) => (length + Count - 1) / Count * Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<float>> Of(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector<float>> Of(ReadOnlySpan<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    /// <summary>One vector per row, from column <paramref name="first"/> on. Lanes past the last column hold zero.</summary>
    public static void Gather(ReadOnlySpan<float> table, int columns, int first, Span<Vector<float>> rows)
    {
        int width = Math.Min(Count, columns - first);
        if (width == Count)
        {
            for (int row = 0; row < rows.Length; row++)
            {
                rows[row] = new Vector<float>(table[((row * columns) + first)..]);
            }

            return;
        }

        rows.Clear();
        Span<float> lanes = MemoryMarshal.Cast<Vector<float>, float>(rows);
        for (int row = 0; row < rows.Length; row++)
        {
            table.Slice((row * columns) + first, width).CopyTo(lanes[(row * Count)..]);
        }
    }

    /// <summary>Writes lane i to <c>table[first + i, column]</c>, for the rows that the table has.</summary>
    public static void Scatter(Vector<float> value, Span<float> table, int columns, int first, int column)
    {
        int width = Math.Min(Count, (table.Length / columns) - first);
        for (int lane = 0; lane < width; lane++)
        {
            table[((first + lane) * columns) + column] = value[lane];
        }
    }

    /// <summary>A copy of a table with each row padded with zeros to whole vectors.</summary>
    public static float[] PadRows(ReadOnlySpan<float> table, int columns)
    {
        int rows = table.Length / columns, stride = RoundUp(columns);
        float[] padded = new float[rows * stride];
        for (int row = 0; row < rows; row++)
        {
            table.Slice(row * columns, columns).CopyTo(padded.AsSpan(row * stride));
        }

        return padded;
    }

    /// <summary>result = Σ weights[i] · row i. The order of the sum is fixed, so every vector width gives the same bits.</summary>
    public static void Combine(ReadOnlySpan<float> weights, ReadOnlySpan<Vector<float>> rows, Span<Vector<float>> result)
    {
        for (int group = 0; group < result.Length; group++)
        {
            Vector<float> sum = Vector<float>.Zero;
            for (int i = 0, at = group; i < weights.Length; i++, at += result.Length)
            {
                sum = Vector.MultiplyAddEstimate(rows[at], new Vector<float>(weights[i]), sum);
            }

            result[group] = sum;
        }
    }

    public static Vector<float> Mean(ReadOnlySpan<Vector<float>> values)
    {
        Vector<float> sum = Vector<float>.Zero;
        foreach (Vector<float> value in values)
        {
            sum += value;
        }

        return sum / values.Length;
    }

    /// <summary>The mean of (x − centre)²: the variance about the mean, the power about zero.</summary>
    public static Vector<float> MeanSquare(ReadOnlySpan<Vector<float>> values, Vector<float> centre = default)
    {
        Vector<float> sum = Vector<float>.Zero;
        foreach (Vector<float> value in values)
        {
            sum += (value - centre) * (value - centre);
        }

        return sum / values.Length;
    }
}
