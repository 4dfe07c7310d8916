using System.Numerics;
using CsCheck;
using Edge.Core.Kernels;
using Edge.Core.Numerics;

namespace Edge.Core.Tests.Kernels;

public class KernelMachineTests
{
    private static readonly KernelProgram Evolved = new(
    [
        new(KernelOperation.Polynomial), new(KernelOperation.Constant, -0.5f), new(KernelOperation.Multiply), new(KernelOperation.Exp),
        new(KernelOperation.Rbf), new(KernelOperation.Add), new(KernelOperation.Polynomial), new(KernelOperation.Multiply),
    ]);

    private static readonly (Kernel Kernel, Func<double, double, double> Formula)[] Kernels =
    [
        (new KernelSum(KernelTerm.Rbf(0.3)), (_, distance) => Math.Exp(-0.3 * distance)),
        (new KernelSum(new(KernelKind.Polynomial, 1, 1, 3, 0.25f), new(KernelKind.Rbf, 2, Weight: 0.5f), new(KernelKind.Sigmoid, 0.5f, -1)),
            (dot, distance) => (0.25 * Math.Pow(dot + 1, 3)) + (0.5 * Math.Exp(-2 * distance)) + Math.Tanh((0.5 * dot) - 1)),
        (Evolved, (dot, distance) => (Math.Exp(-0.5 * (dot + 1)) + Math.Exp(-distance / 2)) * (dot + 1)),
    ];

    [Fact]
    public void AnyMachineMatchesAPlainLoop() => Property.Check(
        Gen.Select(Gen.Int[1, 1100], Gen.Int[1, 20], Gen.Int[1, 5], Gen.Int[0, 2].Select(shift => 8 << shift), Gen.Int[0, 2]),
        machine =>
        {
            (int count, int features, int outputs, int bits, int kind) = machine;
            var vectors = SupportVectors.From(Examples.Noise(count * features, 1, 0.5f), features, bits);
            float[] x = Examples.Noise(features, 2, 0.5f), coefficients = Examples.Noise(count * outputs, 3),
                biases = Examples.Noise(outputs, 4);
            double[] values = [.. vectors.ToRows().Chunk(features).Select(s =>
                Kernels[kind].Formula(
                    x.Zip(s).Sum(pair => (double)pair.First * pair.Second), x.Zip(s).Sum(pair => Math.Pow(pair.First - pair.Second, 2))))];
            var expected = biases.Select((bias, k) => bias + values.Select((value, i) => value * coefficients[(k * count) + i]).Sum());
            Close.All(expected, new KernelMachine(vectors, Kernels[kind].Kernel, coefficients, biases).Run(x), 1e-4);
        });

    /// <summary>Released models must decide as they did when the exponentials had a pass of their own.</summary>
    [Fact]
    public void AnRbfGivesTheSameBitsInOnePassAsInTwo() => Property.Check(
        Gen.Select(Gen.Int[1, 400], Gen.Int[1, 70]),
        size =>
        {
            (int count, int features) = size;
            var vectors = SupportVectors.From(Examples.Noise(count * features, 1, 0.5f), features);
            float[] x = Examples.Noise(features, 2, 0.5f), once = new float[Tile.RoundUp(count)], twice = new float[once.Length];
            vectors.KernelValues(Kernels[0].Kernel, x, 0, norm: 3, 0, Lanes.Of(once.AsSpan()));
            vectors.Dots(x, 0, 0, Lanes.Of(twice.AsSpan()));
            Kernels[0].Kernel.Evaluate(Lanes.Of(twice.AsSpan()), Lanes.Of(vectors.Norms), norm: 3);
            Assert.Equal(twice, once);
        });

    [Theory]
    [InlineData(16, 2e-5)]
    [InlineData(8, 4e-3)]
    public void RoundingLosesAtMostHalfAStep(int bits, double tolerance)
    {
        float[] rows = Examples.Noise(700, 1);
        Close.All(rows, SupportVectors.From(rows, 7, bits).ToRows(), tolerance);
    }

    [Fact]
    public void TheExponentialIsGoodToSinglePrecision()
    {
        float[] powers = Examples.Noise(2000, 1, 79);
        Assert.All(
            powers, power => Assert.InRange(FastExp.PowerOfTwo(new Vector<float>(power))[0] / Math.Pow(2, power), 1 - 3e-7, 1 + 3e-7));
    }

    [Fact]
    public void AProgramReadsAsItsFormula() => Assert.Equal("(exp(P·(-0.5)) + R)·P", Evolved.ToString());
}
