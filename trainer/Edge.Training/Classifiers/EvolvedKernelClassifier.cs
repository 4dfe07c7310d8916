using System.ComponentModel.DataAnnotations;
using System.Numerics.Tensors;
using Edge.Core.Kernels;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;

namespace Edge.Training.Classifiers;

/// <summary>An SVM whose kernel is evolved by genetic programming, with accuracy on the inner folds as fitness (Li et al. 2013).</summary>
[Named("evolved-kernel")]
internal sealed class EvolvedKernelClassifier : Classifier
{
    public const string FormulaTitle = "Evolved kernel, with P = x·y + 1 and R = exp(−‖x − y‖² / 2)";

    // Past this, single precision has lost the differences between kernel values.
    private const float Overflow = 1e6f;

    [Range(4, 1000)]
    public int Population { get; init; } = 40;

    [Range(1, 1000)]
    public int Generations { get; init; } = 8;

    [Range(2, 9)]
    public int Depth { get; init; } = 8;

    /// <summary>The remainder is reproduction.</summary>
    [Range(0.0, 1)]
    public double Crossover { get; init; } = 0.85;

    [Range(0.0, 1)]
    public double Mutation { get; init; } = 0.1;

    [Range(1e-6, 1e6)]
    public double C { get; init; } = 1;

    /// <summary>How many trials judge a tree.</summary>
    [Range(20, 100_000)]
    public int SearchSamples { get; init; } = 400;

    public override Fitted Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);
        var scheme = VotingScheme.For(Voting.OneVersusRest, context.Classes);
        FitContext sample = context.Thinned(SearchSamples);
        var quick = new Svms(flow, sample, scheme) { StepsPerSample = 20 };
        var final = new Svms(flow, context, scheme);
        var evolution = new KernelEvolution(Population, Depth, Crossover, Mutation, new Random(context.Seed));
        (KernelProgram kernel, List<double> progress) = evolution.Run(Generations, trees => context.Work.Search(trees, Fitness));
        context.Findings.Add(new Choice(FormulaTitle, kernel.ToString()));
        context.Findings.Add(new SearchTrace("Kernel evolution", "best inner accuracy", progress));
        double cost = C / final.Data.Size(kernel);
        return new Fitted(final.Fit(kernel, cost), final.HeldOut(kernel, cost)[0]);

        double Fitness(KernelProgram tree) =>
            Overflows(tree, final.Data.Samples) ? 0 : sample.Accuracy(quick.HeldOut(tree, C / quick.Data.Size(tree))[0]);
    }

    /// <summary>Looks at the diagonal and at the longest sample's row, where x·y and the distance are most extreme.</summary>
    private static bool Overflows(Kernel kernel, SampleSet samples)
    {
        float[] row = new float[samples.Tiles.Norms.Length];
        samples.Tiles.KernelRow(kernel, samples[TensorPrimitives.IndexOfMax(samples.Tiles.Norms)], row);
        return !row.Concat(samples.Diagonal(kernel)).All(value => Math.Abs(value) < Overflow);
    }
}
