using System.Numerics;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>A rectangle of the input: one band of a filter bank, a stretch of an epoch, a group of features.</summary>
internal sealed class Crop(Shape input, (int Start, int End) rows, (int Start, int End) columns)
    : Stage(input, new Shape(rows.End - rows.Start, columns.End - columns.Start))
{
    public const string Id = "crop";

    public override string Name => Id;

    public override long Operations => Output.Length;

    public static Stage Read(ModelReader reader, Shape input) => new Crop(input, reader.Range(input.Rows), reader.Range(input.Columns));

    public override void Write(ModelWriter writer) => writer.Range(rows).Range(columns);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        input = input[((rows.Start * Input.Columns) + columns.Start)..];
        if (Output.Columns % Lanes.Count == 0)
        {
            CopyVectors(input, Lanes.Of(output));
            return;
        }

        for (int row = 0; row < Output.Rows; row++)
        {
            input.Slice(row * Input.Columns, Output.Columns).CopyTo(output[(row * Output.Columns)..]);
        }
    }

    // A band of eight channels is one or two vectors a row, for which a call to copy costs more than the copy.
    private void CopyVectors(ReadOnlySpan<float> input, Span<Vector<float>> output)
    {
        int width = Output.Columns / Lanes.Count, stride = Input.Columns;
        for (int group = 0; group < width; group++)
        {
            int from = group * Lanes.Count;
            for (int to = group; to < output.Length; to += width)
            {
                output[to] = new Vector<float>(input[from..]);
                from += stride;
            }
        }
    }
}
