using System.Numerics.Tensors;
using Edge.Core.Memory;
using Edge.Core.Numerics;

namespace Edge.Core.Signal;

/// <summary>
/// Fills a hole of one or two frames by least-squares autoregressive interpolation (Janssen, Veldhuis and Vries 1986):
///     min over the missing x of  Σ_t (Σ_k a_k x[t − k])²
/// The filter a is fitted to the frames before the hole, for all channels together. It learns the hum too, through which a straight
/// line would miss by hundreds of microvolts.
/// </summary>
internal sealed class GapBridge(MemoryPlan memory)
{
    public const int MaxLength = 2;

    /// <summary>The frames before a hole that are read.</summary>
    public const int History = 128;

    /// <summary>The frames after a hole that are worth waiting for.</summary>
    public const int LookAhead = 6;

    private const int MaxOrder = 16;
    private const double Ridge = 1e-9;
    private const string Use = "gap bridging";

    private readonly double[] _steps = memory.Allocate<double>(Use, History);
    private readonly double[] _normal = memory.Allocate<double>(Use, MaxOrder * MaxOrder);
    private readonly double[] _weights = memory.Allocate<double>(Use, MaxOrder);
    private readonly double[] _filter = memory.Allocate<double>(Use, MaxOrder + 2);

    /// <summary>The hole has at least one frame on each side.</summary>
    public void Fill(FrameRing ring, long first, int length)
    {
        ReadOnlySpan<double> filter = FitFilter(ring, first);
        for (int c = 0; c < ring.Channels; c++)
        {
            Interpolate(ring, c, first, length, filter);
        }
    }

    private static void Interpolate(FrameRing ring, int channel, long first, int length, ReadOnlySpan<double> filter)
    {
        // The hole starts at the level before it, and the normal equations give each sample's correction.
        float level = ring[first - 1][channel];
        for (int i = 0; i < length; i++)
        {
            ring[first + i][channel] = level;
        }

        double aa = 0, ab = 0, bb = 0, ae = 0, be = 0;
        for (int lag = 0; lag < ring.Count - first; lag++)
        {
            double error = 0;
            for (int k = 0; k < filter.Length; k++)
            {
                error += filter[k] * ((double)ring[first + lag - k][channel] - level);
            }

            double a = Tap(filter, lag), b = Tap(filter, lag - 1);
            aa += a * a;
            ab += a * b;
            bb += b * b;
            ae += a * error;
            be += b * error;
        }

        if (length == 1)
        {
            ring[first][channel] -= (float)(ae / aa);
            return;
        }

        double determinant = (aa * bb) - (ab * ab);
        ring[first][channel] -= (float)(((bb * ae) - (ab * be)) / determinant);
        ring[first + 1][channel] -= (float)(((aa * be) - (ab * ae)) / determinant);
    }

    private static double Tap(ReadOnlySpan<double> filter, int lag) => lag >= 0 && lag < filter.Length ? filter[lag] : 0;

    /// <summary>The prediction-error filter. It is fitted to the steps between samples, which have no offset.</summary>
    private ReadOnlySpan<double> FitFilter(FrameRing ring, long end)
    {
        int count = (int)Math.Min(History, end - 1);
        int order = Math.Min(MaxOrder, count / 3);
        Span<double> steps = _steps.AsSpan(0, count);
        Span<double> normal = _normal.AsSpan(0, order * order);
        Span<double> weights = _weights.AsSpan(0, order);
        normal.Clear();
        weights.Clear();
        for (int c = 0; c < ring.Channels && order > 0; c++)
        {
            for (int t = 0; t < count; t++)
            {
                steps[t] = (double)ring[end - count + t][c] - ring[end - count + t - 1][c];
            }

            AddChannel(steps, normal, weights);
        }

        for (int i = 0; i < order; i++)
        {
            normal[(i * order) + i] += Ridge;
        }

        Cholesky.Factor(normal, order);
        Cholesky.Forward(normal, weights);
        Cholesky.Backward(normal, weights);

        // (1 − Σ w_k z^−k)(1 − z^−1)
        Span<double> filter = _filter.AsSpan(0, order + 2);
        filter.Clear();
        filter[0] = 1;
        filter[1] = -1;
        for (int k = 0; k < order; k++)
        {
            filter[k + 1] -= weights[k];
            filter[k + 2] += weights[k];
        }

        return filter;
    }

    /// <summary>Adds one channel's normal equations, scaled so that a loud channel counts no more than a quiet one.</summary>
    private static void AddChannel(ReadOnlySpan<double> steps, Span<double> normal, Span<double> right)
    {
        int order = right.Length, rows = steps.Length - order;
        double scale = 1 / (TensorPrimitives.SumOfSquares(steps) + 1e-12);
        for (int i = 0; i < order; i++)
        {
            ReadOnlySpan<double> lagged = steps.Slice(order - 1 - i, rows);
            right[i] += scale * TensorPrimitives.Dot(lagged, steps[order..]);
            for (int j = 0; j <= i; j++)
            {
                normal[(i * order) + j] += scale * TensorPrimitives.Dot(lagged, steps.Slice(order - 1 - j, rows));
            }
        }
    }
}
