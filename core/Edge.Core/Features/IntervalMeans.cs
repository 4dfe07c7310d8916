using System.Numerics.Tensors;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>Each column's mean over each interval of rows, interval by interval: ERP components, or plain time bins.</summary>
internal sealed class IntervalMeans(Shape input, (int Start, int End)[] intervals)
    : Stage(input, Shape.Vector(intervals.Length * input.Columns))
{
    public const string Id = "interval-means";

    public override string Name => Id;

    public override long Operations => intervals.Sum(interval => (long)interval.End - interval.Start) * Input.Columns;

    public static Stage Read(ModelReader reader, Shape input) => new IntervalMeans(input, reader.Ranges(input.Rows));

    public static void MeanOfRows(ReadOnlySpan<float> table, Span<float> mean)
    {
        mean.Clear();
        for (int at = 0; at < table.Length; at += mean.Length)
        {
            TensorPrimitives.Add(mean, table.Slice(at, mean.Length), mean);
        }

        TensorPrimitives.Divide(mean, table.Length / mean.Length, mean);
    }

    public override void Write(ModelWriter writer) => writer.Ranges(intervals);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        int columns = Input.Columns;
        for (int i = 0; i < intervals.Length; i++)
        {
            MeanOfRows(input[(intervals[i].Start * columns)..(intervals[i].End * columns)], output.Slice(i * columns, columns));
        }
    }
}
