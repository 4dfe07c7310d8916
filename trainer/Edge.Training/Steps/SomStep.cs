using System.ComponentModel.DataAnnotations;
using Edge.Core.Features;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;
using Edge.Training.Windows;

namespace Edge.Training.Steps;

/// <summary>
/// Clusters the features on a self-organising map, each feature being its values over the training trials, and averages each cluster
/// (Hendel et al. 2016). Maps of several sizes and starts compete, judged by a small perceptron on the inner folds.
/// </summary>
[Named("som")]
internal sealed class SomStep : Step
{
    [Range(2, 16)]
    public int[] Sides { get; init; } = [4, 5, 6, 7, 8];

    [Range(1, 100)]
    public int Starts { get; init; } = 2;

    /// <summary>How many trials describe a feature.</summary>
    [Range(10, 100_000)]
    public int SearchSamples { get; init; } = 256;

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);
        ReadOnlyMemory<float>[] rows = flow.Table.Rows(context.Rows.Evenly(SearchSamples));
        float[][] features = [.. Enumerable.Range(0, flow.Shape.Length).Select(j => Array.ConvertAll(rows, row => row.Span[j]))];
        var maps = context.Work.Search([.. Sides.SelectMany(side => Enumerable.Repeat(side, Starts)).Index()], trial =>
        {
            var random = new Random(context.Seed + trial.Index);
            var pool = new Pool(flow.Shape, KohonenMap.Cluster(features, trial.Item, random));
            return (Side: trial.Item, Pool: pool, Accuracy: Judge(flow.Then(pool), context, random));
        });
        (int side, Pool best, _) = maps.MaxBy(map => map.Accuracy);
        context.Findings.Add(new Choice("Map size", $"{side}×{side}"));
        context.Findings.Add(
            new SearchTrace("Map search", "best inner accuracy", [.. maps.Select((_, i) => maps.Take(i + 1).Max(map => map.Accuracy))]));
        return flow.Then(best, flow.Layout.As(DataKind.Features, Enumerable.Range(1, best.Output.Length).Select(i => $"cluster {i}")));
    }

    private static double Judge(Flow flow, FitContext context, Random random)
    {
        HeldOutScores scores = new float[flow.Table.Count][];
        foreach ((Fold fold, Table table) in context.Folds.Zip(flow.ByFold))
        {
            var judge = new Perceptron(
                table.Rows(fold.Train), context.Labels(fold.Train), context.Weights(fold.Train), context.Classes, random);
            Array.ForEach(fold.Test, i => scores[i] = judge.Scores(table[i].Span));
        }

        return context.Accuracy(scores);
    }
}
