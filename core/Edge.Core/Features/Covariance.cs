using System.Numerics;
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

    public override int Scratch => (Input.Rows + 2) * Lanes.RoundUp(Output.Rows);

    public override long ParameterBytes => sizeof(float) * templates.Length;

    public override long Operations => (long)Input.Rows * Output.Length / 2;

    public static Stage Read(ModelReader reader, Shape input)
    {
        float[] templates = reader.Floats(0, (long)input.Rows * MaxSize);
        ModelReader.Require(templates.Length % input.Rows == 0 && input.Columns <= MaxSize, "a covariance has the wrong size");
        return new Covariance(input, templates);
    }

    public override void Write(ModelWriter writer) => writer.Array<float>(templates);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        int size = Output.Rows, stride = Lanes.RoundUp(size), extra = size - Input.Columns;
        Span<float> table = scratch[..(Input.Rows * stride)];
        table.Clear();
        for (int row = 0; row < Input.Rows; row++)
        {
            templates.AsSpan(row * extra, extra).CopyTo(table[(row * stride)..]);
            input.Slice(row * Input.Columns, Input.Columns).CopyTo(table[((row * stride) + extra)..]);
        }

        Centre(Lanes.Of(table), stride / Lanes.Count);
        for (int i = 0; i < size; i += 2)
        {
            for (int first = i / Lanes.Count * Lanes.Count; first < size; first += Lanes.Count)
            {
                (Vector<float> upper, Vector<float> lower) = TwoRows(table, stride, i, first);
                Store(upper / Input.Rows, i, first, output);
                Store(lower / Input.Rows, i + 1, first, output);
            }
        }

        Shrink(output, size);
    }

    private static Shape Square(int size) => new(size, size);

    private static void Centre(Span<Vector<float>> table, int width)
    {
        for (int group = 0; group < width; group++)
        {
            Vector<float> mean = Vector<float>.Zero;
            for (int at = group; at < table.Length; at += width)
            {
                mean += table[at];
            }

            mean /= table.Length / width;
            for (int at = group; at < table.Length; at += width)
            {
                table[at] -= mean;
            }
        }
    }

    /// <summary>The products of columns i and i + 1 with one vector of columns. The stride is even, so column i + 1 exists.</summary>
    private static (Vector<float> Upper, Vector<float> Lower) TwoRows(ReadOnlySpan<float> table, int stride, int i, int first)
    {
        Vector<float> upper = Vector<float>.Zero, lower = Vector<float>.Zero;
        for (int at = 0; at < table.Length; at += stride)
        {
            var others = new Vector<float>(table[(at + first)..]);
            upper = Vector.MultiplyAddEstimate(others, new Vector<float>(table[at + i]), upper);
            lower = Vector.MultiplyAddEstimate(others, new Vector<float>(table[at + i + 1]), lower);
        }

        return (upper, lower);
    }

    private void Store(Vector<float> products, int i, int first, Span<float> matrix)
    {
        int size = Output.Rows;
        for (int j = Math.Max(i, first); j < Math.Min(size, first + Lanes.Count); j++)
        {
            matrix[(i * size) + j] = matrix[(j * size) + i] = products[j - first];
        }
    }

    private void Shrink(Span<float> matrix, int size)
    {
        double mu = 0, alpha = 0;
        for (int i = 0; i < size; i++)
        {
            mu += matrix[(i * size) + i] / size;
        }

        foreach (float value in matrix)
        {
            alpha += (double)value * value;
        }

        alpha /= matrix.Length;
        float share = (float)Math.Min(1, (alpha + (mu * mu)) / Math.Max((Input.Rows + 1) * (alpha - (mu * mu / size)), 1e-30));
        TensorPrimitives.Multiply(matrix, 1 - share, matrix);
        for (int i = 0; i < size; i++)
        {
            matrix[(i * size) + i] += (share * (float)mu) + Floor;
        }
    }
}
