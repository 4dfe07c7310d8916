using System.Numerics.Tensors;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Scoring;

/// <summary>y = x W + b for each row x: a spatial filter on a window, a projection or a linear classifier on features.</summary>
/// <param name="input">Rows by inputs.</param>
/// <param name="weights">W, inputs by outputs.</param>
/// <param name="biases">b, one per output.</param>
internal sealed class Linear(Shape input, float[] weights, float[] biases) : Stage(input, input with { Columns = biases.Length })
{
    public const string Id = "linear";
    private readonly float[] _padded = Lanes.PadRows(weights, biases.Length);

    public ReadOnlySpan<float> Biases => biases;

    public override string Name => Id;

    public override int Scratch => Lanes.RoundUp(biases.Length);

    public override long ParameterBytes => sizeof(float) * (_padded.Length + biases.Length);

    public override long Operations => (long)Input.Length * biases.Length;

    public static Linear Of(Shape input, int outputs, Func<int, int, double> weight, Func<int, double>? bias = null)
    {
        float[] weights = new float[input.Columns * outputs], biases = new float[outputs];
        for (int at = 0; at < weights.Length; at++)
        {
            weights[at] = (float)weight(at / outputs, at % outputs);
        }

        for (int output = 0; output < outputs; output++)
        {
            biases[output] = (float)(bias?.Invoke(output) ?? 0);
        }

        return new Linear(input, weights, biases);
    }

    public static Stage Read(ModelReader reader, Shape input)
    {
        float[] biases = reader.Floats(1, 1 << 16);
        return new Linear(input, reader.Floats((long)input.Columns * biases.Length), biases);
    }

    public float Weight(int input, int output) => _padded[(input * Scratch) + output];

    public override void Write(ModelWriter writer)
    {
        float[] weights = new float[Input.Columns * biases.Length];
        for (int at = 0; at < weights.Length; at++)
        {
            weights[at] = Weight(at / biases.Length, at % biases.Length);
        }

        writer.Array<float>(biases).Array<float>(weights);
    }

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        for (int row = 0; row < Input.Rows; row++)
        {
            Lanes.Combine(input.Slice(row * Input.Columns, Input.Columns), Lanes.Of(_padded.AsSpan()), Lanes.Of(scratch[..Scratch]));
            TensorPrimitives.Add(scratch[..biases.Length], biases, output[(row * biases.Length)..]);
        }
    }
}
