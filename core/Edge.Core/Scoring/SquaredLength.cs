using System.Numerics.Tensors;
using Edge.Core.Stages;

namespace Edge.Core.Scoring;

/// <summary>‖x‖². After a class's whitening it is the Mahalanobis distance of a quadratic discriminant.</summary>
internal sealed class SquaredLength(Shape input) : Stage(input, Shape.Vector(1))
{
    public const string Id = "squared-length";

    public override string Name => Id;

    public override long Operations => Input.Length;

    public static Stage Read(ModelReader _, Shape input) => new SquaredLength(input);

    public override void Write(ModelWriter writer)
    {
    }

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch) =>
        output[0] = TensorPrimitives.SumOfSquares(input);
}
