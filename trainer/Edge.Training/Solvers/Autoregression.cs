using System.Numerics.Tensors;
using Edge.Core.Numerics;
using Edge.Training.Maths;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Training.Solvers;

/// <summary>
/// Predicts each row of some noise from the rows before it, by least squares. The errors, scaled to unit covariance, are white across
/// electrodes and time, so a known waveform in that noise is best found by a plain product with it (Kay 1998).
/// </summary>
internal static class Autoregression
{
    // Keeps the filter from raising what the band-pass removed by more than 50 dB.
    private const double Ridge = 1e-5;

    /// <summary>The filter that gives those errors: (delays + 1) × channels rows, the oldest first, by channels.</summary>
    public static Matrix<double> Whitener(IReadOnlyList<float[]> noise, int channels, int delays)
    {
        Matrix<double> products = LaggedProducts(noise, channels, delays);
        double floor = (1e-10 * products.Trace() / products.RowCount) + 1e-20;
        products.SetDiagonal((products.Diagonal() * (1 + Ridge)) + floor);
        int past = delays * channels;
        Matrix<double> errors = Matrices.Identity(channels);
        if (delays > 0)
        {
            errors = (-products.SubMatrix(0, past, 0, past).Cholesky().Solve(products.SubMatrix(0, past, past, channels))).Stack(errors);
        }

        return errors * Matrices.InverseRoot(errors.TransposeThisAndMultiply(products * errors));
    }

    /// <summary>
    /// The mean of z zᵀ, where z is delays + 1 rows in a line. Block (i + 1, j + 1) is block (i, j) less each trial's first product and
    /// plus one after its last, so only the first row of blocks is summed in full.
    /// </summary>
    private static Matrix<double> LaggedProducts(IReadOnlyList<float[]> noise, int channels, int delays)
    {
        int size = (delays + 1) * channels, past = delays * channels, rows = (noise[0].Length / channels) - delays;
        int stride = PaddedMatrix.Stride(channels);
        double[][] sums = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
        float[] padded = new float[(rows + delays) * stride], block = new float[stride * stride];
        foreach (float[] trial in noise)
        {
            PaddedMatrix.Pad(trial, channels, padded, stride);
            for (int delay = 0; delay <= delays; delay++)
            {
                PaddedMatrix.TransposeTimes(padded, stride, padded.AsSpan(delay * stride), stride, rows, block);
                for (int at = 0; at < channels * channels; at++)
                {
                    sums[at / channels][(delay * channels) + (at % channels)] += block[(at / channels * stride) + (at % channels)];
                }
            }

            double[] first = Array.ConvertAll(trial[..past], value => (double)value);
            double[] after = Array.ConvertAll(trial[^past..], value => (double)value);
            for (int i = 0; i < past; i++)
            {
                Span<double> change = sums[channels + i].AsSpan(channels + i);
                TensorPrimitives.MultiplyAdd(after.AsSpan(i), after[i], change, change);
                TensorPrimitives.MultiplyAdd(first.AsSpan(i), -first[i], change, change);
            }
        }

        for (int i = channels; i < size; i++)
        {
            TensorPrimitives.Add(sums[i].AsSpan(i), sums[i - channels].AsSpan(i - channels, size - i), sums[i].AsSpan(i));
        }

        return Matrix<double>.Build.Dense(size, size, (i, j) => sums[Math.Min(i, j)][Math.Max(i, j)] / (noise.Count * rows));
    }
}
