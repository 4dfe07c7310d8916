using Edge.Core.Features;
using Edge.Core.Scoring;
using Edge.Core.Stages;
using Edge.Training.Maths;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Training.Fitting;

/// <summary>Merges neighbouring linear stages on feature vectors, unless that would more than double their size.</summary>
internal static class LinearMerger
{
    public static Stage Simplify(Stage stage)
    {
        if (stage is Branches)
        {
            Stage[] parts = [.. stage.Parts.Select(Simplify)];
            if (parts is [{ Output.Rows: 1 } only])
            {
                return only;
            }

            return parts.All(part => part is Linear { Input.Rows: 1 }) ? SideBySide([.. parts.Cast<Linear>()]) : new Branches(parts);
        }

        if (stage is not Chain)
        {
            return stage;
        }

        List<Stage> stages = [];
        foreach (Stage part in new Chain(stage.Input, stage.Parts.Select(Simplify)).Parts)
        {
            Stage last = part;
            while (stages.Count > 0 && last is Linear { Input.Rows: 1 } linear && Merge(stages[^1], linear) is { } merged)
            {
                stages.RemoveAt(stages.Count - 1);
                last = merged;
            }

            if (stages is [.., Branches { Input.Rows: 1 } branches] && last is Linear sum && Gather(branches, sum) is var (fewer, rest))
            {
                stages[^1] = fewer;
                last = rest;
            }

            stages.Add(last);
        }

        return stages.Count == 1 ? stages[0] : new Chain(stage.Input, stages);
    }

    private static Linear? Merge(Stage first, Linear second)
    {
        int[] middle = [.. Enumerable.Range(0, second.Input.Length)];
        int outputs = second.Output.Length;
        return first switch
        {
            Scale { Squashes: false } scale => Linear.Of(
                first.Input,
                outputs,
                (j, k) => (double)scale.Gains[j] * second.Weight(j, k),
                k => second.Biases[k] - middle.Sum(j => (double)scale.Centres[j] * scale.Gains[j] * second.Weight(j, k))),
            Linear linear when first.Input.Length * outputs <= 2 * (first.Operations + second.Operations) => Linear.Of(
                first.Input,
                outputs,
                (j, k) => middle.Sum(m => (double)linear.Weight(j, m) * second.Weight(m, k)),
                k => second.Biases[k] + middle.Sum(m => (double)linear.Biases[m] * second.Weight(m, k))),
            _ => null,
        };
    }

    /// <summary>
    /// A sum over branches of one vector, with all the linear ones as one, and inner sums opened up. Null unless that makes it smaller.
    /// </summary>
    private static (Branches Branches, Linear Sum)? Gather(Branches branches, Linear sum)
    {
        int inputs = branches.Input.Length, outputs = sum.Output.Length;
        Matrix<double> direct = Matrix<double>.Build.Dense(inputs, outputs);
        Vector<double> biases = BiasesOf(sum);
        List<(Stage Stage, Matrix<double> Weights)> others = [];
        Add(branches, WeightsOf(sum));
        others.Add((Linear.Of(branches.Input, outputs, (j, k) => direct[j, k]), Matrices.Identity(outputs)));
        var fewer = new Branches([.. others.Select(other => other.Stage)]);
        Matrix<double> weights = others.Select(other => other.Weights).Aggregate((upper, lower) => upper.Stack(lower));
        Linear rest = Linear.Of(fewer.Output, outputs, (j, k) => weights[j, k], k => biases[k]);
        return fewer.Operations + rest.Operations < branches.Operations + sum.Operations ? (fewer, rest) : null;

        void Add(Stage stage, Matrix<double> toOutputs)
        {
            switch (stage)
            {
                case Linear linear:
                    direct += WeightsOf(linear) * toOutputs;
                    biases += BiasesOf(linear) * toOutputs;
                    break;
                case Branches:
                    int first = 0;
                    foreach (Stage part in stage.Parts)
                    {
                        Add(part, toOutputs.SubMatrix(first, part.Output.Length, 0, outputs));
                        first += part.Output.Length;
                    }

                    break;
                case Chain { Parts: [Branches inner, Linear innerSum] }:
                    biases += BiasesOf(innerSum) * toOutputs;
                    Add(inner, WeightsOf(innerSum) * toOutputs);
                    break;
                default:
                    others.Add((stage, toOutputs));
                    break;
            }
        }
    }

    private static Matrix<double> WeightsOf(Linear linear) =>
        Matrix<double>.Build.Dense(linear.Input.Columns, linear.Output.Columns, (j, k) => linear.Weight(j, k));

    private static Vector<double> BiasesOf(Linear linear) => Vector<double>.Build.Dense(linear.Output.Columns, k => linear.Biases[k]);

    private static Linear SideBySide(Linear[] parts)
    {
        (Linear Part, int Output)[] outputs = [.. parts.SelectMany(part => Enumerable.Range(0, part.Output.Length).Select(k => (part, k)))];
        return Linear.Of(
            parts[0].Input,
            outputs.Length,
            (j, k) => outputs[k].Part.Weight(j, outputs[k].Output),
            k => outputs[k].Part.Biases[outputs[k].Output]);
    }
}
