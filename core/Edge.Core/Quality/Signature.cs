namespace Edge.Core.Quality;

/// <summary>
/// What a stretch of signal looks like, as one row of floats: each channel's log RMS in a slow, a middle and a fast band, band by band,
/// and then the correlation of each pair in the middle band, in the order (1, 0), (2, 0), (2, 1), (3, 0)…
/// </summary>
internal static class Signature
{
    public const int Slow = 0, Middle = 1, Fast = 2, Bands = 3;

    /// <summary>In hertz. The middle band lies above most of a blink and below most of muscle, so it differs least between days.</summary>
    public static (double Low, double High) Edges(int band) => band switch
    {
        Slow => (1, 4),
        Middle => (5, 18),
        _ => (22, 40),
    };

    public static int Pairs(int channels) => channels * (channels - 1) / 2;

    public static int Length(int channels) => (Bands * channels) + Pairs(channels);

    /// <summary>The position of two different channels among the pairs.</summary>
    public static int Pair(int one, int other) => Pairs(Math.Max(one, other)) + Math.Min(one, other);

    /// <summary>The signature of some of the channels. An empty one stays empty.</summary>
    public static float[] Select(float[] signature, int channels, int[] kept) => signature.Length == 0 ? [] :
    [
        .. Enumerable.Range(0, Bands).SelectMany(band => kept.Select(c => signature[(band * channels) + c])),
        .. kept.SelectMany((c, i) => kept.Take(i).Select(other => signature[(Bands * channels) + Pair(c, other)])),
    ];

    /// <summary>Sorts a few values in place, and returns their median.</summary>
    public static float Median(Span<float> values)
    {
        for (int i = 1; i < values.Length; i++)
        {
            float value = values[i];
            int at = i;
            for (; at > 0 && values[at - 1] > value; at--)
            {
                values[at] = values[at - 1];
            }

            values[at] = value;
        }

        return (values[(values.Length - 1) / 2] + values[values.Length / 2]) / 2;
    }
}
