using Edge.Core.Memory;
using Edge.Core.Numerics;
using Edge.Core.Signal;
using Edge.Core.Stages;
using Edge.Training.Classifiers;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Solvers;

public class LinearModelTests
{
    private static readonly Reference Sklearn = new("Edge.Training.Tests", "linear");
    private static readonly ReadOnlyMemory<float>[] Rows = Sklearn.Rows("input", 6);

    [Fact]
    public void LogisticRegressionMatchesScikitLearn()
    {
        float[][] scores = Scores(new LogisticClassifier { C = [0.5] });
        Array.ForEach(scores, row => Softmax.Apply(row, 1));
        Close.All(Sklearn["logistic"], scores.SelectMany(row => row), 2e-3);
    }

    [Fact]
    public void QdaChoosesAsScikitLearnDoes() =>
        Assert.Equal(Sklearn.Integers("qda"), Scores(new QdaClassifier { Shrinkage = 0 }).Select(Calibration.Leader));

    [Fact]
    public void FullyShrunkLdaChoosesTheNearestMean()
    {
        float[][] means = [.. Enumerable.Range(0, 3).Select(k => Matrices.Mean([.. Rows.Where((_, i) => Sklearn["labels"][i] == k)]))];
        Assert.Equal(
            Rows.Select(row => means.IndexOfMax(mean => -System.Numerics.Tensors.TensorPrimitives.Distance(row.Span, mean))),
            Scores(new LdaClassifier { Shrinkage = 1 }).Select(Calibration.Leader));
    }

    [Fact]
    public void ShrinkageMatchesScikitLearn() =>
        Close.All(Sklearn["ledoitWolf"], Matrices.ShrunkCovariance(Matrices.Centred(Rows, Matrices.Mean(Rows))).ToRowMajorArray(), 1e-5);

    [Fact]
    public void TheRiemannianMeanOfCommutingMatricesIsGeometric()
    {
        ReadOnlyMemory<float>[] covariances = [new float[] { 1, 0, 0, 100 }, new float[] { 9, 0, 0, 1 }];
        Close.All([0, 0, 0], Table.Apply(RiemannMean.Map(covariances, new Shape(2, 2)), [3, 0, 0, 10]), 1e-5);
    }

    [Fact]
    public void InfomaxUnmixesAsWellAsMne()
    {
        var reference = new Reference("Edge.Training.Tests", "ica");
        ReadOnlyMemory<float>[] samples = reference.Rows("input", 4);
        var product = (Infomax.Unmix(Matrices.Centred(samples, Matrices.Mean(samples))) * Matrices.Of(reference.Floats("mixing"), 4))
            .PointwiseAbs();
        Assert.InRange(product.EnumerateRows().Average(row => (row.Sum() / row.Maximum()) - 1), 0, 1.1 * reference["mneDistance"][0]);
        Assert.Equal(4, product.EnumerateRows().DistinctBy(row => row.MaximumIndex()).Count());
    }

    [Theory]
    [InlineData("order4")]
    [InlineData("order3")]
    [InlineData("hamming")]
    public void FiltersMatchScipy(string name)
    {
        var reference = new Reference("Edge.Training.Tests", "filters");
        Band band = name == "hamming" ? FilterDesign.Hamming(0.5, 40, 250, 49)
            : name == "order4" ? FilterDesign.Butterworth(1, 40, 128, 4) : FilterDesign.Butterworth(8, 13, 128, 3);
        var filter = new BandFilter(band, 1, new MemoryPlan());
        float[] output = new float[reference["input"].Length];
        for (int t = 0; t < output.Length; t++)
        {
            filter.Process([reference["input"][t], .. new double[Lanes.Count - 1]], output.AsSpan(t, 1));
        }

        Close.All(reference[name], output, 1e-6);
    }

    [Fact]
    public void CalibrationRecoversTheTemperatureThatMadeTheLabels()
    {
        var random = new Random(1);
        float[][] scores = [.. Synthetic.Points(5000, 2, 2).Select(row => row.ToArray())];
        int[] labels = [.. scores.Select(row => random.NextDouble() < 1 / (1 + Math.Exp(-1.5 * (row[1] - row[0]))) ? 1 : 0)];
        Assert.Equal(1.5, new Calibration(scores, labels).Sharpness, 0.1);
        Assert.InRange(new Calibration(scores, [.. labels.Select(label => 1 - label)]).Sharpness, 1e-6, 0.01);
    }

    private static float[][] Scores(Classifier classifier)
    {
        (Flow flow, FitContext context) = Synthetic.Features(Rows, Sklearn.Integers("labels"));
        Stage stage = classifier.Fit(flow, context)!.Stage;
        return [.. Rows.Select(row => Table.Apply(stage, row.Span))];
    }
}
