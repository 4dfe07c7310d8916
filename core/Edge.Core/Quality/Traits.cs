namespace Edge.Core.Quality;

/// <summary>
/// The numbers by which a signal is held against the training signal. R is its correlation matrix, R₀ the training signal's mean, and P
/// the inverse of R₀. A trait that cannot be measured is NaN, which passes every limit.
/// </summary>
internal readonly record struct Traits
{
    /// <summary>The log RMS of the middle band, as the median over the electrodes. Another gain or unit moves it.</summary>
    public float Size { get; init; }

    /// <summary>The slow band's log RMS less the middle band's, likewise.</summary>
    public float Slow { get; init; }

    /// <summary>The fast band's log RMS less the middle band's, likewise.</summary>
    public float Fast { get; init; }

    /// <summary>Σ R R₀ / Σ R₀² over the pairs: about 1 on a head, and 0 for noise of any colour that the electrodes do not share.</summary>
    public float Coupling { get; init; }

    /// <summary>ln(tr(P R) / channels). It rises with patterns that training had little of, and falls if few are left.</summary>
    public float Surprise { get; init; }

    /// <summary>The largest share of tr(P R) that exchanging two electrodes would remove.</summary>
    public float SwapGain { get; init; }

    /// <summary>The first electrode of that pair.</summary>
    public int Swapped { get; init; }

    /// <summary>The largest ln((1 − R₀) / (1 − R)) among pairs that are nearly the same signal; 0 if none is.</summary>
    public float Closeness { get; init; }

    /// <summary>The first electrode of that pair.</summary>
    public int Closest { get; init; }
}
