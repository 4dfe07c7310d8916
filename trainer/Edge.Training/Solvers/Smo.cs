using System.Numerics;
using System.Runtime.CompilerServices;
using Edge.Core.Numerics;

namespace Edge.Training.Solvers;

/// <summary>A binary SVM.</summary>
/// <param name="Coefficients">β = y α for each sample.</param>
/// <param name="Bias">b.</param>
/// <param name="Objective">The dual's value.</param>
/// <param name="Margins">f(x) for each sample, those that were held out too.</param>
internal sealed record SvmSolution(double[] Coefficients, double Bias, double Objective, double[] Margins);

/// <summary>
/// Sequential minimal optimisation with second-order selection (Fan, Chen and Lin 2005), for
///     max  Σ y_i β_i − ½ βᵀ K β     with  Σ β_i = 0  and  β_i between 0 and y_i C_i.
/// The gradient is g = y − K β. A step raises the β_i with the largest g that can rise, and lowers the β_j that gains most,
/// (g_i − g_j)² / (K_ii + K_jj − 2 K_ij). It ends when no such pair differs by more than the tolerance.
/// Shrinking solves the samples that can still move as a smaller, packed problem, so every loop stays a plain vector loop.
/// </summary>
internal sealed class Smo
{
    public const double DefaultTolerance = 1e-3;

    // Stands in for a curvature that is not positive. The step then runs to a bound, so indefinite kernels end too.
    private const double MinCurvature = 1e-12;
    private const int SmallestPart = 32;

    private readonly KernelMatrix _kernel;
    private readonly double[] _limits, _beta, _gradient;

    // 0 where β can rise (or fall), else an infinity that removes the sample from the selection.
    private readonly double[] _riseBar, _fallBar;
    private readonly double _tolerance;
    private long _stepsLeft;

    private Smo(KernelMatrix kernel, double[] limits, double[] beta, double[] gradient, double tolerance, long steps)
    {
        _kernel = kernel;
        _limits = limits;
        _beta = beta;
        _gradient = gradient;
        _tolerance = tolerance;
        _stepsLeft = steps;
        _riseBar = new double[kernel.Stride];
        _fallBar = new double[kernel.Stride];
        Array.Fill(_riseBar, double.NegativeInfinity);
        Array.Fill(_fallBar, double.PositiveInfinity);
        for (int i = 0; i < beta.Length; i++)
        {
            Set(i, beta[i]);
        }
    }

    /// <param name="kernel">K.</param>
    /// <param name="limits">y_i C_i. Zero holds a sample out, so folds can share one matrix.</param>
    /// <param name="start">A feasible β to start from.</param>
    /// <param name="tolerance">The violation at which to stop.</param>
    /// <param name="stepsPerSample">Bounds the time that a hopeless problem may take.</param>
    public static SvmSolution Solve(
        KernelMatrix kernel, double[] limits, double[]? start = null, double tolerance = DefaultTolerance, int stepsPerSample = 1000)
    {
        int n = kernel.Count;
        double[] beta = start is null ? new double[n] : [.. start], gradient = new double[kernel.Stride], margins = new double[n];
        for (int i = 0; i < n; i++)
        {
            gradient[i] += Math.Sign(limits[i]);
            if (beta[i] != 0)
            {
                Doubles.AddScaled(gradient, kernel[i], -beta[i]);
            }
        }

        var solver = new Smo(kernel, limits, beta, gradient, tolerance, (long)stepsPerSample * Math.Max(n, 100));
        solver.Run();
        double bias = solver.Bias(), objective = 0;
        for (int i = 0; i < n; i++)
        {
            objective += beta[i] * (Math.Sign(limits[i]) + gradient[i]) / 2;
            margins[i] = Math.Sign(limits[i]) - gradient[i] + bias;
        }

        return new SvmSolution(beta, bias, objective, margins);
    }

    private void Run()
    {
        int stretch = Math.Clamp(_beta.Length / 4, 50, 1000);
        while (_stepsLeft > 0 && Extremes() is var (highest, lowest) && highest - lowest > _tolerance)
        {
            // A sample at a bound, with its gradient beyond all that could pair with it, is unlikely to move again.
            List<int> active = [];
            for (int i = 0; i < _beta.Length; i++)
            {
                if (_gradient[i] + _riseBar[i] >= lowest || _gradient[i] + _fallBar[i] <= highest)
                {
                    active.Add(i);
                }
            }

            if (active.Count <= _beta.Length / 2 && _beta.Length > 2 * SmallestPart)
            {
                SolvePart([.. active], Math.Max(_tolerance, (highest - lowest) / 20));
            }
            else
            {
                TakeSteps(stretch);
            }
        }
    }

