using System.Numerics;
using System.Runtime.CompilerServices;

namespace Edge.Training.Solvers;

/// <summary>h_k(x) = Σ_i Coefficients[k][i] k(x_i, x) + Biases[k]. Margins are h_k at each held-out sample.</summary>
internal sealed record Msvm2Solution(double[][] Alphas, double[][] Coefficients, double[] Biases, double[][] Margins, double Objective);

/// <summary>
/// M-SVM² (Guermeur and Monfrini 2011). With Q classes and K̃ = K + diag(1 / 2C_i), its dual is
///     min  ½ Σ (δ_kl − 1/Q) K̃_ij α_ik α_jl − Σ α_ik / (Q − 1)     with  α ≥ 0,  α_ik = 0 at k = y_i,  Σ_i α_ik equal for all k.
/// The gradient is G_ik = F_ik − mean_l F_il − 1 / (Q − 1), where F_k = K̃ α_k. With u_k the sample of least G and v_k that of greatest G
/// among α &gt; 0, three moves keep the equalities and span every feasible direction: v_k to u_k within a class, up at every u_k,
/// and down at every v_k. It ends when none of them descends.
/// </summary>
internal sealed class Msvm2Solver
{
    private const int RoundsPerSample = 500;
    private readonly KernelMatrix _kernel;
    private readonly int _classes;
    private readonly double[] _ridge, _mean;
    private readonly double[][] _alpha, _field;

    // 0 where α may rise (or fall), else −∞.
    private readonly double[][] _riseMask, _fallMask;

    private Msvm2Solver(KernelMatrix kernel, int[] labels, int classes, double[] costs)
    {
        _kernel = kernel;
        _classes = classes;
        _mean = new double[kernel.Stride];
        _ridge = Array.ConvertAll(costs, cost => cost > 0 ? 0.5 / cost : 0);
        _alpha = Table((_, _) => 0);
        _field = Table((_, _) => 0);
        _fallMask = Table((_, _) => double.NegativeInfinity);
        _riseMask = Table((k, i) => i < labels.Length && costs[i] > 0 && labels[i] != k ? 0 : double.NegativeInfinity);

        double[][] Table(Func<int, int, double> value) =>
            [.. Enumerable.Range(0, classes).Select(k => Enumerable.Range(0, kernel.Stride).Select(i => value(k, i)).ToArray())];
    }

    /// <param name="kernel">K.</param>
    /// <param name="labels">y_i.</param>
    /// <param name="classes">Q.</param>
    /// <param name="costs">C_i. Zero holds a sample out.</param>
    /// <param name="start">A solution for the same samples at another C.</param>
    /// <param name="tolerance">The slope at which to stop.</param>
    public static Msvm2Solution Solve(
        KernelMatrix kernel, int[] labels, int classes, double[] costs, Msvm2Solution? start = null, double tolerance = 5e-3)
    {
        var solver = new Msvm2Solver(kernel, labels, classes, costs);
        if (start is not null)
        {
            solver.StartFrom(start);
        }

        int[] up = new int[classes];
        int[] down = new int[classes];
        for (long round = 0; round < (long)RoundsPerSample * kernel.Count; round++)
        {
            if (!solver.Round(up, down, tolerance))
            {
                break;
            }
        }

        return solver.Solution();
    }

    private void StartFrom(Msvm2Solution start)
    {
        for (int i = 0; i < _kernel.Count; i++)
        {
            for (int k = 0; k < _classes; k++)
            {
                Change(k, i, start.Alphas[k][i]);
            }
        }
    }

    private double Gradient(int k, int i) => _field[k][i] - _mean[i] - (1.0 / (_classes - 1));

    private double Entry(int i, int j) => _kernel[i][j] + (i == j ? _ridge[i] : 0);

