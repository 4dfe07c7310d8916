namespace Edge.Core.Numerics;

internal static class CubicSpline
{
    /// <summary>
    /// The natural cubic spline through (x, y), at 0, 1, 2…. Needs two knots, rising, and a workspace twice their number.
    /// </summary>
    public static void Sample(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> samples, Span<double> workspace)
    {
        // h[i−1] m[i−1] + 2 (h[i−1] + h[i]) m[i] + h[i] m[i+1] = 6 (slope[i] − slope[i−1]), by Thomas' algorithm.
        int last = x.Length - 1;
        Span<double> curvature = workspace[..x.Length], factor = workspace.Slice(x.Length, x.Length);
        curvature[0] = factor[0] = curvature[last] = 0;
        for (int i = 1; i < last; i++)
        {
            double before = x[i] - x[i - 1], after = x[i + 1] - x[i], pivot = 1 / ((2 * (before + after)) - (before * factor[i - 1]));
            factor[i] = after * pivot;
            curvature[i] = ((6 * (((y[i + 1] - y[i]) / after) - ((y[i] - y[i - 1]) / before))) - (before * curvature[i - 1])) * pivot;
        }

        for (int i = last - 1; i > 0; i--)
        {
            curvature[i] -= factor[i] * curvature[i + 1];
        }

        for (int i = 0, t = 0; i < last; i++)
        {
            double h = x[i + 1] - x[i], square = curvature[i] / 2, cube = (curvature[i + 1] - curvature[i]) / (6 * h);
            double slope = ((y[i + 1] - y[i]) / h) - (h * (square + (h * cube)));
            for (int end = i == last - 1 ? samples.Length : Math.Min(samples.Length, (int)x[i + 1]); t < end; t++)
            {
                double d = t - x[i];
                samples[t] = y[i] + (d * (slope + (d * (square + (d * cube)))));
            }
        }
    }
}
