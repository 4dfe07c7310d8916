using System.ComponentModel.DataAnnotations;
using Edge.Core.Features;
using Edge.Core.Kernels;
using Edge.Core.Stages;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;
using Edge.Training.Windows;

namespace Edge.Training.Classifiers;

/// <summary>
/// One-versus-rest RBF SVMs, each with the feature weights β, C and σ that an immune search finds for it (Guo et al. 2011).
/// </summary>
[Named("immune-svm")]
internal sealed class ImmuneClassifier : Classifier
{
    public bool FeatureWeights { get; init; } = true;

    [Range(1, 1000)]
    public int Generations { get; init; } = 4;

    [Range(1e-3, 1e4)]
    [FormerKey("leastC")]
    public double MinC { get; init; } = 0.1;

    [Range(1e-3, 1e4)]
    [FormerKey("mostC")]
    public double MaxC { get; init; } = 30;

    [Range(1e-3, 1e4)]
    [FormerKey("leastSigma")]
    public double MinSigma { get; init; } = 0.5;

    [Range(1e-3, 1e4)]
    [FormerKey("mostSigma")]
    public double MaxSigma { get; init; } = 8;

    /// <summary>How many trials judge an antibody.</summary>
    [Range(20, 100_000)]
    public int SearchSamples { get; init; } = 320;

    public override Fitted Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);
        var scheme = VotingScheme.For(Voting.OneVersusRest, context.Classes);
        FitContext sample = context.Thinned(SearchSamples);
        var searches = context.Work.Map(
            [.. Enumerable.Range(0, scheme.Sides.Length)], machine => Search(flow, sample, scheme.Only(machine), context.Seed + machine));
        List<Fitted> machines = [];
        foreach ((int machine, (double[] genes, List<double> progress)) in searches.Index())
        {
            // The same total weight on errors as in the search, which saw fewer trials.
            Flow weighted = Weighted(flow.Branch(), genes);
            var svms = new Svms(weighted, context, scheme.Only(machine));
            double cost = Cost(genes) * sample.Rows.Length / context.Rows.Length;
            machines.Add(
                new Fitted(new Chain(flow.Shape, weighted.Stage, svms.Fit(Kernel(genes), cost)), svms.HeldOut(Kernel(genes), cost)[0]));
            string name = context.Set.Classes[Array.IndexOf(scheme.Sides[machine], 1)];
            context.Findings.Add(new SearchTrace($"Immune search: {name}", "best inner accuracy", progress));
            if (FeatureWeights)
            {
                context.Findings.Add(new FeatureWeights($"Feature weights: {name}", flow.Layout.Names, genes[..^2]));
            }
        }

        var stage = new Chain(flow.Shape, new Branches([.. machines.Select(machine => machine.Stage)]), scheme.Tally);
        return new Fitted(stage, [.. machines[0].HeldOut.Select((scored, trial) => scored is null ? null : Tally(trial))]);

        float[] Tally(int trial) => Table.Apply(scheme.Tally, [.. machines.Select(machine => machine.HeldOut[trial]![0])]);
    }

    private static double OnLogScale(double min, double max, double gene) => min * Math.Pow(max / min, gene);

    private double Cost(double[] genes) => OnLogScale(MinC, MaxC, genes[^2]);

    private double Sigma(double[] genes) => OnLogScale(MinSigma, MaxSigma, genes[^1]);

    private KernelSum Kernel(double[] genes) => new(KernelTerm.Rbf(0.5 / Math.Pow(Sigma(genes), 2)));

    private Flow Weighted(Flow flow, double[] genes) =>
        FeatureWeights
            ? flow.Then(new Scale(flow.Shape, new float[flow.Shape.Length], [.. genes[..^2].Select(gene => (float)gene)]))
            : flow;

    private (double[] Best, List<double> Progress) Search(Flow flow, FitContext context, VotingScheme scheme, int seed)
    {
        int length = 2 + (FeatureWeights ? flow.Shape.Length : 0);
        return ImmuneSearch.Run(length, Generations, antibodies => context.Work.Search(antibodies, Affinity), new Random(seed));

        double Affinity(double[] genes)
        {
            var svms = new Svms(Weighted(flow, genes), context, scheme) { StepsPerSample = 50 };
            return context.Accuracy(
                svms.HeldOut(Kernel(genes), Cost(genes))[0],
                groupOf: label => scheme.Sides[0][label],
                decide: margin => margin[0] > 0 ? 1 : -1);
        }
    }
}
