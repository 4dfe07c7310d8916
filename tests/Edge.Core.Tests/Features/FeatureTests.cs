using Edge.Core.Features;
using Edge.Core.Numerics;
using Edge.Core.Scoring;
using Edge.Core.Stages;

namespace Edge.Core.Tests.Features;

public class FeatureTests
{
    private static readonly Reference Wavelets = new("Edge.Core.Tests", "wavelets");
    private static readonly Shape WaveletInput = new(101, 9);

    [Theory]
    [InlineData(false, "entropy")]
    [InlineData(true, "normalised")]
    public void PacketEntropyMatchesPyWavelets(bool normalised, string key) => Close.All(
        Wavelets[key],
        new PacketEntropy(WaveletInput, 4, [(0, 1), (1, 2), (2, 3), (3, 8), (11, 14)], normalised).Run(Wavelets.Floats("input")), 2e-5);

    [Fact]
    public void WaveletStatisticsMatchPyWavelets() =>
        Close.All(Wavelets["statistics"], new WaveletStatistics(WaveletInput, 4, 5).Run(Wavelets.Floats("input")), 2e-5);

    [Fact]
    public void AWaveletSplitConservesEnergyAtAnyLength()
    {
        for (int length = 1; length < 40; length++)
        {
            float[] x = Examples.Noise(length, length), bands = new WaveletStatistics(new Shape(length, 1), 1, 2).Run(x);
            float repeated = length % 2 == 1 ? x[^1] * x[^1] : 0;
            Assert.Equal(x.Sum(value => value * value) + repeated, (bands[0] + bands[5]) * ((length + 1) / 2), 1e-4);
        }
    }

    [Fact]
    public void ThetaPowerMatchesPyWavelets() =>
        Close.All(Wavelets["theta"], new P300Features(WaveletInput, P300Measures.Theta, 4, (0, 101)).Run(Wavelets.Floats("input")), 2e-5);

    [Fact]
    public void P300FeaturesFindThePeakWithinItsWindowOnly()
    {
        float[] epoch = new float[100];
        (epoch[10], epoch[37]) = (8, 6);
        Close.All([37, 6, 1], new P300Features(new Shape(100, 1), P300Measures.All & ~P300Measures.Theta, 4, (25, 58)).Run(epoch), 1e-6);
    }

    [Theory]
    [InlineData(1, 0.5f)]
    [InlineData(1, 0.02f)]
    [InlineData(2, 0.2f)]
    [InlineData(2, 0)]
    [InlineData(3, 0.5f)]
    [InlineData(5, 2)]
    public void ApproximateEntropyMatchesItsDefinition(int dimension, float tolerance)
    {
        // Beside noise there is a flat channel, one of tied values, and one with a spike.
        const int Length = 150, Channels = 9;
        float[] window = Examples.Noise(Length * Channels, dimension);
        for (int at = 0; at < window.Length; at += Channels)
        {
            (window[at], window[at + 1]) = (3, MathF.Round(window[at + 1]));
        }

        window[(40 * Channels) + 2] = 1000;
        var expected = Enumerable.Range(0, Channels).Select(channel =>
        {
            double[] x = [.. Enumerable.Range(0, Length).Select(t => (double)window[(t * Channels) + channel])];
            double radius = tolerance * Math.Sqrt(x.Average(value => Math.Pow(value - x.Average(), 2)));
            return Phi(dimension) - Phi(dimension + 1);

            double Phi(int m) => Enumerable.Range(0, Length - m + 1).Average(i => Math.Log(
                Enumerable.Range(0, Length - m + 1)
                    .Average(j => Enumerable.Range(0, m).Max(k => Math.Abs(x[i + k] - x[j + k])) <= radius ? 1.0 : 0)));
        });
        Close.All(expected, new ApproximateEntropy(new Shape(Length, Channels), dimension, tolerance).Run(window), 1e-5);
    }

