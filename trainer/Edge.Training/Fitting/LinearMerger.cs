using Edge.Core.Features;
using Edge.Core.Scoring;
using Edge.Core.Stages;

namespace Edge.Training.Fitting;

/// <summary>Merges neighbouring linear stages on feature vectors, unless that would more than double their size.</summary>
internal static class LinearMerger
{
    public static Stage Simplify(Stage stage)
    {
        if (stage is Branches)
        {
            Stage[] parts = [.. stage.Parts.Select(Simplify)];
            return parts.Length == 1 && parts[0].Output.Rows == 1 ? parts[0]
                : parts.All(part => part is Linear { Input.Rows: 1 }) ? SideBySide([.. parts.Cast<Linear>()])
                : new Branches(parts);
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
