using Edge.Core.Signal;

namespace Edge.Core.Quality;

/// <summary>Microvolts past which a signal is not taken for EEG. Zero turns a check off.</summary>
/// <param name="Blink">The peak between 1 and 10 Hz.</param>
/// <param name="Muscle">The RMS above 30 Hz, hum excluded.</param>
/// <param name="Mains">The RMS of hum. It is only a warning where the model removes that hum.</param>
internal sealed record SignalLimits(float Blink = 150, float Muscle = 60, float Mains = 300)
{
    /// <summary>Below any EEG, and above the converter's own noise.</summary>
    public const float Quiet = 0.25f;

    /// <summary>The limits that were fitted to each electrode. Without them, all have the same.</summary>
    public ElectrodeLimits[] Fitted { get; init; } = [];

    /// <summary>Set when a signal that is unlike the training signal is refused too.</summary>
    public FamiliarSignal? Familiar { get; init; }

    /// <summary>Floats of working memory that judging a signature needs.</summary>
    public int Scratch => Familiar?.Correlations.Scratch ?? 0;

    public ElectrodeLimits For(int channel) => Fitted.Length > 0 ? Fitted[channel] : new ElectrodeLimits(Blink, Muscle, Quiet);

    /// <summary>Why a window gives no class: no fault, if it is good or if only spare electrodes are lost.</summary>
    public FaultSite Judge(ReadOnlySpan<ElectrodeQuality> window, int spares)
    {
        FaultSite anywhere = default, amongTheRest = default;
        int lost = 0;
        for (int c = 0; c < window.Length; c++)
        {
            var site = new FaultSite(For(c).Judge(window[c]), c);
            anywhere = anywhere.Or(site);
            if (For(c).IsLost(window[c]))
            {
                lost++;
            }
            else
            {
                amongTheRest = amongTheRest.Or(site);
            }
        }

        return lost <= spares ? amongTheRest : anywhere;
    }

    /// <summary>A window's fault once its signature is judged too, and whether that is unlike the training signal.</summary>
    /// <param name="found">What its electrodes were found to have.</param>
    /// <param name="window">Their quality. Where spares stand in for lost ones, those are left out.</param>
    /// <param name="signature">Empty if there is none.</param>
    /// <param name="scratch">Working memory.</param>
    public (FaultSite Fault, bool IsUnfamiliar) Compare(
        FaultSite found, ReadOnlySpan<ElectrodeQuality> window, ReadOnlySpan<float> signature, Span<float> scratch)
    {
        if (Familiar is null || signature.IsEmpty || found.Fault is not (SignalFault.None or SignalFault.Blink or SignalFault.Muscle))
        {
            return (found, false);
        }

        Span<bool> lost = stackalloc bool[window.Length];
        for (int c = 0; c < window.Length; c++)
        {
            lost[c] = found.Fault == SignalFault.None && For(c).IsLost(window[c]);
        }

        // Too high a gain passes the artefact limits too, but unlike an artefact it leaves the spectrum as it was.
        FaultSite unlike = Familiar.Judge(Familiar.Correlations.Measure(signature, lost, scratch));
        bool explains = found.Fault == SignalFault.None || unlike.Fault == SignalFault.UnfamiliarSize;
        return (explains ? unlike : found, unlike.Fault != SignalFault.None);
    }
}

/// <summary>One electrode's limits, in microvolts. Zero turns a check off.</summary>
/// <param name="Blink">The highest peak between 1 and 10 Hz.</param>
/// <param name="Muscle">The highest RMS above 30 Hz.</param>
/// <param name="Quiet">If the peak between 1 and 10 Hz stays below this for a quarter of a second, the EEG is gone.</param>
internal readonly record struct ElectrodeLimits(float Blink, float Muscle, float Quiet)
{
    private const SignalFault Gone = SignalFault.LeadOff | SignalFault.Railed | SignalFault.Flat;
    private const SignalFault Shared = SignalFault.Gap | SignalFault.ReferenceOff | SignalFault.Marked;

    public SignalFault Judge(in ElectrodeQuality quality) => quality.Faults
        | (quality.MinSlow < Quiet ? SignalFault.Flat : 0)
        | (Exceeds(quality.MaxSlow, Blink) ? SignalFault.Blink : 0)
        | (Exceeds(quality.MaxFast, Muscle) ? SignalFault.Muscle : 0);

    /// <summary>
    /// Whether the electrode is off, or past a limit from one end of the window to the other. A passing artefact is not that: it
    /// reaches the other electrodes too.
    /// </summary>
    public bool IsLost(in ElectrodeQuality quality)
    {
        bool isAlwaysLoud = float.IsFinite(quality.MinSlow) && (Exceeds(quality.MinSlow, Blink) || Exceeds(quality.MinFast, Muscle));
        return (quality.Faults & Shared) == 0 && ((Judge(quality) & Gone) != 0 || isAlwaysLoud);
    }

    private static bool Exceeds(float level, float limit) => limit > 0 && level > limit;
}

/// <summary>
/// What one electrode's signal was like over a stretch. Levels are each quarter-second's highest, in microvolts: the slow one is the
/// peak between 1 and 10 Hz, and the fast one the RMS above 30 Hz. The minima are infinite until a whole quarter has passed.
/// </summary>
internal readonly record struct ElectrodeQuality(SignalFault Faults, float MaxSlow, float MinSlow, float MaxFast, float MinFast);
