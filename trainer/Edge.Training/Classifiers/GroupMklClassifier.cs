using System.ComponentModel.DataAnnotations;
using Edge.Core.Features;
using Edge.Core.Kernels;
using Edge.Core.Scoring;
using Edge.Core.Stages;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;
using Edge.Training.Windows;

namespace Edge.Training.Classifiers;

/// <summary>
/// SimpleMKL over a linear and an RBF kernel for each group of features, and an RBF kernel on them all. The weights are few, so they are
/// learnt once, on a thinned sample; the SVMs are then fitted on each inner fold, and on all training trials.
/// </summary>
[Named("group-mkl")]
internal sealed class GroupMklClassifier : Classifier
{
    private const int WeightSamples = 200, MaxDescents = 6;
    private const double Gap = 0.05, MinWeight = 0.05;

    [Range(1e-6, 1e6)]
    public double C { get; init; } = 1;

    /// <summary>γ, as a multiple of 1 / the mean of a group's ‖x‖².</summary>
    [Range(1e-6, 1e6)]
    public double Gamma { get; init; } = 0.5;

    /// <summary>The share of the weights that SimpleMKL decides. The rest stays with the kernel on all features.</summary>
    [Range(0.0, 1)]
    public double Trust { get; init; } = 0.5;

    /// <summary>More training windows than this are thinned evenly for the SVMs.</summary>
    [Range(20, 200_000)]
    public int MaxSamples { get; init; } = 600;

    /// <summary>With more features, a budget would leave too few support vectors, and it gives way to a fusion's other members.</summary>
    [Range(1, Shape.MaxValues)]
    public int MaxFeatures { get; init; } = Shape.MaxValues;

    public override Fitted Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);
        if (flow.Shape.Length > MaxFeatures)
        {
            throw new CannotLearnException($"{flow.Shape.Length} features are too many for kernels, which take at most {MaxFeatures}");
        }

        var scheme = VotingScheme.For(Voting.OneVersusRest, context.Classes);
        GroupKernel[] kernels = Weigh(flow, context, scheme);
        FitContext thinned = context.Thinned(MaxSamples);
        var svms = new Svms(flow, thinned, scheme);
        using MatrixBank bank = Bank(svms.Data.Samples, kernels, cacheBytes: 0);
        using KernelMatrix matrix = bank.Combine([.. kernels.Select(_ => 1.0)]);
        return new Fitted(Train(svms, matrix, thinned.Rows), context.HeldOut(flow, [.. thinned.Folds.Select(TrainFold)]));

        Stage TrainFold(Fold fold, int f)
        {
            if (flow.ByFold[f] == flow.Table)
            {
                return Train(svms, matrix, fold.Train);
            }

            var own = new Svms(flow with { Table = flow.ByFold[f] }, thinned with { Folds = [] }, scheme);
            using MatrixBank ownBank = Bank(own.Data.Samples, kernels, cacheBytes: 0);
            using KernelMatrix ownMatrix = ownBank.Combine([.. kernels.Select(_ => 1.0)]);
            return Train(own, ownMatrix, fold.Train);
        }

        Stage Train(Svms problem, KernelMatrix values, int[] rows)
        {
            context.Work.StopIfCancelled();
            SvmSolution[] machines = [.. problem.Limits(rows, C).Select(limits => Smo.Solve(values, limits))];
            return new Chain(flow.Shape, Export(problem.Data.Samples, kernels, machines), scheme.Tally);
        }
    }

    private static MatrixBank Bank(SampleSet samples, GroupKernel[] kernels, long cacheBytes) =>
        new([.. kernels.Select(kernel => new KernelMatrix(samples.Columns(kernel.Range), new KernelSum(kernel.Term), cacheBytes))]);

    /// <summary>The machines' margins: one part for each kernel, summed.</summary>
    private static Chain Export(SampleSet samples, GroupKernel[] kernels, SvmSolution[] machines)
    {
        var input = Shape.Vector(samples.Features);
        double[][] coefficients = [.. machines.Select(machine => machine.Coefficients)];
        int count = machines.Length;
        var parts = new Branches([.. kernels.Select(Part)]);
        return new Chain(input, parts, Linear.Of(parts.Output, count, (j, k) => j % count == k ? 1 : 0, k => machines[k].Bias));

        Stage Part(GroupKernel kernel)
        {
            (int start, int end) = kernel.Range;
            Stage part = KernelData.Export(samples.Columns(kernel.Range), new KernelSum(kernel.Term), coefficients, new double[count]);
            if (part is Linear linear)
            {
                return Linear.Of(input, count, (j, k) => j >= start && j < end ? linear.Weight(j - start, k) : 0);
            }

            return end - start == input.Length ? part : new Chain(input, new Crop(input, (0, 1), kernel.Range), part);
        }
    }

    /// <summary>The kernels that earn a weight, each scaled by it.</summary>
    private GroupKernel[] Weigh(Flow flow, FitContext context, VotingScheme scheme)
    {
        FitContext few = (context with { Folds = [] }).Thinned(WeightSamples);
        var svms = new Svms(flow, few, scheme);
        GroupKernel[] kernels = [.. Candidates(flow.Layout, svms.Data.Samples)];
        using MatrixBank bank = Bank(svms.Data.Samples, kernels, KernelMatrix.MaxBytes);
        MklSolution solution = new SimpleMkl(bank, svms.Limits(few.Rows, C), context.Work.StopIfCancelled).Solve(Gap, null, MaxDescents);

        // A kernel with little weight would still cost its support vectors.
        double[] weights = [.. solution.Weights.Select((weight, m) => (Trust * weight) + (m == 0 ? 1 - Trust : 0))];
        double floor = Math.Min(MinWeight, weights.Max());
        double total = weights.Where(weight => weight >= floor).Sum();
        weights = Array.ConvertAll(weights, weight => weight >= floor ? weight / total : 0);
        context.Findings.Add(new Shares("Kernel weights", [.. kernels.Select(kernel => kernel.Name)], weights));
        return
        [
            .. kernels.Select((kernel, m) => kernel with { Term = kernel.Term with { Weight = (float)(kernel.Term.Weight * weights[m]) } })
                .Where(kernel => kernel.Term.Weight > 0),
        ];
    }

    /// <summary>Each has a mean diagonal of 1. The first is the RBF kernel on all features.</summary>
    private IEnumerable<GroupKernel> Candidates(Layout layout, SampleSet samples)
    {
        (int, int) all = (0, samples.Features);
        yield return new GroupKernel("RBF, all features", all, KernelTerm.Rbf(Gamma / Size(all)));
        foreach ((string name, int start, int end) in layout.Groups)
        {
            double size = Size((start, end));
            yield return new GroupKernel($"linear, {name}", (start, end), KernelTerm.Linear with { Weight = (float)(1 / size) });
            if (layout.Groups.Length > 1)
            {
                yield return new GroupKernel($"RBF, {name}", (start, end), KernelTerm.Rbf(Gamma / size));
            }
        }

        double Size((int, int) range) => Math.Max(1e-12, samples.Columns(range).Tiles.Norms.ToArray().Sum() / samples.Count);
    }

    private sealed record GroupKernel(string Name, (int Start, int End) Range, KernelTerm Term);
}
