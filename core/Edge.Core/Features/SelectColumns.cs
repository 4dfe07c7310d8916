using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>Some columns of the input, in a given order: the electrodes that are left, or those that were chosen.</summary>
internal sealed class SelectColumns(Shape input, int[] columns) : Stage(input, input with { Columns = columns.Length })
{
    public const string Id = "select";

    public override string Name => Id;

    public override long ParameterBytes => sizeof(int) * columns.Length;

    public override long Operations => Output.Length;

    public static Stage Read(ModelReader reader, Shape input)
    {
        int[] columns = reader.Array<int>(1, input.Columns).ToArray();
        ModelReader.Require(Array.TrueForAll(columns, column => column >= 0 && column < input.Columns), "it selects a missing column");
        return new SelectColumns(input, columns);
    }

    public override void Write(ModelWriter writer) => writer.Array<int>(columns);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        for (int row = 0; row < Input.Rows; row++)
        {
            ReadOnlySpan<float> from = input.Slice(row * Input.Columns, Input.Columns);
            Span<float> to = output.Slice(row * columns.Length, columns.Length);
            for (int c = 0; c < to.Length; c++)
            {
                to[c] = from[columns[c]];
            }
        }
    }
}
