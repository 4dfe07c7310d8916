using System.Numerics.Tensors;
using Edge.Core.Memory;
using Edge.Core.Numerics;
using Edge.Core.Signal;

namespace Edge.Core.Quality;

/// <summary>
/// Takes the <see cref="Signature"/> of the last two seconds, or of the window if that is longer. It has its own filters, so that every
/// recipe is judged alike. The stretch is cut into blocks that count equally, so a passing artefact hardly changes the result.
/// </summary>
internal sealed class SignatureMeter
{
    private const int Blocks = 8;
    private const double MinBlockSeconds = 0.25;

    // At a low rate, a band's edges are kept below these shares of it.
    private const double MaxLowEdge = 0.3, MaxHighEdge = 0.45;

    // Keeps the logarithm of a silent input finite.
    private const float MinPower = 1e-18f;

    private readonly BiquadCascade[] _filters;
    private readonly double[] _filtered;
    private readonly float[] _rows, _products, _squares, _blocks, _signature;
    private readonly int _channels, _stride, _blockRows, _capacity, _length;
    private long _count;

    /// <param name="channels">How many.</param>
    /// <param name="rate">Their rows per second.</param>
    /// <param name="windowRows">The length of a window.</param>
    /// <param name="lateRows">How far in the past a window may end when it is cut.</param>
    /// <param name="memory">The plan.</param>
    public SignatureMeter(int channels, double rate, int windowRows, int lateRows, MemoryPlan memory)
    {
        _channels = channels;
        _stride = PaddedMatrix.Stride(channels);
        _length = Signature.Length(channels);
        _blockRows = Math.Max((int)Math.Ceiling(MinBlockSeconds * rate), windowRows / Blocks);
        _capacity = Blocks + (lateRows / _blockRows) + 1;
        _filters = [.. Enumerable.Range(0, Signature.Bands).Select(band => new BiquadCascade(BandPass(band, rate), channels, memory))];
        _filtered = memory.Allocate<double>(MemoryUse.Checks, Lanes.RoundUp(channels));
        _rows = memory.Allocate<float>(MemoryUse.Checks, _blockRows * _stride);
        _products = memory.Allocate<float>(MemoryUse.Checks, _stride * _stride);
        _squares = memory.Allocate<float>(MemoryUse.Checks, Signature.Bands * channels);
        _blocks = memory.Allocate<float>(MemoryUse.Checks, _capacity * _length);
        _signature = memory.Allocate<float>(MemoryUse.Checks, _length);
    }

    /// <summary>Takes the next row, padded to whole vectors.</summary>
    public void Add(ReadOnlySpan<double> row)
    {
        (long block, long into) = Math.DivRem(_count++, _blockRows);
        for (int band = 0; band < Signature.Bands; band++)
        {
            _filters[band].Process(row, _filtered);
            Span<float> squares = _squares.AsSpan(band * _channels, _channels);
            for (int c = 0; c < squares.Length; c++)
            {
                squares[c] += (float)(_filtered[c] * _filtered[c]);
            }

            if (band == Signature.Middle)
            {
                TensorPrimitives.ConvertTruncating<double, float>(_filtered.AsSpan(0, _channels), _rows.AsSpan((int)into * _stride));
            }
        }

        if (into == _blockRows - 1)
        {
            Close(At(block));
        }
    }

    /// <summary>Over the whole blocks before a row: each level's median, and each correlation's mean. Empty if there is none.</summary>
    public ReadOnlySpan<float> Before(long row)
    {
        long end = row / _blockRows;
        int count = (int)Math.Min(end, Blocks);
        if (count == 0)
        {
            return [];
        }

        Span<float> levels = stackalloc float[count];
        Span<int> starts = stackalloc int[count];
        Span<float> correlations = _signature.AsSpan(_squares.Length);
        correlations.Clear();
        for (int k = 0; k < count; k++)
        {
            starts[k] = (int)((end - 1 - k) % _capacity) * _length;
            TensorPrimitives.MultiplyAdd(At(end - 1 - k)[_squares.Length..], 1f / count, correlations, correlations);
        }

        for (int i = 0; i < _squares.Length; i++)
        {
            for (int k = 0; k < count; k++)
            {
                levels[k] = _blocks[starts[k] + i];
            }

            _signature[i] = Signature.Median(levels);
        }

        return _signature;
    }

    /// <summary>Forgets the past, as after a gap.</summary>
    public void Reset()
    {
        _count = 0;
        Array.Clear(_squares);
        foreach (BiquadCascade filter in _filters)
        {
            filter.Reset();
        }
    }

    private static Biquad[] BandPass(int band, double rate)
    {
        (double low, double high) = Signature.Edges(band);
        return [Biquad.HighPass(Math.Min(low, MaxLowEdge * rate), rate), Biquad.LowPass(Math.Min(high, MaxHighEdge * rate), rate)];
    }

    private Span<float> At(long block) => _blocks.AsSpan((int)(block % _capacity) * _length, _length);

    private void Close(Span<float> block)
    {
        for (int i = 0; i < _squares.Length; i++)
        {
            block[i] = MathF.Log((_squares[i] / _blockRows) + MinPower) / 2;
        }

        PaddedMatrix.TransposeTimes(_rows, _stride, _rows, _stride, _blockRows, _products);
        Span<float> scales = stackalloc float[_channels];
        int at = _squares.Length;
        for (int i = 0; i < _channels; i++)
        {
            scales[i] = 1 / MathF.Sqrt(_products[(i * _stride) + i] + MinPower);
            for (int j = 0; j < i; j++)
            {
                block[at++] = _products[(i * _stride) + j] * scales[i] * scales[j];
            }
        }

        Array.Clear(_squares);
    }
}
