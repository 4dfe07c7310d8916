using System.Numerics.Tensors;
using Edge.Core.Features;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Tests.Features;

public class EmpiricalModeTests
{
    [Fact]
    public void TheSplineMatchesScipy()
    {
        var reference = new Reference("Edge.Core.Tests", "spline");
        double[] samples = new double[20];
        CubicSpline.Sample(reference["x"], reference["y"], samples, new double[14]);
        Close.All(reference["samples"], samples, 1e-7);
    }

    [Fact]
    public void ModesAreOrthogonalAndSumToAnyInput()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            // Rounding gives plateaus, and the shortest inputs have too few extrema to sift.
            double[] signal = [.. Examples.Noise(2 + (seed % 130), seed, 3).Select(value => seed % 2 == 0 ? Math.Round(value) : value)];
            double[] flat = Decompose(signal, 5, 10);
            EmpiricalModes.Orthogonalise(signal, flat);
            double[][] modes = [.. flat.Chunk(signal.Length)];
            Close.All(signal, signal.Select((_, t) => modes.Sum(mode => mode[t])), 1e-7);
            double overlap = modes.SelectMany((a, i) => modes[..i].Select(b => Math.Abs(TensorPrimitives.Dot<double>(a, b)))).Sum();
            Assert.InRange(overlap, 0, 1e-7 * TensorPrimitives.SumOfSquares<double>(signal));
        }
    }

    [Fact]
    public void TwoTonesComeApartFastestFirst()
    {
        double[] fast = Tone(11), slow = Tone(64);
        double[][] modes = [.. Decompose([.. fast.Zip(slow, (a, b) => a + b)], 4, 50).Chunk(fast.Length)];
        Close.All(fast[64..^64], modes[0][64..^64], 0.05);
        Assert.InRange(TensorPrimitives.CosineSimilarity<double>(slow.AsSpan(64..^64), modes[1].AsSpan(64..^64)), 0.98, 1);

        static double[] Tone(double period) => [.. Enumerable.Range(0, 512).Select(t => Math.Sin(2 * Math.PI * t / period))];
    }

    [Fact]
    public void TheChosenModeIsTheThetaBurst()
    {
        float[] burst =
        [
            .. Enumerable.Range(0, 128)
                .Select(t => 10 * MathF.Cos(2 * MathF.PI * 6 * (t - 40) / 128) * MathF.Exp(-MathF.Pow((t - 40) / 30f, 2))),
        ];
        float[] epoch = [.. burst.Select((value, t) => value + (5 * MathF.Sin(2 * MathF.PI * 27 * t / 128)))];
        Assert.InRange(TensorPrimitives.CosineSimilarity(burst, new ThetaMode(new Shape(128, 1), 5, 8, 4, (26, 58)).Run(epoch)), 0.95, 1);
    }

    private static double[] Decompose(double[] signal, int modes, int passes)
    {
        double[] found = new double[(modes + 1) * signal.Length];
        EmpiricalModes.Decompose(signal, passes, found, new double[Envelopes.Workspace(signal.Length)]);
        return found;
    }
}
