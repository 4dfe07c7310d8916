using System.ComponentModel.DataAnnotations;
using Edge.Core.Kernels;
using Edge.Training.Pipelines;

namespace Edge.Training.Classifiers;

internal enum SvmKernel
{
    Rbf,
    Linear,
    Polynomial,
    Sigmoid,
}

/// <summary>An SVM with one kernel, over a grid of its settings.</summary>
[Named("svm")]
internal sealed class SvmClassifier : Classifier
{
    public SvmKernel Kernel { get; init; }

    [Range(1e-6, 1e6)]
    public double[] C { get; init; } = [0.1, 1, 10];

    /// <summary>γ, as a multiple of 1 / the mean of ‖x‖²: on standardised features, of 1 / their number.</summary>
    [Range(1e-6, 1e6)]
    public double[] Gamma { get; init; } = [1];

    [Range(1, KernelTerm.MaxDegree)]
    public int[] Degree { get; init; } = [2, 3];

    public Voting Voting { get; init; }

    public override Fitted Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);
        var svms = new Svms(flow, context, VotingScheme.For(Voting, context.Classes));
        float[] gammas = [.. Gamma.Select(gamma => (float)(gamma / svms.Data.Size(new KernelSum(KernelTerm.Linear))))];
        KernelTerm[] terms = Kernel switch
        {
            SvmKernel.Rbf => [.. gammas.Select(gamma => KernelTerm.Rbf(gamma))],
            SvmKernel.Polynomial =>
                [.. Degree.SelectMany(degree => gammas.Select(gamma => new KernelTerm(KernelKind.Polynomial, gamma, 1, degree)))],
            SvmKernel.Sigmoid => [.. gammas.Select(gamma => new KernelTerm(KernelKind.Sigmoid, gamma))],
            _ => [KernelTerm.Linear],
        };
        KernelSum[] kernels =
            [.. terms.Select(term => new KernelSum(term with { Weight = (float)(1 / svms.Data.Size(new KernelSum(term))) }))];
        double[] costs = [.. C.Order()];
        HeldOutScores[] scores = [.. context.Work.Search(kernels, kernel => svms.HeldOut(kernel, costs)).SelectMany(byCost => byCost)];
        int best = context.Best(scores);
        KernelSum chosen = kernels[best / costs.Length];
        double cost = costs[best % costs.Length];
        context.Findings.Add(new Choice("C", $"{cost}"));
        return new Fitted(svms.Fit(chosen, cost), scores[best]);
    }
}
