using System.ComponentModel.DataAnnotations;
using Edge.Core.Kernels;
using Edge.Core.Stages;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;

namespace Edge.Training.Classifiers;

/// <summary>
/// SimpleMKL over polynomial and RBF kernels of unit mean trace (Li et al. 2014). Weights are learnt for each C on each inner fold,
/// and then for the best C on all training trials, starting from the folds' mean.
/// </summary>
[Named("mkl")]
internal sealed class MklClassifier : Classifier
{
    [Range(1, KernelTerm.MaxDegree)]
    public int[] Degrees { get; init; } = [1, 2, 3];

    /// <summary>δ of exp(−‖x − y‖² / 2δ²).</summary>
    [Range(1e-3, 1e4)]
    public double[] Widths { get; init; } = [0.5, 1, 2, 5, 7, 10, 12, 15, 17, 20];

    [Range(1e-6, 1e6)]
    public double[] C { get; init; } = [0.1, 1];

    /// <summary>The relative duality gap at which to stop.</summary>
    [Range(1e-4, 1)]
    public double Gap { get; init; } = 0.01;

    public Voting Voting { get; init; }

    public override Fitted Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);
        var scheme = VotingScheme.For(Voting, context.Classes);
        KernelTerm[] terms =
        [
            .. Degrees.Select(degree => new KernelTerm(KernelKind.Polynomial, 1, 1, degree)),
            .. Widths.Select(width => KernelTerm.Rbf(0.5 / (width * width))),
        ];
        var tries = context.Work.Search(C, cost => context.Work.Map(
            [.. context.Folds.Index()], fold => Learn(flow with { Table = flow.ByFold[fold.Index] }, fold.Item.Train, cost, null)));
        HeldOutScores[] scores = [.. tries.Select(byFold => context.HeldOut(flow, [.. byFold.Select(fit => fit.Stage)]))];
        int best = context.Best(scores);
        double[]? start = context.Folds.Length == 0
            ? null
            : [.. terms.Select((_, m) => tries[best].Average(fit => fit.Solution.Weights[m]))];
        (MklSolution solution, Stage stage) = Learn(flow, context.Rows, C[best], start);
        context.Findings.Add(new Choice("C", $"{C[best]}"));
        context.Findings.Add(new Shares("Kernel weights", [.. terms.Select(term => term.ToString())], solution.Weights));
        context.Findings.Add(new SearchTrace("SimpleMKL", "relative duality gap", solution.Gaps));
        return new Fitted(stage, scores[best]);

        (MklSolution Solution, Stage Stage) Learn(Flow features, int[] rows, double cost, double[]? weights)
        {
            var svms = new Svms(features, context with { Rows = rows, Folds = [] }, scheme);
            KernelTerm[] normalised = [.. terms.Select(term => term with { Weight = (float)(1 / svms.Data.Size(new KernelSum(term))) })];
            var bank = new TermBank(svms.Data.Samples, normalised);
            MklSolution fit = new SimpleMkl(bank, svms.Limits(rows, cost), context.Work.StopIfCancelled).Solve(Gap, weights);
            return (fit, svms.Export(bank.Kernel(fit.Weights), fit.Machines));
        }
    }
}
