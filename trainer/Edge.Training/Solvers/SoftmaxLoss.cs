using System.Buffers;
using System.Numerics;
using Edge.Core.Numerics;

namespace Edge.Training.Solvers;

/// <summary>
/// Σ_i w_i (−ln softmax(W x_i + b)[y_i]) and its gradient, for parameters that are each class's weights followed by its bias.
/// The samples lie in tiles, feature by feature and one to a lane, so that no sum runs across lanes until the end.
/// </summary>
internal sealed class SoftmaxLoss : IDisposable
{
    // Vectors in a tile's row: enough independent sums to hide the latency of a multiply-add.
    private const int Width = 4;

    private readonly int _stride, _classes, _tiles;
    private readonly float[] _samples, _weights, _targets;
    private readonly Vector<float>[] _scores, _sums;

    public SoftmaxLoss(IReadOnlyList<ReadOnlyMemory<float>> rows, int[] labels, double[] weights, int classes)
    {
        int perTile = Width * Lanes.Count;
        _stride = rows[0].Length + 1;
        _classes = classes;
        _tiles = (rows.Count + perTile - 1) / perTile;
        _samples = ArrayPool<float>.Shared.Rent(_tiles * perTile * _stride);
        _weights = new float[_tiles * perTile];
        _targets = new float[_weights.Length * classes];
        _scores = new Vector<float>[classes * Width];
        _sums = new Vector<float>[Parameters];
        _samples.AsSpan((_tiles - 1) * perTile * _stride, perTile * _stride).Clear();
        for (int i = 0; i < rows.Count; i++)
        {
            (int tile, int lane) = Math.DivRem(i, perTile);
            int at = (tile * perTile * _stride) + lane;
            foreach (float value in rows[i].Span)
            {
                _samples[at] = value;
                at += perTile;
            }

            // The bias is the weight of a last feature that is always 1.
            _samples[at] = 1;
            _weights[i] = (float)weights[i];
            _targets[(((tile * classes) + labels[i]) * perTile) + lane] = 1;
        }
    }

    public int Parameters => _classes * _stride;

    /// <summary>Returns the loss, and adds its gradient.</summary>
    public double Evaluate(ReadOnlySpan<float> point, Span<float> gradient)
    {
        double loss = 0;
        Array.Clear(_sums);
        for (int tile = 0; tile < _tiles; tile++)
        {
            ReadOnlySpan<Vector<float>> samples = Lanes.Of(_samples.AsSpan()).Slice(tile * Width * _stride, Width * _stride);
            for (int k = 0; k < _classes; k++)
            {
                Score(samples, point.Slice(k * _stride, _stride), _scores.AsSpan(k * Width, Width));
            }

            for (int column = 0; column < Width; column++)
            {
                loss += ScoresToErrors(tile, column);
            }

            for (int k = 0; k < _classes; k++)
            {
                Accumulate(samples, _scores.AsSpan(k * Width, Width), _sums.AsSpan(k * _stride, _stride));
            }
        }

        for (int j = 0; j < _sums.Length; j++)
        {
            gradient[j] += Vector.Sum(_sums[j]);
        }

        return loss;
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(_samples);

    private static void Score(ReadOnlySpan<Vector<float>> samples, ReadOnlySpan<float> weights, Span<Vector<float>> scores)
    {
        Vector<float> a = default, b = default, c = default, d = default;
        foreach (float weight in weights)
        {
            var factor = new Vector<float>(weight);
            d = Vector.MultiplyAddEstimate(samples[3], factor, d);
            c = Vector.MultiplyAddEstimate(samples[2], factor, c);
            b = Vector.MultiplyAddEstimate(samples[1], factor, b);
            a = Vector.MultiplyAddEstimate(samples[0], factor, a);
            samples = samples[Width..];
        }

        (scores[0], scores[1], scores[2], scores[3]) = (a, b, c, d);
    }

    private static void Accumulate(ReadOnlySpan<Vector<float>> samples, ReadOnlySpan<Vector<float>> errors, Span<Vector<float>> sums)
    {
        (Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d) = (errors[0], errors[1], errors[2], errors[3]);
        foreach (ref Vector<float> sum in sums)
        {
            Vector<float> total = Vector.MultiplyAddEstimate(samples[3], d, sum);
            total = Vector.MultiplyAddEstimate(samples[2], c, total);
            total = Vector.MultiplyAddEstimate(samples[1], b, total);
            sum = Vector.MultiplyAddEstimate(samples[0], a, total);
            samples = samples[Width..];
        }
    }

    /// <summary>Replaces one vector of samples' scores by w (p − target), and returns their loss.</summary>
    private float ScoresToErrors(int tile, int column)
    {
        Span<Vector<float>> scores = _scores;
        ReadOnlySpan<Vector<float>> targets = Lanes.Of(_targets.AsSpan()).Slice(tile * scores.Length, scores.Length);
        Vector<float> weights = Lanes.Of(_weights.AsSpan())[(tile * Width) + column];
        Vector<float> largest = scores[column], total = default, own = default;
        for (int at = column; at < scores.Length; at += Width)
        {
            largest = Vector.MaxNative(largest, scores[at]);
        }

        for (int at = column; at < scores.Length; at += Width)
        {
            own += targets[at] * (scores[at] - largest);
            scores[at] = FastExp.Exp(scores[at] - largest);
            total += scores[at];
        }

        Vector<float> share = Vector<float>.One / total;
        for (int at = column; at < scores.Length; at += Width)
        {
            scores[at] = weights * ((scores[at] * share) - targets[at]);
        }

        return Vector.Dot(weights, Vector.Log(total) - own);
    }
}
