using System.Numerics;
using System.Numerics.Tensors;
using Edge.Core.Kernels;
using Edge.Core.Numerics;

namespace Edge.Training.Solvers;

/// <summary>Kernel weights, and the SVMs that go with them.</summary>
internal sealed record MklSolution(double[] Weights, KernelSum Kernel, SvmSolution[] Machines)
{
    public double Objective => Machines.Sum(machine => machine.Objective);

    /// <summary>The relative duality gap after each descent.</summary>
    public IReadOnlyList<double> Gaps { get; init; } = [];
}

/// <summary>
/// SimpleMKL (Rakotomamonjy et al. 2008): minimise J(d), the summed duals of SVMs that share K = Σ d_m K_m, over the simplex.
///     ∂J/∂d_m = −½ Σ βᵀ K_m β          gap = (Σ d_m g_m − min g_m) / J
/// Each descent follows the reduced gradient from face to face while J falls, then backtracks by Armijo's rule.
/// Only the combined matrix is ever cached: the base kernels all follow from one dot product.
/// </summary>
/// <param name="samples">The training samples.</param>
/// <param name="terms">The base kernels, each with its normalising weight.</param>
/// <param name="problems">For each SVM, y_i C_i.</param>
/// <param name="checkpoint">Called between solves; may throw to cancel.</param>
internal sealed class SimpleMkl(SampleSet samples, KernelTerm[] terms, double[][] problems, Action? checkpoint = null)
{
    private const int MaxDescents = 500, MaxBacktracks = 8;
    private const double Negligible = 1e-8, Armijo = 1e-4;

    public MklSolution Solve(double gap = 0.01, double[]? start = null)
    {
        MklSolution current = At(start ?? [.. terms.Select(_ => 1.0 / terms.Length)], null);
        List<double> gaps = [];
        while (true)
        {
            double[] gradient = Gradient(current.Machines);
            gaps.Add((TensorPrimitives.Dot<double>(current.Weights, gradient) - gradient.Min()) / current.Objective);
            if (!(gaps[^1] > gap) || gaps.Count > MaxDescents || Descend(current, gradient) is not { } next)
            {
                return current with { Gaps = gaps };
            }

            current = next;
        }
    }

    internal MklSolution At(double[] weights, MklSolution? near)
    {
        checkpoint?.Invoke();
        var kernel = new KernelSum(
            [.. terms.Select((term, m) => term with { Weight = (float)(term.Weight * weights[m]) }).Where(term => term.Weight > 0)]);
        using var matrix = new KernelMatrix(samples, kernel);
        return new MklSolution(
            weights, kernel, [.. problems.Select((limits, k) => Smo.Solve(matrix, limits, near?.Machines[k].Coefficients))]);
    }

    internal double[] Gradient(SvmSolution[] machines)
    {
        int stride = samples.Tiles.Norms.Length;
        float[] dots = new float[stride], row = new float[stride], products = new float[stride];
        float[][] betas =
            [.. machines.Select(machine => Lanes.PadRows(Array.ConvertAll(machine.Coefficients, beta => (float)beta), samples.Count))];
        KernelSum[] kernels = [.. terms.Select(term => new KernelSum(term))];
        double[] gradient = new double[terms.Length];
        for (int i = 0; i < samples.Count; i++)
        {
            // The matrix is symmetric: take the row up to the diagonal, which counts half. All machines fold into one row of products.
            int length = Lanes.RoundUp(i + 1);
            bool supports = false;
            Array.Clear(products, 0, length);
            foreach (float[] beta in betas)
            {
                supports |= beta[i] != 0;
                TensorPrimitives.MultiplyAdd(beta.AsSpan(0, i), beta[i], products.AsSpan(0, i), products);
                products[i] += beta[i] * beta[i] / 2;
            }

            samples.Tiles.Dots(samples[i], 0, 0, Lanes.Of(dots.AsSpan(0, supports ? Tile.RoundUp(length) : 0)));
            for (int m = 0; supports && m < terms.Length; m++)
            {
                Span<Vector<float>> values = Lanes.Of(row.AsSpan(0, length));
                dots.AsSpan(0, length).CopyTo(row);
                kernels[m].Evaluate(values, Lanes.Of(samples.Tiles.Norms), samples.Tiles.Norms[i]);
                gradient[m] -= TensorPrimitives.Dot(row.AsSpan(0, length), products.AsSpan(0, length));
            }
        }

        return gradient;
    }

    private static double[] Moved(double[] weights, double[] direction, double step)
    {
        double[] moved =
            [.. weights.Select((weight, m) => weight + (step * direction[m])).Select(weight => weight < Negligible ? 0 : weight)];
        TensorPrimitives.Divide(moved, moved.Sum(), moved);
        return moved;
    }

    /// <summary>A better point; null if there is none along the reduced gradient.</summary>
    private MklSolution? Descend(MklSolution origin, double[] gradient)
    {
        int pivot = TensorPrimitives.IndexOfMax<double>(origin.Weights);
        for (MklSolution current = origin; ;)
        {
            double[] weights = current.Weights;
            double[] direction = [.. gradient.Select((g, m) => gradient[pivot] - g).Select((d, m) => weights[m] == 0 && d < 0 ? 0 : d)];
            direction[pivot] = -direction.Sum();
            double step = weights.Select((weight, m) => direction[m] < 0 ? -weight / direction[m] : double.PositiveInfinity).Min();
            MklSolution? next = step is > 0 and < double.PositiveInfinity ? At(Moved(weights, direction, step), current) : null;
            if (next is not null && next.Objective < current.Objective)
            {
                current = next;
                continue;
            }

            // Past a face the gradient is stale, so a fresh one serves better than a line search.
            return current != origin ? current
                : next is null ? null : Backtrack(origin, next, direction, step, TensorPrimitives.Dot<double>(gradient, direction));
        }
    }

    private MklSolution? Backtrack(MklSolution origin, MklSolution trial, double[] direction, double step, double slope)
    {
        for (int attempt = 0; attempt < MaxBacktracks; attempt++)
        {
            // The minimum of the parabola with this slope at the origin that passes through the last trial.
            step *= Math.Clamp(-slope * step / (2 * (trial.Objective - origin.Objective - (slope * step))), 0.02, 0.5);
            trial = At(Moved(origin.Weights, direction, step), origin);
            if (trial.Objective < origin.Objective + (Armijo * slope * step))
            {
                return trial;
            }
        }

        return null;
    }
}
