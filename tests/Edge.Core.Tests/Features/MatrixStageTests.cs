using CsCheck;
using Edge.Core.Features;
using Edge.Core.Memory;
using Edge.Core.Numerics;
using Edge.Core.Stages;
using Edge.Core.Windows;

namespace Edge.Core.Tests.Features;

public class MatrixStageTests
{
    [Fact]
    public void CanonicalCorrelationsMatchScikitLearn()
    {
        var reference = new Reference("Edge.Core.Tests", "flicker");
        double[] radians = Array.ConvertAll(reference["hertz"], hertz => Math.Tau * hertz / 128);

        float[] found = new FlickerCorrelation(new Shape(100, 9), radians, FlickerCorrelation.MinRidge).Run(reference.Floats("input"));

        Close.All(reference["correlations"], found, 1e-4);
    }

    [Fact]
    public void AFlatOrRepeatedChannelChangesNoCorrelation()
    {
        float[] one = Examples.Noise(64, 1, 20);
        float[] three = [.. one.SelectMany(value => (float[])[value, 7, value])];

        Close.All(Correlation(one, 1), Correlation(three, 3), 1e-3);
        Assert.All(Correlation(new float[64], 1), value => Assert.InRange(value, 0, 1e-5));

        static float[] Correlation(float[] window, int channels) =>
            new FlickerCorrelation(new Shape(64, channels), [0.5, 1], 1e-3).Run(window);
    }

    [Fact]
    public void RecentringMatchesSciPy()
    {
        var reference = new Reference("Edge.Core.Tests", "recentring");
        FrontEnd frontEnd = Examples.FrontEnd() with { Channels = ["C3", "Cz", "C4"], Length = 24, Hop = 64 };
        var recentring = new Recentring(frontEnd, new RecentreRule(Seconds: 2, FirstBand: 0), new MemoryPlan());
        float[][] windows = [.. reference.Floats("input").Chunk(24 * 3)];

        foreach (float[] window in windows)
        {
            recentring.Apply(Examples.Noise(window.Length, 1, 1e5f), learn: false);
            recentring.Apply(window, learn: true);
        }

        Close.All(reference["whitened"], windows.SelectMany(window => window), 1e-3);
    }

    /// <summary>A = H diag(λ) H for a reflection H, so its logarithm is known. The widest spreads go to the rotations.</summary>
    [Fact]
    public void TheLogarithmHoldsForAnySizeScaleAndSpread() => Property.Check(
        Gen.Select(Gen.Int[1, 20], Gen.Double[-8, 12], Gen.Double[0, 10], Gen.Int[0, 1000]),
        values =>
        {
            (int size, double logScale, double logSpread, int seed) = values;
            float[] normal = Examples.Noise(size, seed);
            double[] logs = [.. Examples.Noise(size, seed + 1).Select(value => logScale + (logSpread * value / 2))];
            float[] matrix = Reflected(Array.ConvertAll(logs, Math.Exp)), result = new float[matrix.Length];

            MatrixFunctions.Logarithm(matrix, size, result, new float[MatrixFunctions.Scratch(size)]);

            Close.All(Reflected(logs), result, 2e-5 + (3e-7 * Math.Exp(logSpread)));

            float[] Reflected(double[] diagonal)
            {
                int stride = PaddedMatrix.Stride(size);
                double length = normal.Sum(value => (double)value * value);
                double H(int i, int k) => i >= size ? 0 : (i == k ? 1 : 0) - (2.0 * normal[i] * normal[k] / length);
                return
                [
                    .. Enumerable.Range(0, stride * stride)
                        .Select(at => (float)diagonal.Select((value, k) => H(at / stride, k) * value * H(at % stride, k)).Sum()),
                ];
            }
        });

    [Fact]
    public void BandsAreMixedAndColumnsSelected()
    {
        float[] twoRows = [1, 2, 10, 20, 100, 200, 3, 4, 30, 40, 300, 400];

        Assert.Equal([110, 220, 1, 2, 330, 440, 3, 4], new MixBands(new Shape(2, 6), 2, [(1, 3), (0, 1)]).Run(twoRows));
        Assert.Equal([2, 200, 4, 400], new SelectColumns(new Shape(2, 6), [1, 5]).Run(twoRows));
    }
}
