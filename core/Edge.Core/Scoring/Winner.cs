using System.Numerics.Tensors;
using Edge.Core.Stages;

namespace Edge.Core.Scoring;

/// <summary>1 for the highest score and 0 for the others: one classifier's ballot in a weighted vote.</summary>
internal sealed class Winner(Shape input) : Stage(input, input)
{
    public const string Id = "winner";

    public override string Name => Id;

    public override long Operations => Input.Length;

    public static Stage Read(ModelReader _, Shape input) => new Winner(input);

    public override void Write(ModelWriter writer)
    {
    }

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        output.Clear();
        output[TensorPrimitives.IndexOfMax(input)] = 1;
    }
}
