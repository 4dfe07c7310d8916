using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Steps;

internal static class SignalSamples
{
    /// <summary>About <paramref name="max"/> frames, from windows spread over the trials, each without its window's mean.</summary>
    public static ReadOnlyMemory<float>[] Centred(Table table, int[] rows, int max)
    {
        (int length, int columns) = table.Shape;
        return
        [
            .. table.Rows(rows.Evenly(Math.Max(1, max / length))).SelectMany(window =>
            {
                ReadOnlyMemory<float>[] frames = [.. Enumerable.Range(0, length).Select(t => window.Slice(t * columns, columns))];
                return Matrices.Centred(frames, Matrices.Mean(frames));
            }),
        ];
    }
}
