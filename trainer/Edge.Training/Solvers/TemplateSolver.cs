using System.Numerics.Tensors;
using Edge.Core.Numerics;
using Edge.Core.Signal;
using Edge.Training.Maths;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace Edge.Training.Solvers;

/// <summary>
/// Takes the noise out of each target's mean trial, which is fitted as
///     shared(t) + envelope(t) · Σ_h Re(a_kh exp(i h (2π f_k t + φ_k))) + rest_k(t).
/// The rest holds what a screen's frames and the neighbouring targets add. Each part is kept as far as it stands above the differences
/// between trials.
/// </summary>
/// <param name="targets">One per class; null where it is no flicker.</param>
/// <param name="times">Each row's seconds from the onset.</param>
/// <param name="maxHertz">No harmonic above this is fitted.</param>
internal sealed class TemplateSolver(FlickerTarget?[] targets, double[] times, double maxHertz)
{
    private const int Harmonics = 5, NoiseLines = 8;

    // The first guess at the envelope rises between these times, as the response reaches the cortex.
    private const double RiseFrom = 0.07, RiseTo = 0.17;
    private const double EnvelopeSeconds = 0.1, MinEnvelope = 1e-3;

    private readonly Harmonic[] _harmonics =
    [
        .. from order in Enumerable.Range(1, Harmonics)
           let classes = Enumerable.Range(0, targets.Length).Where(k => order * targets[k]?.Hertz < maxHertz).ToArray()
           where classes.Length > 0
           let hertz = Array.ConvertAll(classes, k => order * targets[k]!.Value.Hertz)
           select new Harmonic(classes, hertz, Array.ConvertAll(classes, k => order * targets[k]!.Value.Radians), new LineSharing(hertz)),
    ];

    /// <param name="means">Each class's mean trial, rows by electrodes.</param>
    /// <param name="noise">Samples of the noise in such a mean, of the same shape.</param>
    public (Matrix<double> Shared, Matrix<double>[] Own) Solve(Matrix<double>[] means, float[][] noise)
    {
        double[] envelope = Array.ConvertAll(times, time => Math.Clamp((time - RiseFrom) / (RiseTo - RiseFrom), MinEnvelope, 1));
        Matrix<double>[] lines = Lines(means, noise, envelope);
        Matrix<double> shared = Mean(means.Zip(lines, (mean, own) => mean - own));
        Matrix<double>[] centred = [.. means.Select(mean => mean - shared)];
        lines = Lines(centred, noise, Refitted(envelope, centred, lines));
        shared = Mean(means.Zip(lines, (mean, own) => mean - own));

        Matrix<double>[] rests = [.. means.Zip(lines, (mean, own) => mean - own - shared)];
        Matrix<double> level = Matrices.SecondMoment([.. noise.SelectMany(Rows)]);
        Matrix<double> keptOfRest = Wiener(rests, level * (1 - (1.0 / means.Length)));
        return (shared * Wiener([shared], level / means.Length), [.. lines.Zip(rests, (own, rest) => own + (rest * keptOfRest))]);

        IEnumerable<ReadOnlyMemory<float>> Rows(float[] trial) =>
            Enumerable.Range(0, times.Length).Select(t => new ReadOnlyMemory<float>(trial, t * shared.ColumnCount, shared.ColumnCount));
    }

    private static Matrix<double> Mean(IEnumerable<Matrix<double>> matrices)
    {
        Matrix<double>[] all = [.. matrices];
        return all.Aggregate((sum, next) => sum + next) / all.Length;
    }

    private static Matrix<double> Moment(IEnumerable<Matrix<double>> tables) =>
        Mean(tables.Select(one => one.TransposeThisAndMultiply(one)));

    private Matrix<double> Wiener(Matrix<double>[] tables, Matrix<double> noise) =>
        SignalSubspace.Of(Moment(tables) / times.Length, noise, tables.Length * times.Length)?.Wiener ?? noise * 0;

