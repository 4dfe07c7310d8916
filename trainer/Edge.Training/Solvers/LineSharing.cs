using System.Numerics;
using Edge.Training.Maths;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Training.Solvers;

/// <summary>
/// Lets the targets lend each other their response at one harmonic. With its stimulus's phase taken out, target k's complex amplitude is
/// taken for a Gaussian process over frequency, seen in unit noise:
///     cov(a_j, a_k) = ratio · (ρ · exp(−|f_j − f_k| / reach − 2πi (f_j − f_k) delay) + (1 − ρ) δ_jk).
/// The share ρ, the reach and the response's delay are those under which the amplitudes are most likely, so nothing is lent where
/// targets differ.
/// </summary>
internal sealed class LineSharing
{
    private const double DelayStep = 0.01;
    private const int Delays = 30;
    private static readonly double[] Shares = [0, 0.3, 0.6, 0.8, 0.95];

    // In hertz. The first lets only the phases of one frequency share, and then the delay does not matter.
    private static readonly double[] Reaches = [1e-6, 2, 6];

    private readonly double[] _hertz;
    private readonly (double[] Values, double[][] Vectors)[] _kernels;

    public LineSharing(double[] hertz)
    {
        _hertz = hertz;
        _kernels =
        [
            .. from reach in Reaches
               let kernel = Matrix<double>.Build.Dense(
                   hertz.Length, hertz.Length, (j, k) => Math.Exp(-Math.Abs(hertz[j] - hertz[k]) / reach))
               let parts = Matrices.Eigen(kernel)
               select (parts.Values, parts.Vectors.ToColumnArrays()),
        ];
    }

    /// <summary>The posterior means.</summary>
    /// <param name="amplitudes">For each spatial direction, one per target.</param>
    /// <param name="ratios">Each direction's signal over its noise.</param>
    public Complex[][] Smooth(Complex[][] amplitudes, double[] ratios)
    {
        var best = (
            from kernel in Enumerable.Range(0, Reaches.Length)
            from step in Enumerable.Range(0, kernel == 0 ? 1 : Delays)
            let turns = Array.ConvertAll(_hertz, hertz => Complex.FromPolarCoordinates(1, Math.Tau * hertz * step * DelayStep))
            let parts = Array.ConvertAll(amplitudes, own => Project(own, turns, kernel))
            from share in Shares
            select (Kernel: kernel, Turns: turns, Parts: parts, Share: share))
            .MaxBy(one => Likelihood(one.Parts, ratios, one.Kernel, one.Share) - (one.Kernel == 0 ? 0 : Math.Log(Delays)));
        double[][] vectors = _kernels[best.Kernel].Vectors;
        return [.. best.Parts.Select((parts, direction) => best.Turns.Select((turn, k) => Restored(parts, direction, k) / turn).ToArray())];

        Complex Restored(Complex[] parts, int direction, int k) => parts
            .Select((part, j) => part * vectors[j][k] * (1 - (1 / Variance(ratios[direction], best.Kernel, best.Share, j))))
            .Aggregate(Complex.Add);
    }

    private Complex[] Project(Complex[] amplitudes, Complex[] turns, int kernel)
    {
        Complex[] turned = [.. amplitudes.Zip(turns, Complex.Multiply)];
        return Array.ConvertAll(_kernels[kernel].Vectors, vector =>
        {
            Complex sum = 0;
            for (int k = 0; k < vector.Length; k++)
            {
                sum += vector[k] * turned[k];
            }

            return sum;
        });
    }

    private double Variance(double ratio, int kernel, double share, int j) =>
        1 + (ratio * double.Lerp(1, _kernels[kernel].Values[j], share));

    private double Likelihood(Complex[][] parts, double[] ratios, int kernel, double share)
    {
        double sum = 0;
        for (int direction = 0; direction < parts.Length; direction++)
        {
            for (int j = 0; j < _hertz.Length; j++)
            {
                Complex part = parts[direction][j];
                double variance = Variance(ratios[direction], kernel, share, j);
                sum -= ((part * Complex.Conjugate(part)).Real / variance) + Math.Log(variance);
            }
        }

        return sum;
    }
}
