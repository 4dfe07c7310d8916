using System.ComponentModel.DataAnnotations;
using Edge.Core.Kernels;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;

namespace Edge.Training.Classifiers;

/// <summary>M-SVM² with an RBF kernel, over a grid of C and γ given as powers of two (Hendel et al. 2016).</summary>
[Named("msvm2")]
internal sealed class Msvm2Classifier : Classifier
{
    [Range(-20, 20)]
    public int[] Log2C { get; init; } = [-2, 0, 2];

    [Range(-20, 20)]
    public int[] Log2Gamma { get; init; } = [-6, -4, -2];

    public override Fitted Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);
        var data = new KernelData(flow, context);
        int[] labels = context.Labels(context.Rows);
        int[] exponents = [.. Log2C.Order()];
        KernelSum[] kernels = [.. Log2Gamma.Select(exponent => new KernelSum(KernelTerm.Rbf(Math.Pow(2, exponent))))];
        HeldOutScores[] scores =
            [.. context.Work.Search(kernels, kernel => data.HeldOut(kernel, exponents.Length, AlongC)).SelectMany(byCost => byCost)];
        int best = context.Best(scores);
        (int gamma, int cost) = Math.DivRem(best, exponents.Length);
        using var whole = new KernelMatrix(data.Samples, kernels[gamma]);
        Msvm2Solution final = Solve(whole, context.Rows, exponents[cost], null);
        context.Findings.Add(new Choice("C and γ", $"2^{exponents[cost]}, 2^{Log2Gamma[gamma]}"));
        return new Fitted(KernelData.Export(data.Samples, kernels[gamma], final.Coefficients, final.Biases), scores[best]);

        IEnumerable<Func<int, float[]>> AlongC(KernelMatrix matrix, int[] train)
        {
            Msvm2Solution? before = null;
            foreach (int exponent in exponents)
            {
                Msvm2Solution solution = before = Solve(matrix, train, exponent, before);
                yield return sample => Array.ConvertAll(solution.Margins, margins => (float)margins[sample]);
            }
        }

        Msvm2Solution Solve(KernelMatrix matrix, int[] train, int exponent, Msvm2Solution? start) => Msvm2Solver.Solve(
            matrix, labels, context.Classes,
            data.Scatter(train, [.. context.Weights(train).Select(weight => Math.ScaleB(weight, exponent))]), start);
    }
}
