using System.ComponentModel.DataAnnotations;
using Edge.Core.Scoring;
using Edge.Core.Stages;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;
using Edge.Training.Windows;

namespace Edge.Training.Classifiers;

/// <summary>Multinomial logistic regression with a squared penalty, over a list of C.</summary>
[Named("logistic")]
internal sealed class LogisticClassifier : Classifier
{
    [Range(1e-8, 1e6)]
    public double[] C { get; init; } = [0.01, 0.1, 1];

    public override Fitted Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);
        double[] costs = [.. C.Order()];
        Stage[][] paths = context.Work.Map(
            [.. context.Folds.Index()], fold => Path(flow.ByFold[fold.Index], fold.Item.Train, costs, context));
        HeldOutScores[] scores = [.. costs.Select((_, c) => context.HeldOut(flow, [.. paths.Select(path => path[c])]))];
        int best = context.Best(scores);
        context.Findings.Add(new Choice("C", $"{costs[best]}"));
        return new Fitted(Path(flow.Table, context.Rows, [costs[best]], context)[0], scores[best]);
    }

    /// <summary>A fit per C, each starting from the one before.</summary>
    private static Stage[] Path(Table table, int[] rows, double[] costs, FitContext context)
    {
        using var loss = new SoftmaxLoss(table.Rows(rows), context.Labels(rows), context.Weights(rows), context.Classes);
        var solver = new LogisticSolver(loss, context.Classes);
        int stride = table.Shape.Length + 1;
        float[]? last = null;
        return Array.ConvertAll(costs, Stage (cost) =>
        {
            context.Work.StopIfCancelled();
            float[] point = last = solver.Solve(cost, last);
            return Linear.Of(table.Shape, context.Classes, (j, k) => point[(k * stride) + j], k => point[((k + 1) * stride) - 1]);
        });
    }
}
