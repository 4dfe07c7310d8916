using Edge.Core.Kernels;
using Edge.Core.Stages;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;
using Edge.Training.Windows;

namespace Edge.Training.Classifiers;

/// <summary>The binary SVMs of a ballot, on one set of features: tried on the inner folds, or fitted for good.</summary>
internal sealed class Svms(Flow flow, FitContext context, VotingScheme scheme)
{
    public KernelData Data { get; } = new(flow, context);

    /// <summary>A search gives each of its many candidates less time than a final fit.</summary>
    public int StepsPerSample { get; init; } = 1000;

    /// <summary>Held-out scores for each C. The costs must rise, so that each solution is a feasible start for the next.</summary>
    public HeldOutScores[] HeldOut(Kernel kernel, params double[] costs)
    {
        return Data.HeldOut(kernel, costs.Length, Solve);

        IEnumerable<Func<int, float[]>> Solve(KernelMatrix matrix, int[] train)
        {
            SvmSolution[]? before = null;
            foreach (double cost in costs)
            {
                SvmSolution[] machines =
                [
                    .. Limits(train, cost)
                        .Select((limits, m) => Smo.Solve(matrix, limits, before?[m].Coefficients, stepsPerSample: StepsPerSample)),
                ];
                yield return sample => Table.Apply(scheme.Tally, [.. machines.Select(machine => (float)machine.Margins[sample])]);
                before = machines;
            }
        }
    }

    public Stage Fit(Kernel kernel, double cost)
    {
        using var matrix = new KernelMatrix(Data.Samples, kernel);
        return Export(kernel, [.. Limits(context.Rows, cost).Select(limits => Smo.Solve(matrix, limits))]);
    }

    public Stage Export(Kernel kernel, SvmSolution[] machines) => new Chain(
        flow.Shape,
        KernelData.Export(
            Data.Samples, kernel, [.. machines.Select(machine => machine.Coefficients)], [.. machines.Select(machine => machine.Bias)]),
        scheme.Tally);

    /// <summary>y_i C_i for each machine. Its two sides weigh the same, and so do the classes within a side.</summary>
    public double[][] Limits(int[] train, double cost)
    {
        int[] labels = context.Labels(train);
        int[] counts = new int[context.Classes];
        Array.ForEach(labels, label => counts[label]++);
        return Array.ConvertAll(scheme.Sides, sides =>
        {
            double half = sides.Select((side, k) => Math.Abs(side) * counts[k]).Sum() / 2.0;
            double[] byClass = [.. sides.Select((side, k) => side * cost * half / (sides.Count(other => other == side) * counts[k]))];
            return Data.Scatter(train, Array.ConvertAll(labels, label => byClass[label]));
        });
    }
}