    [Fact]
    public void CovarianceAndTangentMapMatchScikitLearnAndScipy()
    {
        var reference = new Reference("Edge.Core.Tests", "tangent");
        float[] covariance = new Covariance(new Shape(64, 11), []).Run(reference.Floats("input"));
        Close.All(reference["covariance"], covariance, 2e-5);
        Close.All(reference["tangent"], new TangentMap(new Shape(11, 11), reference.Floats("whitener")).Run(covariance), 1e-4);
    }

    [Fact]
    public void TemplatesAreTheFirstColumnsOfACovariance()
    {
        float[] both = Examples.Noise(40 * 5, 1);
        float[] templates = [.. both.Where((_, at) => at % 5 < 2)], signal = [.. both.Where((_, at) => at % 5 >= 2)];
        Assert.Equal(new Covariance(new Shape(40, 5), []).Run(both), new Covariance(new Shape(40, 3), templates).Run(signal));
    }

    [Fact]
    public void FlatOrAverageReferencedSignalsGiveFiniteTangentVectors()
    {
        var shape = new Shape(32, 2);
        var stage = new Chain(shape, new Covariance(shape, []), new TangentMap(new Shape(2, 2), [1, 0, 0, 1]));
        float[] opposite = [.. Examples.Noise(32, 1).SelectMany(value => (float[])[value, -value])];
        Assert.All(stage.Run(new float[64]).Concat(stage.Run(opposite)), value => Assert.True(float.IsFinite(value)));
    }

    [Fact]
    public void GrangerCausalityMatchesItsClosedForm()
    {
        // x = 0.5 x' + 0.8 y' + e and y = 0.7 y' + e', so f(y → x) = ln(1 + 0.64 / (1.49 − 1.4 cos ω)).
        var model = new PairAutoregression([0.5, 0.8], [0, 0.7], 1, 1, 0);
        double mean = 0;
        for (int step = 0; step < 1000; step++)
        {
            mean += model.Causality(Math.PI * (step + 0.5) / 1000).YToX / 1000;
        }

        Close.All([0.6272411, 0, 0.6246736], [model.Causality(1).YToX, model.Causality(1).XToY, mean], 1e-7);
    }

    [Fact]
    public void GrangerCausalityMatchesNitime()
    {
        var reference = new Reference("Edge.Core.Tests", "granger");
        float[][] causality =
        [
            .. reference["omega"].Select(omega => new GrangerCausality(new Shape(400, 2), 3, omega, omega).Run(reference.Floats("input"))),
        ];
        Close.All(reference["xToY"], causality.Select(pair => pair[0]), 1e-4);
        Close.All(reference["yToX"], causality.Select(pair => pair[1]), 1e-4);
    }

    [Fact]
    public void SmallStagesDoTheirArithmetic()
    {
        var shape = new Shape(3, 2);
        float[] table = [1, 10, 3, 30, 8, 80];
        Assert.Equal([30, 80], new Crop(shape, (1, 3), (1, 2)).Run(table));
        Assert.Equal([-1, -10, 1, 10, 6, 60], new Baseline(shape, 2).Run(table));
        Assert.Equal([2, 20, 4, 40], new IntervalMeans(shape, [(0, 2), (0, 3)]).Run(table));
        Assert.Equal([5.5f, 16.5f, 44], new Pool(shape, [0, 0]).Run(table));
        Assert.Equal([22, 64, 169], new Linear(shape, [1, 2], [1]).Run(table));
        Close.All([Math.Tanh(1), 1], new Scale(Shape.Vector(2), [1, 0], [0.5f, 1e30f], squash: true).Run([3, 5]), 1e-6);
    }

    [Fact]
    public void AMarginNeverOutweighsAVote()
    {
        // Class 0 wins both its pairs narrowly; class 1 wins one by a mile.
        float[] votes = new PairVote(3).Run([0.01f, 0.01f, 1000]);
        Assert.Equal([1, 0, 0], new Winner(Shape.Vector(3)).Run(votes));
    }
}
