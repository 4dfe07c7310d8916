using System.Numerics.Tensors;
using Edge.Core.Numerics;
using Edge.Training.Maths;

namespace Edge.Training.Solvers;

/// <summary>
/// A small multilayer perceptron (one tanh layer, softmax output), trained by stochastic gradient descent on the log loss.
/// </summary>
internal sealed class Perceptron
{
    private const int Hidden = 12, Updates = 4000;
    private const float FirstRate = 0.05f;

    // Each row ends with its bias.
    private readonly float[][] _inner, _outer;
    private readonly float[] _hidden = new float[Hidden], _blame = new float[Hidden];

    public Perceptron(IReadOnlyList<ReadOnlyMemory<float>> rows, int[] labels, double[] weights, int classes, Random random)
    {
        _inner = Layer(Hidden, rows[0].Length);
        _outer = Layer(classes, Hidden);
        int[] order = [];
        for (int update = 0; update < Updates; update++)
        {
            order = update % rows.Count == 0 ? random.Permutation(rows.Count) : order;
            int i = order[update % rows.Count];
            Learn(rows[i].Span, labels[i], FirstRate * (float)Math.Min(weights[i], 4) * (1 - ((float)update / Updates)));
        }

        float[][] Layer(int units, int inputs) =>
            [
                .. Enumerable.Range(0, units)
                .Select(_ => Enumerable.Range(0, inputs + 1).Select(_ => ((2 * random.NextSingle()) - 1) / MathF.Sqrt(inputs)).ToArray()),
            ];
    }

    public float[] Scores(ReadOnlySpan<float> x)
    {
        for (int h = 0; h < Hidden; h++)
        {
            _hidden[h] = MathF.Tanh(Activation(_inner[h], x));
        }

        return Array.ConvertAll(_outer, unit => Activation(unit, _hidden));
    }

    private static float Activation(float[] unit, ReadOnlySpan<float> x) => TensorPrimitives.Dot(x, unit.AsSpan(0, x.Length)) + unit[^1];

    private static void Nudge(float[] unit, ReadOnlySpan<float> x, float amount)
    {
        TensorPrimitives.MultiplyAdd(x, amount, unit.AsSpan(0, x.Length), unit);
        unit[^1] += amount;
    }

    private void Learn(ReadOnlySpan<float> x, int label, float rate)
    {
        float[] errors = Scores(x);
        Softmax.Apply(errors, 1);
        errors[label] -= 1;
        Array.Clear(_blame);
        for (int k = 0; k < errors.Length; k++)
        {
            TensorPrimitives.MultiplyAdd(_outer[k].AsSpan(0, Hidden), errors[k], _blame, _blame);
            Nudge(_outer[k], _hidden, -rate * errors[k]);
        }

        for (int h = 0; h < Hidden; h++)
        {
            Nudge(_inner[h], x, -rate * _blame[h] * (1 - (_hidden[h] * _hidden[h])));
        }
    }
}
