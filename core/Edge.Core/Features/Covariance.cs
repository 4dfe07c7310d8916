using System.Numerics.Tensors;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>
/// The covariance of the columns, shrunk towards μI by the oracle-approximating rule (Chen et al. 2010), so that it is positive
/// definite even after an average reference. Templates, if any, come first as extra columns: their covariance with the signal is what an
/// ERP shows in.
/// </summary>
internal sealed class Covariance(Shape input, float[] templates) : Stage(input, Square(input.Columns + (templates.Length / input.Rows)))
{
    public const string Id = "covariance";
    public const int MaxSize = 256;
    private const float Floor = 1e-6f;

    public override string Name => Id;

    public override int Scratch => (Input.Rows + Stride) * Stride;

    public override long ParameterBytes => sizeof(float) * templates.Length;

    public override long Operations => (long)Input.Rows * Output.Length / 2;

    private int Stride => PaddedMatrix.Stride(Output.Rows);

    public static Stage Read(ModelReader reader, Shape input)
    {
        float[] templates = reader.Floats(0, (long)input.Rows * MaxSize);
        ModelReader.Require(templates.Length % input.Rows == 0 && input.Columns <= MaxSize, "a covariance has the wrong size");
        return new Covariance(input, templates);
    }

    public override void Write(ModelWriter writer) => writer.Array<float>(templates);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        int size = Output.Rows, stride = Stride;
        Span<float> table = Next(ref scratch, Input.Rows * stride), products = Next(ref scratch, stride * stride);
        Gather(input, table);
        PaddedMatrix.Centre(table, stride);
        PaddedMatrix.TransposeTimes(table, stride, table, stride, Input.Rows, products);

        // The squares of a loud signal's products would overflow, so they are taken in units of the mean variance.
        float mu = PaddedMatrix.Trace(products, size) / size / Input.Rows;
        TensorPrimitives.Multiply(products, 1 / ((mu * Input.Rows) + 1e-30f), products);
        double alpha = TensorPrimitives.SumOfSquares(products) / Output.Length;
        float share = (float)Math.Min(1, (alpha + 1) / Math.Max((Input.Rows + 1) * (alpha - (1.0 / size)), 1e-30));
        TensorPrimitives.Multiply(products, (1 - share) * mu, products);
        PaddedMatrix.AddToDiagonal(products, size, (share * mu) + Floor);
        for (int i = 0; i < size; i++)
        {
            products.Slice(i * stride, size).CopyTo(output[(i * size)..]);
        }
    }

    private static Shape Square(int size) => new(size, size);

    private void Gather(ReadOnlySpan<float> input, Span<float> table)
    {
        int extra = Output.Rows - Input.Columns;
        if (extra == 0)
        {
            PaddedMatrix.Pad(input, Input.Columns, table, Stride);
            return;
        }

        PaddedMatrix.Pad(templates, extra, table, Stride);
        for (int row = 0; row < Input.Rows; row++)
        {
            input.Slice(row * Input.Columns, Input.Columns).CopyTo(table[((row * Stride) + extra)..]);
        }
    }
}
