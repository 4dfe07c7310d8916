using System.Numerics;
using System.Numerics.Tensors;
using Edge.Core.Signal;
using Edge.Recordings;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Edge.Training.Copies;

/// <summary>A peak of a sketch, and the signs of the signal around it.</summary>
internal readonly record struct Landmark(uint Signs, float Time);

/// <summary>
/// A recording as one signal that a copy shares, whatever its rounding, unit, offset, reference or rate: a fixed mix of the electrodes,
/// band-passed to about 4–20 Hz. Its gaps are closed up.
/// </summary>
internal sealed class Sketch
{
    public const int Rate = 128;

    // Bounds the memory for one recording.
    private const double MaxSeconds = 7200;

    // The filter is a Gaussian's second derivative, whose gain is highest at √2 / (2πσ) = 11 Hz, and nil at mains frequencies.
    private const double Sigma = 0.02, Reach = 4 * Sigma;
    private const int Phases = 32;

    // A landmark is the largest swing within a third of a second. Its 32 signs are far enough apart to be nearly independent.
    private const int PeakReach = Rate / 3, SignCount = 32, SignSpacing = 5, SignReach = SignCount / 2 * SignSpacing;

    // Blocks of 2 s, compared in the bins from 4 to 20 Hz.
    private const int Block = 2 * Rate, FirstBin = 8, LastBin = 40, MaxBlocks = 16;

    private readonly float[] _values;

    /// <param name="recording">It has every one of the channels.</param>
    /// <param name="channels">The electrodes to mix.</param>
    /// <param name="rate">The rate that its samples are taken to have.</param>
    public Sketch(Recording recording, string[] channels, double rate) => _values = Filter(Steps(recording, channels, rate), rate);

    /// <summary>About one a second. They depend only on the signal near them, so cropping leaves the rest as they were.</summary>
    public IEnumerable<Landmark> Landmarks()
    {
        for (int i = SignReach + 1; i < _values.Length - SignReach - 2; i++)
        {
            float height = Math.Abs(_values[i]);
            if (height <= Math.Abs(_values[i - 1]) || height < Math.Abs(_values[i + 1])
                || height < Math.Abs(TensorPrimitives.MaxMagnitude<float>(_values.AsSpan(i - PeakReach, 2 * PeakReach))))
            {
                continue;
            }

            // The top of the parabola through three samples.
            double peak = i + (0.5 * (_values[i - 1] - _values[i + 1]) / (_values[i - 1] - (2.0 * _values[i]) + _values[i + 1]));
            uint signs = 0;
            for (int k = -SignCount / 2; k <= SignCount / 2; k += k == -1 ? 2 : 1)
            {
                signs = (signs << 1) | (At(peak + (k * SignSpacing)) * _values[i] > 0 ? 1u : 0);
            }

            yield return new Landmark(signs, (float)(peak / Rate));
            i += PeakReach;
        }
    }

    /// <summary>
    /// How far the phases agree between a stretch of this sketch and the other's, <paramref name="offset"/> seconds later: 1 for a copy
    /// and near 0 otherwise. Every frequency counts equally and the median block decides, so neither a shared rhythm nor a shared
    /// artefact makes two recordings alike.
    /// </summary>
    public double Agreement(Sketch other, double from, double to, double offset)
    {
        double shift = offset * Rate;
        double first = Math.Max((from * Rate) - SignReach, Math.Max(0, -shift));
        double last = Math.Min((to * Rate) + SignReach, Math.Min(_values.Length, other._values.Length - shift) - 2) - Block;
        if (last < first)
        {
            return 0;
        }

        int blocks = Math.Min(MaxBlocks, 2 + (int)((last - first) / Block));
        double[] agreements = new double[blocks];
        for (int block = 0; block < blocks; block++)
        {
            double start = first + ((last - first) * block / (blocks - 1));
            Complex[] own = Transform(start);
            Complex[] theirs = other.Transform(start + shift);
            agreements[block] = Math.Abs(Enumerable.Range(FirstBin, LastBin - FirstBin).Average(bin =>
                own[bin] * Complex.Conjugate(theirs[bin]) is { Magnitude: > 0 } cross ? cross.Real / cross.Magnitude : 0));
        }

        return agreements.Order().ElementAt(blocks / 2);
    }

    /// <summary>The mix's change from sample to sample. Its weights sum to zero, which cancels the reference.</summary>
    private static float[] Steps(Recording recording, string[] channels, double rate)
    {
        string[] names = [.. recording.Channels.Select(channel => channel.Name)];
        int[] columns = Array.ConvertAll(channels, name => ChannelNames.IndexOf(names, name));
        double[] weights = [.. channels.Select((_, c) => Math.Cos(c * c))];
        TensorPrimitives.Subtract<double>(weights, channels.Length > 1 ? weights.Average() : 0, weights);

        float[] steps = new float[(int)Math.Min(recording.Samples, MaxSeconds * rate)];
        int count = 0;
        double previous = 0;
        recording.ReadBlocks((_, startsSegment, frames) =>
        {
            for (int at = 0; at < frames.Length && count < steps.Length; at += names.Length)
            {
                double mix = 0;
                for (int c = 0; c < columns.Length; c++)
                {
                    mix += weights[c] * frames[at + columns[c]];
                }

                steps[count++] = startsSegment && at == 0 ? 0 : (float)(mix - previous);
                previous = mix;
            }
        });
        return steps;
    }

    /// <summary>Filters and resamples at once, with one kernel for each fraction of a sample.</summary>
    private static float[] Filter(float[] steps, double rate)
    {
        int half = (int)Math.Ceiling(Reach * rate);
        float[][] kernels = [.. Enumerable.Range(0, Phases).Select(Kernel)];
        float[] values = new float[(int)(steps.Length / rate * Rate)];
        for (int i = 0; i < values.Length; i++)
        {
            // A step lies half a sample before the sample that it leads to.
            (long centre, long phase) = Math.DivRem((long)Math.Round(((i * rate / Rate) + 0.5) * Phases), Phases);
            if (centre >= half && centre + half < steps.Length)
            {
                values[i] = TensorPrimitives.Dot<float>(steps.AsSpan((int)centre - half, (2 * half) + 1), kernels[phase]);
            }
        }

        return values;

        float[] Kernel(int phase) =>
        [
            .. Enumerable.Range(-half, (2 * half) + 1)
                .Select(tap => (tap - ((double)phase / Phases)) / rate / Sigma)
                .Select(z => (float)(z * Math.Exp(-z * z / 2))),
        ];
    }

    private double At(double position)
    {
        int below = (int)position;
        return double.Lerp(_values[below], _values[below + 1], position - below);
    }

    private Complex[] Transform(double start)
    {
        Complex[] bins = [.. Window.HannPeriodic(Block).Select((taper, i) => new Complex(taper * At(start + i), 0))];
        Fourier.Forward(bins, FourierOptions.NoScaling);
        return bins;
    }
}
