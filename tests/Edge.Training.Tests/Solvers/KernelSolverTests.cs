using Edge.Core.Kernels;
using Edge.Training.Solvers;

namespace Edge.Training.Tests.Solvers;

public class KernelSolverTests
{
    private static readonly Reference Libsvm = new("Edge.Training.Tests", "libsvm");
    private static readonly SampleSet Samples = new(Libsvm.Rows("input", 5));
    private static readonly double[] Limits = [.. Libsvm["signs"].Select(sign => sign > 0 ? 10.0 : -5)];
    private static readonly KernelSum Rbf = new(KernelTerm.Rbf(0.2));

    [Theory]
    [InlineData("rbf", KernelMatrix.MaxBytes)]
    [InlineData("rbf", 1)]
    [InlineData("polynomial", KernelMatrix.MaxBytes)]
    [InlineData("linear", 20_000)]
    public void SmoMatchesLibsvmWithAnySizeOfCache(string name, long cacheBytes)
    {
        KernelSum kernel = name == "rbf"
            ? Rbf
            : new(name == "linear" ? KernelTerm.Linear : new KernelTerm(KernelKind.Polynomial, 0.2f, 1, 2));
        using var matrix = new KernelMatrix(Samples, kernel, cacheBytes);
        SvmSolution solution = Smo.Solve(matrix, Limits, tolerance: 1e-5);
        Close.All(Libsvm[$"{name}Objective"], [solution.Objective], 1e-5);
        Close.All(Libsvm[name], solution.Margins, 2e-3);
    }

    [Fact]
    public void AWarmStartEndsWhereAColdOneDoes()
    {
        using var matrix = new KernelMatrix(Samples, Rbf);
        SvmSolution smaller = Smo.Solve(matrix, [.. Limits.Select(limit => limit / 10)]);
        Close.All(Libsvm["rbf"], Smo.Solve(matrix, Limits, smaller.Coefficients, 1e-5).Margins, 2e-3);
    }

    [Fact]
    public void SamplesWithNoCostAreHeldOut()
    {
        using KernelMatrix all = new(Samples, Rbf), first = new(new SampleSet(Libsvm.Rows("input", 5)[..100]), Rbf);
        SvmSolution masked = Smo.Solve(all, [.. Limits.Select((limit, i) => i < 100 ? limit : 0)], tolerance: 1e-5);
        Close.All(Smo.Solve(first, Limits[..100], tolerance: 1e-5).Margins, masked.Margins[..100], 1e-3);
        Assert.All(masked.Coefficients[100..], beta => Assert.Equal(0, beta));
    }

    [Fact]
    public void IndefiniteKernelsEndWithAFeasibleSolution()
    {
        var random = new Random(1);
        for (int attempt = 0; attempt < 20; attempt++)
        {
            KernelTerm[] terms = [new(KernelKind.Sigmoid, 1, -1), KernelTerm.Linear, KernelTerm.Rbf(1)];
            using var matrix = new KernelMatrix(
                Samples, new KernelSum([.. terms.Select(term => term with { Weight = random.NextSingle() - 0.7f })]));
            SvmSolution solution = Smo.Solve(matrix, Limits);
            Assert.Equal(0, solution.Coefficients.Sum(), 1e-8);
            Assert.All(solution.Coefficients.Zip(Limits), pair => Assert.InRange(pair.First / pair.Second, 0, 1));
            Assert.All(solution.Margins, margin => Assert.True(double.IsFinite(margin)));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SimpleMklMatchesAnIndependentConvexProgram(bool matrixEach)
    {
        var reference = new Reference("Edge.Training.Tests", "mkl");
        var samples = new SampleSet(reference.Rows("input", 3));
        KernelTerm[] terms =
        [
            new(KernelKind.Polynomial, 1, 1),
            new(KernelKind.Polynomial, 1, 1, 2),
            KernelTerm.Rbf(2),
            KernelTerm.Rbf(0.5),
            KernelTerm.Rbf(0.02),
        ];
        terms = [.. terms.Select(term => term with { Weight = samples.Count / samples.Diagonal(new KernelSum(term)).Sum() })];
        using var matrices = new MatrixBank([.. terms.Select(term => new KernelMatrix(samples, new KernelSum(term)))]);
        KernelBank bank = matrixEach ? matrices : new TermBank(samples, terms);
        MklSolution solution = new SimpleMkl(bank, [[.. reference["signs"].Select(sign => 2 * sign)]]).Solve(gap: 0.002);
        Assert.InRange(solution.Gaps[^1], 0, 0.002);
        Close.All(reference["objective"], [solution.Objective], 1e-4);
        Close.All(reference["weights"], solution.Weights, 0.01);
        Assert.Equal(3, solution.Weights.Count(weight => weight > 0));
    }

    [Fact]
    public void Msvm2MatchesAnIndependentQuadraticProgram()
    {
        var reference = new Reference("Edge.Training.Tests", "msvm2");
        var samples = new SampleSet(reference.Rows("input", 3));
        using var matrix = new KernelMatrix(samples, new KernelSum(KernelTerm.Rbf(0.5)));
        int[] all = [.. Enumerable.Range(0, samples.Count)];
        Msvm2Solution solution = Msvm2Solver.Solve(matrix, reference.Integers("labels"), 4, [.. all.Select(_ => 2.0)], tolerance: 1e-6);
        Close.All(reference["objective"], [solution.Objective], 1e-5);
        Close.All(
            reference["scores"],
            all.SelectMany(i => solution.Coefficients.Select((beta, k) => solution.Biases[k] + all.Sum(j => beta[j] * matrix[i][j]))),
            1e-4);
    }

    [Fact]
    public void Msvm2MatchesItsClosedFormOnTheIdentity()
    {
        using var matrix = new KernelMatrix(
            new SampleSet([new float[] { 1, 0, 0 }, new float[] { 0, 1, 0 }, new float[] { 0, 0, 1 }]), new KernelSum(KernelTerm.Linear));
        Msvm2Solution solution = Msvm2Solver.Solve(matrix, [0, 1, 2], 3, [0.5, 0.5, 0.5], tolerance: 1e-8);
        Close.All([0, 0.75, 0.75, 0, 0, 0, 1.125], [.. solution.Alphas[0][..3], .. solution.Biases, solution.Objective], 1e-6);
    }

    [Fact]
    public void AReducedSetRecoversTheVectorsThatAMachineReallyUses()
    {
        float[] candidates = Libsvm.Floats("input")[..(40 * 5)], row = new float[Samples.Tiles.Norms.Length],
            target = new float[Samples.Count];
        foreach ((int vector, float coefficient) in ((int, float)[])[(3, 2), (17, -1)])
        {
            Samples.Tiles.KernelRow(Rbf, Samples[vector], row);
            target = [.. target.Select((value, i) => value + (coefficient * row[i]) + 0.25f)];
        }

        (int[] chosen, float[] coefficients, float[] biases) = ReducedSet.Fit(candidates, Rbf, Samples, [target], 6);
        Close.All([2, -1, 0.5], [coefficients[Array.IndexOf(chosen, 3)], coefficients[Array.IndexOf(chosen, 17)], biases[0]], 1e-3);
    }
}
