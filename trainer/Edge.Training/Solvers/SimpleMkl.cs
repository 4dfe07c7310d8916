using System.Numerics.Tensors;

namespace Edge.Training.Solvers;

/// <summary>Kernel weights, and the SVMs that go with them.</summary>
internal sealed record MklSolution(double[] Weights, SvmSolution[] Machines)
{
    public double Objective => Machines.Sum(machine => machine.Objective);

    /// <summary>The relative duality gap after each descent.</summary>
    public IReadOnlyList<double> Gaps { get; init; } = [];
}

/// <summary>
/// SimpleMKL (Rakotomamonjy et al. 2008): minimise J(d), the summed duals of SVMs that share K = Σ d_m K_m, over the simplex.
///     ∂J/∂d_m = −½ Σ βᵀ K_m β          gap = (Σ d_m g_m − min g_m) / J
/// Each descent follows the reduced gradient from face to face while J falls, then backtracks by Armijo's rule.
/// </summary>
/// <param name="bank">The base kernels.</param>
/// <param name="problems">For each SVM, y_i C_i.</param>
/// <param name="checkpoint">Called between solves; may throw to cancel.</param>
internal sealed class SimpleMkl(KernelBank bank, double[][] problems, Action? checkpoint = null)
{
    private const int MaxDescents = 500, MaxBacktracks = 8;
    private const double Negligible = 1e-8, Armijo = 1e-4;

    public MklSolution Solve(double gap = 0.01, double[]? start = null, int maxDescents = MaxDescents)
    {
        MklSolution current = At(start ?? [.. Enumerable.Repeat(1.0 / bank.Count, bank.Count)], null);
        List<double> gaps = [];
        while (true)
        {
            double[] gradient = bank.Gradient(current.Machines);
            gaps.Add((TensorPrimitives.Dot<double>(current.Weights, gradient) - gradient.Min()) / current.Objective);
            if (!(gaps[^1] > gap) || gaps.Count > maxDescents || Descend(current, gradient) is not { } next)
            {
                return current with { Gaps = gaps };
            }

            current = next;
        }
    }

    private MklSolution At(double[] weights, MklSolution? near)
    {
        checkpoint?.Invoke();
        using KernelMatrix matrix = bank.Combine(weights);
        return new MklSolution(weights, [.. problems.Select((limits, k) => Smo.Solve(matrix, limits, near?.Machines[k].Coefficients))]);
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
        MklSolution current = origin;
        while (true)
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
            if (current != origin)
            {
                return current;
            }

            return next is null ? null : Backtrack(origin, next, direction, step, TensorPrimitives.Dot<double>(gradient, direction));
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
