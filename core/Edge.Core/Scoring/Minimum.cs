using System.Numerics.Tensors;
using Edge.Core.Stages;

namespace Edge.Core.Scoring;

/// <summary>The least value in each run of so many values: the evidence that holds against every one of several rivals.</summary>
internal sealed class Minimum(Shape input, int run) : Stage(input, Shape.Vector(input.Length / run))
{
    public const string Id = "minimum";

    public override string Name => Id;

    public override long Operations => Input.Length;

    public static Stage Read(ModelReader reader, Shape input)
    {
        int run = reader.Int(1, input.Length);
        ModelReader.Require(input.Length % run == 0, "a minimum's runs do not fill its input");
        return new Minimum(input, run);
    }

    public override void Write(ModelWriter writer) => writer.Int(run);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        for (int i = 0; i < output.Length; i++)
        {
            output[i] = TensorPrimitives.Min(input.Slice(i * run, run));
        }
    }
}
