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
        for (int row = 0; row < Output.Rows; row++)
        {
            input.Slice(((rows.Start + row) * Input.Columns) + columns.Start, Output.Columns).CopyTo(output[(row * Output.Columns)..]);
        }
    }
}