    /// <summary>The harmonics in each table, fitted one after the other.</summary>
    private Matrix<double>[] Lines(Matrix<double>[] tables, float[][] noise, double[] envelope)
    {
        Matrix<double>[] lines = [.. tables.Select(table => table * 0)];
        foreach ((int[] classes, double[] hertz, double[] radians, LineSharing sharing) in _harmonics)
        {
            // Each pair of rows holds the real and the imaginary part.
            Matrix<double>[] waves = [.. hertz.Select((one, i) => Waves(envelope, one, radians[i]))];
            Matrix<double>[] pairs = [.. classes.Select((k, i) => waves[i] * (tables[k] - lines[k]))];
            if (SignalSubspace.Of(Moment(pairs), NoiseAround(hertz, noise, envelope), classes.Length) is not { } subspace)
            {
                continue;
            }

            pairs = [.. pairs.Select(pair => pair * subspace.Filters)];
            Complex[][] amplitudes = sharing.Smooth(
                [.. subspace.Ratios.Select((_, d) => Array.ConvertAll(pairs, pair => new Complex(pair[0, d], pair[1, d])))],
                subspace.Ratios);
            foreach ((int i, int k) in classes.Index())
            {
                Matrix<double> pair = Matrix<double>.Build.Dense(
                    2, amplitudes.Length, (part, d) => part == 0 ? amplitudes[d][i].Real : amplitudes[d][i].Imaginary);
                lines[k] += waves[i].TransposeThisAndMultiply(2 * pair * subspace.Patterns);
            }
        }

        return lines;
    }

    /// <summary>The two parts of envelope · exp(−i (2π f t + φ)), of unit length together.</summary>
    private Matrix<double> Waves(double[] envelope, double hertz, double radians)
    {
        double length = TensorPrimitives.Norm<double>(envelope);
        return Matrix<double>.Build.Dense(
            2, times.Length, (part, t) => envelope[t] / length * Math.Cos((Math.Tau * hertz * times[t]) + radians + (part * Math.PI / 2)));
    }

    /// <summary>The second moment of the noise's amplitudes, over the band that some lines span.</summary>
    private Matrix<double> NoiseAround(double[] hertz, float[][] noise, double[] envelope)
    {
        int channels = noise[0].Length / times.Length;
        int stride = PaddedMatrix.Stride(channels), waveStride = PaddedMatrix.Stride(2 * NoiseLines);
        float[] waves = new float[times.Length * waveStride], padded = new float[times.Length * stride];
        Matrix<double> table = Enumerable.Range(0, NoiseLines)
            .Select(line => Waves(envelope, double.Lerp(hertz.Min() - 1, hertz.Max() + 1, line / (NoiseLines - 1.0)), 0))
            .Aggregate((above, below) => above.Stack(below));
        PaddedMatrix.Pad(table.Transpose().ToFloats(), 2 * NoiseLines, waves, waveStride);
        List<ReadOnlyMemory<float>> parts = [];
        foreach (float[] trial in noise)
        {
            float[] amplitudes = new float[waveStride * stride];
            PaddedMatrix.Pad(trial, channels, padded, stride);
            PaddedMatrix.TransposeTimes(waves, waveStride, padded, stride, times.Length, amplitudes);
            parts.AddRange(amplitudes.Chunk(stride).Take(2 * NoiseLines).Select(row => new ReadOnlyMemory<float>(row, 0, channels)));
        }

        return 2 * Matrices.SecondMoment(parts);
    }

    /// <summary>The envelope that fits best around each moment, since a response may build up for a second, or end early.</summary>
    private double[] Refitted(double[] envelope, Matrix<double>[] tables, Matrix<double>[] lines)
    {
        Vector<double> found = Mean(tables.Zip(lines, (table, own) => table.PointwiseMultiply(own))).RowSums();
        Vector<double> expected = Mean(lines.Select(own => own.PointwiseMultiply(own))).RowSums();
        return [.. envelope.Select((level, t) => Math.Max(MinEnvelope, level * Near(found, t) / (Near(expected, t) + 1e-30)))];

        double Near(Vector<double> values, int t) => Enumerable.Range(0, times.Length)
            .Sum(u => values[u] / envelope[u] * Math.Exp(-Square((times[u] - times[t]) / EnvelopeSeconds) / 2));

        static double Square(double x) => x * x;
    }

    /// <summary>The classes that have one harmonic, with its frequency and phase in each.</summary>
    private sealed record Harmonic(int[] Classes, double[] Hertz, double[] Radians, LineSharing Sharing);
}
