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
    private readonly int _stride = PaddedMatrix.Stride(input.Rows);
    private readonly float[] _right = Padded(whitener, input.Rows, transpose: false);
    private readonly float[] _leftTransposed = Padded(whitener, input.Rows, transpose: true);

    public override string Name => Id;

    public override int Scratch => (2 * _right.Length) + MatrixFunctions.Scratch(Input.Rows);

    public override long ParameterBytes => sizeof(float) * ((2 * _right.Length) + whitener.Length);

    public override long Operations => 20L * Input.Rows * Input.Length;

    public static Stage Read(ModelReader reader, Shape input)
    {
        ModelReader.Require(input.Rows == input.Columns, "a tangent map needs a square matrix");
        return new TangentMap(input, reader.Floats(input.Length));
    }

    public override void Write(ModelWriter writer) => writer.Array<float>(whitener);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        Whiten(input, scratch);
        Flatten(output, scratch);
    }

    /// <summary>The first half: leaves W C W, padded, at the start of the scratch memory, and returns it.</summary>
    public Span<float> Whiten(ReadOnlySpan<float> input, Span<float> scratch)
    {
        int size = Input.Rows;
        Span<float> first = Next(ref scratch, _right.Length), second = Next(ref scratch, _right.Length);
        PaddedMatrix.Pad(input, size, first, _stride);
        PaddedMatrix.TransposeTimes(first, _stride, _right, _stride, size, second);
        PaddedMatrix.TransposeTimes(_leftTransposed, _stride, second, _stride, size, first);
        return first;
    }

    /// <summary>The second half, on the same scratch memory.</summary>
    public void Flatten(Span<float> output, Span<float> scratch)
    {
        int size = Input.Rows, at = 0;
        Span<float> first = Next(ref scratch, _right.Length), second = Next(ref scratch, _right.Length);
        MatrixFunctions.Logarithm(first, size, second, scratch);
        for (int i = 0; i < size; i++)
        {
            output[at++] = second[(i * _stride) + i];
            foreach (float value in second.Slice((i * _stride) + i + 1, size - i - 1))
            {
                output[at++] = value * MathF.Sqrt(2);
            }
        }
    }

    private static float[] Padded(float[] matrix, int size, bool transpose)
    {
        int stride = PaddedMatrix.Stride(size);
        float[] padded = new float[stride * stride];
        for (int at = 0; at < matrix.Length; at++)
        {
            (int row, int column) = Math.DivRem(at, size);
            padded[transpose ? (column * stride) + row : (row * stride) + column] = matrix[at];
        }

        return padded;
    }
}
