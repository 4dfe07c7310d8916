using System.ComponentModel.DataAnnotations;
using Edge.Core;
using Edge.Core.Features;
using Edge.Core.Kernels;
using Edge.Core.Scoring;
using Edge.Core.Stages;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Classifiers;

/// <summary>
/// A linear kernel per feature group, K = Σ β_g K_g, with β from a grid on the simplex. Scaling group g by √β_g gives that kernel,
/// so the result is one weight vector per pair of classes.
/// </summary>
[Named("kernel-fusion")]
internal sealed class KernelFusionClassifier : Classifier
{
    private const int MaxPoints = 20_000;

    /// <summary>The grid's step is one over this.</summary>
    [Range(1, 100)]
    public int Steps { get; init; } = 10;

    [Range(1e-6, 1e6)]
    public double C { get; init; } = 1;

    public Voting Voting { get; init; } = Voting.OneVersusOne;

    /// <summary>How many trials judge a grid point.</summary>
    [Range(20, 100_000)]
    public int SearchSamples { get; init; } = 600;

    public override Fitted Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);
        var groups = flow.Layout.Groups;
        var scheme = VotingScheme.For(Voting, context.Classes);
        var kernel = new KernelSum(KernelTerm.Linear);
        int[][] grid = [.. Simplex(groups.Length, Steps).Take(MaxPoints + 1).OrderBy(point => point.Sum(share => share * share))];
        if (grid.Length > MaxPoints)
        {
            throw new InputException(
                context.Recipe, $"{groups.Length} groups in {Steps} steps make a grid of over {MaxPoints} points", "Lower \"steps\".");
        }

        FitContext sample = context.Thinned(SearchSamples);
        double[] losses = context.Work.Search(
            grid, point => sample.Calibrate(new Svms(Weighted(point), sample, scheme).HeldOut(kernel, C)[0]).Loss);
        int[] best = grid[losses.IndexOfMax(loss => -loss)];
        context.Findings.Add(
            new Shares("Kernel weights", [.. groups.Select(group => group.Name)], [.. best.Select(share => (double)share / Steps)]));
        Flow chosen = Weighted(best);
        var svms = new Svms(chosen, context, scheme);
        return new Fitted(new Chain(flow.Shape, chosen.Stage, svms.Fit(kernel, C)), svms.HeldOut(kernel, C)[0]);

        Flow Weighted(int[] point) => flow.Branch().Then(new Scale(
            flow.Shape,
            new float[flow.Shape.Length],
            [
                .. groups.SelectMany((group, g) =>
                    Enumerable.Repeat(MathF.Sqrt((float)point[g] / Steps / (group.End - group.Start)), group.End - group.Start)),
            ]));
    }

    private static IEnumerable<int[]> Simplex(int parts, int total) => parts == 1
        ? [[total]]
        : Enumerable.Range(0, total + 1).SelectMany(first => Simplex(parts - 1, total - first).Select(rest => (int[])[first, .. rest]));
}

/// <summary>
/// A classifier per feature group, and a vote among them weighted by ½ ln((1 − e) / e), e being each one's training error.
/// </summary>
[Named("decision-fusion")]
internal sealed class DecisionFusionClassifier : Classifier
{
    public required Classifier Classifier { get; init; }

    public override Fitted Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);
        var winner = new Winner(Shape.Vector(context.Classes));
        List<Fitted> voters = [];
        List<double> weights = [];
        foreach ((_, int start, int end) in flow.Layout.Groups)
        {
            Flow group = flow.Branch().Then(
                new Crop(flow.Shape, (0, 1), (start, end)), flow.Layout.As(DataKind.Features, flow.Layout.Names[start..end]));
            Fitted voter = Classifier.Fit(group, context with { Findings = [], Others = [] });
            HeldOutScores fitted = new float[flow.Table.Count][];
            Array.ForEach(context.Rows, i => fitted[i] = Table.Apply(voter.Stage, group.Table[i].Span));

            // With more than two classes a useful voter may err over half the time; ln(K − 1) keeps its weight positive (Zhu et al. 2009).
            double error = Math.Clamp(1 - context.Accuracy(fitted), 1e-3, 1 - 1e-3);
            weights.Add(Math.Max(1e-3, Math.Log((1 - error) / error * (context.Classes - 1)) / 2));
            voters.Add(
                new Fitted(
                    new Chain(flow.Shape, group.Stage, voter.Stage, winner),
                    [.. voter.HeldOut.Select(scores => scores is null ? null : Table.Apply(winner, scores))]));
        }

        context.Findings.Add(new Shares(
            "Vote weights", [.. flow.Layout.Groups.Select(group => group.Name)], [.. weights.Select(weight => weight / weights.Sum())]));
        return FusionClassifier.Sum([.. voters], [.. weights], context.Classes);
    }
}
