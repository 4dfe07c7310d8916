using System.Numerics.Tensors;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>Subtracts from each column the mean of its first rows.</summary>
internal sealed class Baseline(Shape input, int rows) : Stage(input, input)
{
    public const string Id = "baseline";

    public override string Name => Id;

    public override int Scratch => Input.Columns;

    public override long Operations => 2L * Input.Length;

    public static Stage Read(ModelReader reader, Shape input) => new Baseline(input, reader.Int(1, input.Rows));

    public override void Write(ModelWriter writer) => writer.Int(rows);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        int columns = Input.Columns;
        Span<float> mean = scratch[..columns];
        IntervalMeans.MeanOfRows(input[..(rows * columns)], mean);
        for (int at = 0; at < input.Length; at += columns)
        {
            TensorPrimitives.Subtract(input.Slice(at, columns), mean, output.Slice(at, columns));
        }
    }
}
