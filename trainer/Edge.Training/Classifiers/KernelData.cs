using Edge.Core.Kernels;
using Edge.Core.Scoring;
using Edge.Core.Stages;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;
using Edge.Training.Windows;

namespace Edge.Training.Classifiers;

/// <summary>
/// The training trials as kernel solvers want them. Inner folds with the same features share one sample set, and so one kernel matrix.
/// </summary>
internal sealed class KernelData
{
    private readonly FitContext _context;
    private readonly (SampleSet Samples, Fold[] Folds)[] _groups;
    private readonly int[] _positions;

    public KernelData(Flow flow, FitContext context)
    {
        _context = context;
        Samples = new SampleSet(flow.Table.Rows(context.Rows));
        _groups =
        [
            .. context.Folds.Zip(flow.ByFold).GroupBy(pair => pair.Second, pair => pair.First)
                .Select(group => (group.Key == flow.Table ? Samples : new SampleSet(group.Key.Rows(context.Rows)), group.ToArray())),
        ];
        _positions = new int[flow.Table.Count];
        for (int i = 0; i < context.Rows.Length; i++)
        {
            _positions[context.Rows[i]] = i;
        }
    }

    public SampleSet Samples { get; }

    /// <summary>The mean of k(x, x). Dividing C by it makes one grid of C suit every kernel.</summary>
    public double Size(Kernel kernel) =>
        Math.Max(1e-12, Samples.Diagonal(kernel).Take(Samples.Count).Average(value => Math.Abs((double)value)));

    /// <summary>A value for each of some trials, laid out by sample; zero, which holds a sample out, for the others.</summary>
    public double[] Scatter(int[] trials, double[] values)
    {
        double[] spread = new double[Samples.Count];
        for (int i = 0; i < trials.Length; i++)
        {
            spread[_positions[trials[i]]] = values[i];
        }

        return spread;
    }

    /// <summary>Held-out scores for each of several settings.</summary>
    /// <param name="kernel">The kernel.</param>
    /// <param name="settings">How many.</param>
    /// <param name="solve">For a fold's training trials, yields per setting a function from sample to scores.</param>
    public HeldOutScores[] HeldOut(Kernel kernel, int settings, Func<KernelMatrix, int[], IEnumerable<Func<int, float[]>>> solve)
    {
        HeldOutScores[] scores = [.. Enumerable.Range(0, settings).Select(_ => new float[_positions.Length][])];
        foreach ((SampleSet samples, Fold[] folds) in _groups)
        {
            using var matrix = new KernelMatrix(samples, kernel);
            foreach (Fold fold in folds)
            {
                foreach ((int setting, Func<int, float[]> score) in solve(matrix, fold.Train).Index())
                {
                    _context.Work.StopIfCancelled();
                    Array.ForEach(fold.Test, trial => scores[setting][trial] = score(_positions[trial]));
                }
            }
        }

        return scores;
    }

    /// <summary>
    /// The machine with these coefficients by output and sample. It keeps each support vector once; a linear kernel keeps none.
    /// </summary>
    public static Stage Export(SampleSet samples, Kernel kernel, double[][] coefficients, double[] biases)
    {
        int[] support = [.. Enumerable.Range(0, samples.Count).Where(i => coefficients.Any(output => output[i] != 0)).DefaultIfEmpty()];
        if (kernel is KernelSum sum && sum.Terms.All(term => term.IsLinear))
        {
            double slope = sum.Terms.Sum(term => term.Weight * term.Gamma), offset = sum.Terms.Sum(term => term.Weight * term.Offset);
            float[][] weights = Array.ConvertAll(coefficients, output => samples.WeightedSum(output));
            return Linear.Of(
                Shape.Vector(samples.Features),
                biases.Length,
                (j, k) => slope * weights[k][j],
                k => biases[k] + (offset * coefficients[k].Sum()));
        }

        return new KernelMachine(
            SupportVectors.From(samples.Take(support), samples.Features),
            kernel,
            [.. coefficients.SelectMany(output => support.Select(i => (float)output[i]))],
            Array.ConvertAll(biases, bias => (float)bias));
    }
}
