using System.Numerics.Tensors;
using Edge.Core.Features;
using Edge.Core.Memory;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Windows;

/// <summary>Which bands are re-centred on the running signal.</summary>
/// <param name="Seconds">How far back the running mean reaches.</param>
/// <param name="FirstBand">This band and all after it.</param>
internal sealed record RecentreRule(double Seconds, int FirstBand);

/// <summary>
/// Whitens sliding windows by their own recent past, which reads no label and takes out what differs between people and days
/// (Zanini et al. 2018). For each band, with C the window's covariance and n the windows so far:
///     L ← L + max(1 / n, hop / seconds) · (log C − L),     X ← X exp(−L / 2)
/// </summary>
internal sealed class Recentring
{
    private const string Use = "re-centring";

    private readonly FrontEnd _frontEnd;
    private readonly RecentreRule _rule;
    private readonly Crop[] _bands;
    private readonly Covariance _covariance;
    private readonly float[] _meanLogs, _scratch;
    private readonly int _size, _stride, _area;
    private long _count;

    public Recentring(FrontEnd frontEnd, RecentreRule rule, MemoryPlan memory)
    {
        _frontEnd = frontEnd;
        _rule = rule;
        _size = frontEnd.Channels.Length;
        _stride = PaddedMatrix.Stride(_size);
        _area = _stride * _stride;
        _bands =
        [
            .. Enumerable.Range(rule.FirstBand, frontEnd.Bands.Length - rule.FirstBand)
                .Select(band => new Crop(frontEnd.Window, (0, frontEnd.Length), (band * _size, (band + 1) * _size))),
        ];
        _covariance = new Covariance(new Shape(frontEnd.Length, _size), []);
        _meanLogs = memory.Allocate<float>(Use, _bands.Length * _area);
        _scratch = memory.Allocate<float>(
            Use, _covariance.Input.Length + (2 * _area) + Math.Max(_covariance.Scratch, MatrixFunctions.Scratch(_size)));
    }

    /// <param name="window">Whitened in place.</param>
    /// <param name="learn">False for a window with a detached electrode, which must not enter the mean.</param>
    public void Apply(Span<float> window, bool learn)
    {
        Span<float> scratch = _scratch;
        Span<float> signal = Stage.Next(ref scratch, _covariance.Input.Length);
        Span<float> first = Stage.Next(ref scratch, _area), second = Stage.Next(ref scratch, _area);
        _count += learn ? 1 : 0;
        float share = (float)Math.Clamp(_frontEnd.Hop / _frontEnd.Rate / _rule.Seconds, 1.0 / Math.Max(1, _count), 1);
        for (int b = 0; b < _bands.Length; b++)
        {
            Span<float> meanLog = _meanLogs.AsSpan(b * _area, _area);
            _bands[b].Apply(window, signal, scratch);
            if (learn)
            {
                _covariance.Apply(signal, second[..(_size * _size)], scratch);
                PaddedMatrix.Pad(second[..(_size * _size)], _size, first, _stride);
                MatrixFunctions.Logarithm(first, _size, second, scratch);
                if (float.IsFinite(TensorPrimitives.Sum(second)))
                {
                    TensorPrimitives.Subtract(second, meanLog, second);
                    TensorPrimitives.MultiplyAdd(second, share, meanLog, meanLog);
                }
            }

            MatrixFunctions.Exponential(meanLog, -0.5f, _size, first, scratch);
            Whiten(signal, first, window[((_rule.FirstBand + b) * _size)..], second[.._stride]);
        }
    }

    private void Whiten(ReadOnlySpan<float> signal, ReadOnlySpan<float> whitener, Span<float> window, Span<float> row)
    {
        int columns = _frontEnd.Window.Columns;
        for (int t = 0; t < _frontEnd.Length; t++)
        {
            Lanes.Combine(signal.Slice(t * _size, _size), Lanes.Of(whitener), Lanes.Of(row));
            row[.._size].CopyTo(window[(t * columns)..]);
        }
    }
}
