using Edge.Training.Classifiers;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Solvers;

public class SearchTests
{
    [Fact]
    public void EvolutionFindsAPlantedRuleThatNeitherPlainKernelCan()
    {
        // The sign of a product is quadratic, and among six features too fine for the fixed RBF.
        ReadOnlyMemory<float>[] points = Synthetic.Points(700, 6, 1);
        int[] labels = [.. points.Select(point => point.Span[0] * point.Span[1] > 0 ? 1 : 0)];
        double evolved = Accuracy(new EvolvedKernelClassifier { C = 30 }, points, labels);
        Assert.InRange(evolved, 0.85, 1);
        Assert.InRange(Accuracy(new SvmClassifier { Kernel = SvmKernel.Linear }, points, labels), 0.35, 0.65);
        Assert.InRange(Accuracy(new SvmClassifier { Gamma = [3], C = [30] }, points, labels), 0.5, evolved - 0.05);
    }

    [Fact]
    public void TreesNeverOutgrowTheirDepthEvenWhenSizePays()
    {
        List<int> depths = [];
        new KernelEvolution(30, 5, 0.85, 0.5, new Random(1)).Run(20, trees =>
        {
            depths.AddRange(trees.Select(tree => KernelEvolution.Depth([.. tree.Instructions])));
            return [.. trees.Select(tree => (double)tree.Instructions.Count)];
        });
        Assert.Equal(5, depths.Max());
    }

    [Fact]
    public void TheImmuneSearchClimbsAndNeverForgetsItsBest()
    {
        static double Affinity(double[] genes) => 1 - genes.Average(gene => Math.Abs(gene - 0.7));
        (double[] best, List<double> progress) = ImmuneSearch.Run(6, 40, antibodies => [.. antibodies.Select(Affinity)], new Random(1));
        Assert.Equal(progress.Order(), progress);
        Assert.InRange(Affinity(best), progress[0] + 0.03, 1);
    }

    [Fact]
    public void ImmuneFeatureWeightsHelpWhenOneFeatureOfManyMatters()
    {
        ReadOnlyMemory<float>[] points = Synthetic.Points(700, 10, 1);
        int[] labels = [.. points.Select(point => Math.Abs(point.Span[2]) > 0.7 ? 1 : 0)];
        double plain = Accuracy(new ImmuneClassifier { FeatureWeights = false }, points, labels);
        Assert.InRange(Accuracy(new ImmuneClassifier(), points, labels), plain + 0.03, 1);
    }

    [Fact]
    public void TheMapPutsCopiesTogetherAndStrangersApart()
    {
        float[][] sources = [.. Synthetic.Points(4, 50, 1).Select(row => row.ToArray())];
        short[] clusters = KohonenMap.Cluster([.. Enumerable.Range(0, 24).Select(i => sources[i % 4])], 4, new Random(1));
        Assert.Equal(clusters.Select((_, i) => clusters[i % 4]), clusters);
        Assert.Equal("0123", string.Concat(clusters[..4].Order()));
    }

    [Fact]
    public void ThePerceptronLearnsExclusiveOr()
    {
        ReadOnlyMemory<float>[] points = Synthetic.Points(400, 2, 1);
        int[] labels = [.. points.Select(point => point.Span[0] * point.Span[1] > 0 ? 1 : 0)];
        var judge = new Perceptron(points, labels, Calibration.Balance(labels), 2, new Random(1));
        Assert.InRange(points.Where((point, i) => Calibration.Leader(judge.Scores(point.Span)) == labels[i]).Count(), 360, 400);
    }

    /// <summary>Trains on the first 300 points, and tests on the rest.</summary>
    private static double Accuracy(Classifier classifier, ReadOnlyMemory<float>[] points, int[] labels)
    {
        (Flow flow, FitContext context) = Synthetic.Features(points[..300], labels[..300]);
        Fitted fitted = classifier.Fit(flow, context)!;
        return Enumerable.Range(300, points.Length - 300)
            .Average(i => Calibration.Leader(Table.Apply(fitted.Stage, points[i].Span)) == labels[i] ? 1.0 : 0);
    }
}
