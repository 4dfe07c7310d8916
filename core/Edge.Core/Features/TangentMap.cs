using System.Numerics;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>
/// A covariance C in the tangent space at a mean M: the upper triangle of log(W C W), row by row, with W = M^−½.
/// Entries off the diagonal count √2, so the vector's length is the Riemannian distance from M (Barachant et al. 2012).
/// </summary>
internal sealed class TangentMap(Shape input, float[] whitener) : Stage(input, Shape.Vector(input.Rows * (input.Rows + 1) / 2))
{
    public const string Id = "tangent";
    private readonly float[] _padded = Lanes.PadRows(whitener, input.Rows);

    public override string Name => Id;

    public override int Scratch => 2 * _padded.Length;

    public override long ParameterBytes => sizeof(float) * (_padded.Length + whitener.Length);

    public override long Operations => 20L * Input.Rows * Input.Length;

    public static Stage Read(ModelReader reader, Shape input)
    {
        ModelReader.Require(input.Rows == input.Columns, "a tangent map needs a square matrix");
        return new TangentMap(input, reader.Floats(input.Length));
    }

    public override void Write(ModelWriter writer) => writer.Array<float>(whitener);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        int size = Input.Rows, stride = _padded.Length / size, at = 0;
        Span<float> first = scratch[.._padded.Length], second = scratch.Slice(_padded.Length, _padded.Length);
        Multiply(input, _padded, first);
        Multiply(whitener, first, second);
        MatrixLogarithm.Compute(second, size, first);
        for (int i = 0; i < size; i++)
        {
            for (int j = i; j < size; j++)
            {
                output[at++] = first[(i * stride) + j] * (i == j ? 1 : MathF.Sqrt(2));
            }
        }
    }

    private void Multiply(ReadOnlySpan<float> left, ReadOnlySpan<float> paddedRight, Span<float> paddedResult)
    {
        ReadOnlySpan<Vector<float>> right = Lanes.Of(paddedRight);
        Span<Vector<float>> result = Lanes.Of(paddedResult);
        int size = Input.Rows, width = right.Length / size;
        for (int i = 0; i < size; i++)
        {
            Lanes.Combine(left.Slice(i * size, size), right, result.Slice(i * width, width));
        }
    }
}
