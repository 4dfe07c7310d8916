using System.Numerics;
using Edge.Core.Memory;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>
/// A filter across electrodes and time. It keeps every so many rows x, counted back from the last, and gives
///     y_t = Σ_d x_(t + d) W_d,     d = 0 … delays.
/// Rows of zeros at the input's end have not come yet, and stay zeros.
/// </summary>
internal sealed class DelayFilter : Stage
{
    public const string Id = "delay-filter";
    public const int MaxDelays = 64, MaxStep = 64;

    private readonly AlignedArray<float> _weights;
    private readonly int _step, _delays, _stride;

    /// <param name="input">Samples by channels.</param>
    /// <param name="step">From one kept row to the next.</param>
    /// <param name="weights">Each W_d in turn, channels by channels.</param>
    public DelayFilter(Shape input, int step, float[] weights)
        : base(input, input with { Rows = KeptRows(input.Rows, step) + 1 - (weights.Length / input.Columns / input.Columns) })
    {
        _step = step;
        _delays = KeptRows(input.Rows, step) - Output.Rows;
        _stride = PaddedMatrix.Stride(input.Columns);
        _weights = new AlignedArray<float>(weights.Length / input.Columns * _stride);
        PaddedMatrix.Pad(weights, input.Columns, _weights.Span, _stride);
    }

    public override string Name => Id;

    public override int Scratch => ((2 * Output.Rows) + _delays) * _stride;

    public override long ParameterBytes => sizeof(float) * _weights.Length;

    public override long Operations => (long)Output.Length * (_delays + 1) * Input.Columns;

    public static int KeptRows(int rows, int step) => ((rows - 1) / step) + 1;

    public static Stage Read(ModelReader reader, Shape input)
    {
        int step = reader.Int(1, MaxStep), delays = reader.Int(0, MaxDelays);
        ModelReader.Require(KeptRows(input.Rows, step) - delays >= RowProducts.MinRows, "a delay filter has too few rows");
        return new DelayFilter(input, step, reader.Floats((delays + 1L) * input.Columns * input.Columns));
    }

    public override void Write(ModelWriter writer)
    {
        float[] weights = new float[_weights.Length / _stride * Input.Columns];
        CopyRows(_weights.Span, _stride, weights);
        writer.Int(_step).Int(_delays).Array<float>(weights);
    }

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        int channels = Input.Columns, first = (Input.Rows - 1) % _step;
        int rows = ((RowProducts.Filled(input, channels) - first + _step - 1) / _step) - _delays;
        if (rows < RowProducts.MinRows)
        {
            output.Clear();
            return;
        }

        Span<float> padded = Next(ref scratch, rows * _stride), kept = scratch[..((rows + _delays) * channels)];
        CopyRows(input[(first * channels)..], _step * channels, kept);
        RowProducts.Times(kept, channels, _weights.Span, _stride, padded);
        CopyRows(padded, _stride, output[..(rows * channels)]);
        output[(rows * channels)..].Clear();
    }

    /// <summary>Fills a table with rows that lie so far apart in the source.</summary>
    private void CopyRows(ReadOnlySpan<float> source, int apart, Span<float> table)
    {
        int length = apart == Input.Columns ? table.Length : Input.Columns;
        for (int from = 0, to = 0; to < table.Length; from += apart, to += length)
        {
            if (length == Lanes.Count)
            {
                new Vector<float>(source[from..]).CopyTo(table[to..]);
            }
            else
            {
                source.Slice(from, length).CopyTo(table[to..]);
            }
        }
    }
}
