using System.Numerics.Tensors;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Kernels;

/// <summary>f_k(x) = Σ_i coefficient[k, i] · k(x, s_i) + bias[k]. All outputs share the support vectors and their kernel values.</summary>
/// <param name="vectors">The s_i.</param>
/// <param name="kernel">k.</param>
/// <param name="coefficients">Outputs by support vectors.</param>
/// <param name="biases">One per output.</param>
internal sealed class KernelMachine(SupportVectors vectors, Kernel kernel, float[] coefficients, float[] biases)
    : Stage(Shape.Vector(vectors.Features), Shape.Vector(biases.Length))
{
    public const string Id = "kernel-machine";

    // Support vectors per pass: their 2 KB of kernel values stay in L1 from the dot products to the sums.
    private const int Block = 512;
    private readonly float[] _coefficients = Lanes.PadRows(coefficients, vectors.Count);

    public SupportVectors Vectors => vectors;

    public Kernel Kernel => kernel;

    public ReadOnlySpan<float> Biases => biases;

    public override string Name => Id;

    public override int Scratch => Block + vectors.Features;

    public override long ParameterBytes => vectors.Bytes + (sizeof(float) * (_coefficients.Length + biases.Length));

    public override long Operations => (long)vectors.Count * (vectors.Features + kernel.Operations + biases.Length);

    public static Stage Read(ModelReader reader, Shape input)
    {
        ModelReader.Require(input.Rows == 1, "a kernel machine needs a feature vector");
        var kernel = Kernel.Read(reader);
        var vectors = SupportVectors.Read(reader, input.Length);
        float[] biases = reader.Floats(1, 4096);
        return new KernelMachine(vectors, kernel, reader.Floats((long)biases.Length * vectors.Count), biases);
    }

    public ReadOnlySpan<float> Coefficients(int output) => _coefficients.AsSpan(output * Lanes.RoundUp(vectors.Count), vectors.Count);

    public override void Write(ModelWriter writer)
    {
        kernel.Write(writer);
        vectors.Write(writer);
        List<float> unpadded = [];
        for (int output = 0; output < biases.Length; output++)
        {
            unpadded.AddRange(Coefficients(output));
        }

        writer.Array<float>(biases).Array<float>([.. unpadded]);
    }

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        Span<float> prepared = scratch.Slice(Block, input.Length);
        float start = vectors.Prepare(input, prepared), norm = TensorPrimitives.SumOfSquares(input);
        int stride = Lanes.RoundUp(vectors.Count);
        biases.CopyTo(output);
        for (int first = 0; first < stride; first += Block)
        {
            int count = Math.Min(Block, stride - first);
            vectors.KernelValues(kernel, prepared, start, norm, first, Lanes.Of(scratch[..Tile.RoundUp(count)]));
            for (int k = 0; k < output.Length; k++)
            {
                output[k] += TensorPrimitives.Dot(scratch[..count], _coefficients.AsSpan((k * stride) + first, count));
            }
        }
    }
}