    private void SolvePart(int[] active, double tolerance)
    {
        using KernelMatrix kernel = _kernel.Part(active);
        double[] beta = Array.ConvertAll(active, i => _beta[i]), gradient = new double[kernel.Stride];
        Array.ConvertAll(active, i => _gradient[i]).CopyTo(gradient, 0);
        var part = new Smo(kernel, Array.ConvertAll(active, i => _limits[i]), beta, gradient, tolerance, _stepsLeft - 1);
        part.Run();
        _stepsLeft = part._stepsLeft;
        for (int k = 0; k < active.Length; k++)
        {
            if (beta[k] != _beta[active[k]])
            {
                Doubles.AddScaled(_gradient, _kernel[active[k]], _beta[active[k]] - beta[k]);
                Set(active[k], beta[k]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeSteps(int count)
    {
        _stepsLeft -= count;
        int i = Update(_kernel.Diagonal, _kernel.Diagonal, 0);
        for (; count > 0 && i >= 0; count--)
        {
            ReadOnlySpan<float> rowI = _kernel[i];
            int j = Partner(i, rowI);
            if (j < 0)
            {
                return;
            }

            double curvature = Math.Max(_kernel.Diagonal[i] + _kernel.Diagonal[j] - (2.0 * rowI[j]), MinCurvature);
            double ceiling = Math.Max(0, _limits[i]), floor = Math.Min(0, _limits[j]);
            double rise = ceiling - _beta[i], fall = _beta[j] - floor,
                step = Math.Min((_gradient[i] - _gradient[j]) / curvature, Math.Min(rise, fall));
            Set(i, step == rise ? ceiling : _beta[i] + step);
            Set(j, step == fall ? floor : _beta[j] - step);
            i = Update(rowI, _kernel[j], step);
        }
    }

    /// <summary>The j to pair with i; −1 once no pair violates the tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Partner(int i, ReadOnlySpan<float> rowI)
    {
        ReadOnlySpan<Vector<float>> row = Lanes.Of(rowI), diagonal = Lanes.Of(_kernel.Diagonal.AsSpan());
        Span<Vector<double>> gradient = Doubles.Of(_gradient), bars = Doubles.Of(_fallBar);
        Vector<double> top = new(_gradient[i]);
        Vector<float> own = new(_kernel.Diagonal[i]), min = new((float)MinCurvature), violation = default, best = default;
        Vector<int> at = Vector<int>.Indices, bestAt = default;
        for (int v = 0; v < row.Length; v++, at += new Vector<int>(Lanes.Count))
        {
            // Single precision is plenty for a ranking.
            Vector<float> gap = Vector.Narrow(top - gradient[2 * v] - bars[2 * v], top - gradient[(2 * v) + 1] - bars[(2 * v) + 1]);
            gap = Vector.MaxNative(gap, Vector<float>.Zero);
            Vector<float> gain = gap * gap / Vector.MaxNative(own + diagonal[v] - row[v] - row[v], min);
            bestAt = Vector.ConditionalSelect(Vector.GreaterThan(gain, best), at, bestAt);
            best = Vector.MaxNative(gain, best);
            violation = Vector.MaxNative(gap, violation);
        }

        int lane = 0;
        for (int other = 1; other < Lanes.Count; other++)
        {
            lane = best[other] > best[lane] ? other : lane;
        }

        return best[lane] > 0 && Vector.GreaterThanAny(violation, new Vector<float>((float)(0.999 * _tolerance))) ? bestAt[lane] : -1;
    }

    /// <summary>g −= step · (K_i − K_j), and in the same pass finds the next i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Update(ReadOnlySpan<float> rowI, ReadOnlySpan<float> rowJ, double step)
    {
        ReadOnlySpan<Vector<float>> first = Lanes.Of(rowI), second = Lanes.Of(rowJ)[..first.Length];
        Span<Vector<double>> gradient = Doubles.Of(_gradient), bars = Doubles.Of(_riseBar);
        var highest = new ArgMax();
        for (int v = 0; v < first.Length; v++)
        {
            highest.Add((gradient[2 * v] -= (Vector.WidenLower(first[v]) - Vector.WidenLower(second[v])) * step) + bars[2 * v]);
            highest.Add((gradient[(2 * v) + 1] -= (Vector.WidenUpper(first[v]) - Vector.WidenUpper(second[v])) * step) + bars[(2 * v) + 1]);
        }

        return highest.Result.Index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int i, double beta)
    {
        _beta[i] = beta;
        _riseBar[i] = beta < Math.Max(0, _limits[i]) ? 0 : double.NegativeInfinity;
        _fallBar[i] = beta > Math.Min(0, _limits[i]) ? 0 : double.PositiveInfinity;
    }

    /// <summary>The highest gradient that can rise and the lowest that can fall.</summary>
    private (double Highest, double Lowest) Extremes()
    {
        double highest = double.NegativeInfinity;
        double lowest = double.PositiveInfinity;
        for (int i = 0; i < _beta.Length; i++)
        {
            highest = Math.Max(highest, _gradient[i] + _riseBar[i]);
            lowest = Math.Min(lowest, _gradient[i] + _fallBar[i]);
        }

        return (highest, lowest);
    }

    /// <summary>At the optimum b = g_i for every free sample. With none, any value between the extremes will do.</summary>
    private double Bias()
    {
        double sum = 0;
        int free = 0;
        for (int i = 0; i < _beta.Length; i++)
        {
            (sum, free) = _riseBar[i] == 0 && _fallBar[i] == 0 ? (sum + _gradient[i], free + 1) : (sum, free);
        }

        (double highest, double lowest) = Extremes();
        double middle = double.IsFinite(highest + lowest) ? (highest + lowest) / 2 : 0;
        return free > 0 ? sum / free : middle;
    }
}
