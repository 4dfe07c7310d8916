using System.Numerics.Tensors;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>(x − centre) · gain for each value, optionally squashed by tanh.</summary>
internal sealed class Scale(Shape input, float[] centres, float[] gains, bool squash = false) : Stage(input, input)
{
    public const string Id = "scale";

    public ReadOnlySpan<float> Centres => centres;

    public ReadOnlySpan<float> Gains => gains;

    public bool Squashes => squash;

    public override string Name => Id;

    public override long ParameterBytes => 2L * sizeof(float) * gains.Length;

    public override long Operations => Input.Length * (squash ? 20L : 1);

    public static Stage Read(ModelReader reader, Shape input) =>
        new Scale(input, reader.Floats(input.Length), reader.Floats(input.Length), reader.Flag());

    public override void Write(ModelWriter writer) => writer.Array<float>(centres).Array<float>(gains).Flag(squash);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        TensorPrimitives.Subtract(input, centres, output);
        TensorPrimitives.Multiply(output, gains, output);
        if (squash)
        {
            // The vector tanh overflows to NaN for large values, where it is ±1 anyway.
            TensorPrimitives.Clamp<float>(output, -10, 10, output);
            TensorPrimitives.Tanh(output, output);
        }
    }
}