    /// <summary>Tries every kind of move from one scan of the gradient, and says whether any descended.</summary>
    private bool Round(int[] up, int[] down, double tolerance)
    {
        for (int k = 0; k < _classes; k++)
        {
            (up[k], down[k]) = Scan(k);
        }

        bool moved = MoveAll(up, 1, tolerance) || MoveAll(down, -1, tolerance);
        for (int k = 0; k < _classes; k++)
        {
            int u = up[k];
            int v = down[k];
            if (u >= 0 && v >= 0 && Gradient(k, v) - Gradient(k, u) is double gain && gain > tolerance)
            {
                double curvature = (1 - (1.0 / _classes)) * (Entry(u, u) + Entry(v, v) - (2 * Entry(u, v)));
                double step = Math.Min(gain / curvature, _alpha[k][v]);
                Change(k, u, step);
                Change(k, v, -step);
                moved = true;
            }
        }

        return moved;
    }

    private bool MoveAll(int[] samples, int sign, double tolerance)
    {
        double slope = 0;
        double curvature = 0;
        double step = double.PositiveInfinity;
        if (Array.IndexOf(samples, -1) >= 0)
        {
            return false;
        }

        for (int k = 0; k < _classes; k++)
        {
            slope += sign * Gradient(k, samples[k]);
            step = sign < 0 ? Math.Min(step, _alpha[k][samples[k]]) : step;
        }

        if (slope > -tolerance)
        {
            return false;
        }

        for (int k = 0; k < _classes; k++)
        {
            for (int l = 0; l < _classes; l++)
            {
                curvature += ((k == l ? 1 : 0) - (1.0 / _classes)) * Entry(samples[k], samples[l]);
            }
        }

        step = Math.Min(step, -slope / Math.Max(curvature, 1e-12));
        for (int k = 0; k < _classes; k++)
        {
            Change(k, samples[k], sign * step);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Up, int Down) Scan(int k)
    {
        Span<Vector<double>> field = Doubles.Of(_field[k]), mean = Doubles.Of(_mean), rise = Doubles.Of(_riseMask[k]),
            fall = Doubles.Of(_fallMask[k]);
        ArgMax min = new(), max = new();
        for (int v = 0; v < field.Length; v++)
        {
            Vector<double> gradient = field[v] - mean[v];
            min.Add(rise[v] - gradient);
            max.Add(fall[v] + gradient);
        }

        return (min.Result.Index, max.Result.Index);
    }

    private void Change(int k, int i, double amount)
    {
        if (amount == 0)
        {
            return;
        }

        _alpha[k][i] += amount;
        _fallMask[k][i] = _alpha[k][i] > 0 ? 0 : double.NegativeInfinity;
        Doubles.AddScaled(_field[k], _kernel[i], amount);
        Doubles.AddScaled(_mean, _kernel[i], amount / _classes);
        _field[k][i] += amount * _ridge[i];
        _mean[i] += amount * _ridge[i] / _classes;
    }

    /// <summary>β_ik = mean_l α_il − α_ik, and b_k is the mean G_ik over α_ik &gt; 0, centred.</summary>
    private Msvm2Solution Solution()
    {
        int[] samples = [.. Enumerable.Range(0, _kernel.Count)];
        int[] classes = [.. Enumerable.Range(0, _classes)];
        double[] means = Array.ConvertAll(samples, i => _alpha.Average(alpha => alpha[i]));
        double[] biases = Array.ConvertAll(
            classes, k => samples.Where(i => _alpha[k][i] > 0).Select(i => Gradient(k, i)).DefaultIfEmpty().Average());
        biases = Array.ConvertAll(biases, bias => bias - biases.Average());
        return new Msvm2Solution(
            _alpha,
            Array.ConvertAll(classes, k => Array.ConvertAll(samples, i => means[i] - _alpha[k][i])),
            biases,
            Array.ConvertAll(classes, k => Array.ConvertAll(samples, i => _mean[i] - _field[k][i] + biases[k])),
            classes.Sum(k => samples.Sum(i => _alpha[k][i] * ((1.0 / (_classes - 1)) - Gradient(k, i)) / 2)));
    }
}
