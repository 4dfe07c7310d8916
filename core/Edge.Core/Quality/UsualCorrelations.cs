using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Quality;

/// <summary>How the electrodes went together in training. It measures a <see cref="Signature"/>'s <see cref="Traits"/>.</summary>
internal sealed class UsualCorrelations
{
    // Towards the identity, so that the inverse exists after an average reference.
    private const float Shrinkage = 0.03f;

    // With weaker correlations than these, in all or on average, EEG cannot be told from noise in two seconds.
    private const float MinSumOfSquares = 0.15f, MinMeanSquare = 0.015f;

    // From this correlation on, two electrodes are nearly the same signal.
    private const float NearlySame = 0.97f;
    private const float MinGap = 1e-5f;

    private readonly float[] _inverse;
    private readonly int _channels, _stride;

    /// <exception cref="InvalidDataException">The pairs are not those of a correlation matrix.</exception>
    public UsualCorrelations(int channels, float[] pairs)
    {
        Pairs = pairs;
        _channels = channels;
        _stride = PaddedMatrix.Stride(channels);
        _inverse = new float[_stride * _stride];
        Unpack(pairs, _inverse);
        ModelReader.Require(PaddedMatrix.TryInvert(_inverse, channels), "its correlations are not those of any signal");
    }

    /// <summary>In a signature's order.</summary>
    public float[] Pairs { get; }

    /// <summary>Floats of working memory that <see cref="Measure"/> needs.</summary>
    public int Scratch => 2 * _inverse.Length;

    /// <param name="signature">Not empty.</param>
    /// <param name="lost">By channel, whether to leave it out; empty for none. At least one is left.</param>
    /// <param name="scratch">Working memory.</param>
    public Traits Measure(ReadOnlySpan<float> signature, ReadOnlySpan<bool> lost, Span<float> scratch)
    {
        ReadOnlySpan<float> pairs = signature[(Signature.Bands * _channels)..];
        Traits traits = ByPair(pairs, lost) with
        {
            Size = Level(signature, Signature.Middle, lost, scratch),
            Slow = Level(signature, Signature.Slow, lost, scratch),
            Fast = Level(signature, Signature.Fast, lost, scratch),
        };
        return lost.Contains(true) ? traits with { Surprise = float.NaN, SwapGain = float.NaN } : WithPattern(traits, pairs, scratch);
    }

    private static bool Has(ReadOnlySpan<bool> lost, int channel) => lost.IsEmpty || !lost[channel];

    private float Level(ReadOnlySpan<float> signature, int band, ReadOnlySpan<bool> lost, Span<float> levels)
    {
        int count = 0;
        for (int c = 0; c < _channels; c++)
        {
            if (Has(lost, c))
            {
                float middle = signature[(Signature.Middle * _channels) + c];
                levels[count++] = band == Signature.Middle ? middle : signature[(band * _channels) + c] - middle;
            }
        }

        return Signature.Median(levels[..count]);
    }

    private Traits ByPair(ReadOnlySpan<float> pairs, ReadOnlySpan<bool> lost)
    {
        float products = 0, squares = 0, closeness = 1;
        int closest = 0, count = 0, at = 0;
        for (int i = 1; i < _channels; i++)
        {
            for (int j = 0; j < i; j++, at++)
            {
                if (!Has(lost, i) || !Has(lost, j))
                {
                    continue;
                }

                products += pairs[at] * Pairs[at];
                squares += Pairs[at] * Pairs[at];
                count++;
                if (pairs[at] > NearlySame && (1 - Pairs[at]) / Math.Max(1 - pairs[at], MinGap) is float ratio && ratio > closeness)
                {
                    (closeness, closest) = (ratio, j);
                }
            }
        }

        bool isCoupled = squares >= Math.Max(MinSumOfSquares, MinMeanSquare * count);
        return new Traits { Coupling = isCoupled ? products / squares : float.NaN, Closeness = MathF.Log(closeness), Closest = closest };
    }

    /// <summary>
    /// With M = P R, exchanging electrodes i and j lowers tr(M) by
    ///     2 (Mᵢᵢ + Mⱼⱼ − Mᵢⱼ − Mⱼᵢ) − 2 (Pᵢᵢ + Pⱼⱼ − 2 Pᵢⱼ) (1 − Rᵢⱼ).
    /// </summary>
    private Traits WithPattern(Traits traits, ReadOnlySpan<float> pairs, Span<float> scratch)
    {
        Span<float> r = Stage.Next(ref scratch, _inverse.Length), m = Stage.Next(ref scratch, _inverse.Length);
        Unpack(pairs, r);
        PaddedMatrix.TransposeTimes(_inverse, _stride, r, _stride, _channels, m);
        float best = 0;
        int swapped = 0;
        for (int i = 1; i < _channels; i++)
        {
            for (int j = 0; j < i; j++)
            {
                int ii = i * (_stride + 1), jj = j * (_stride + 1), ij = (i * _stride) + j, ji = (j * _stride) + i;
                float gain = 2 * (m[ii] + m[jj] - m[ij] - m[ji] - ((_inverse[ii] + _inverse[jj] - (2 * _inverse[ij])) * (1 - r[ij])));
                if (gain > best)
                {
                    (best, swapped) = (gain, j);
                }
            }
        }

        float trace = PaddedMatrix.Trace(m, _channels);
        return traits with { Surprise = MathF.Log(trace / _channels), SwapGain = best / trace, Swapped = swapped };
    }

    private void Unpack(ReadOnlySpan<float> pairs, Span<float> matrix)
    {
        matrix.Clear();
        int at = 0;
        for (int i = 0; i < _channels; i++)
        {
            matrix[(i * _stride) + i] = 1;
            for (int j = 0; j < i; j++)
            {
                matrix[(i * _stride) + j] = matrix[(j * _stride) + i] = (1 - Shrinkage) * pairs[at++];
            }
        }
    }
}
