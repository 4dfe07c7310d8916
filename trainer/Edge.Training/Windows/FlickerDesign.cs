using Edge.Core.Signal;

namespace Edge.Training.Windows;

/// <summary>How data whose classes are named as frequencies is cut and filtered.</summary>
internal static class FlickerDesign
{
    /// <summary>The time that is allowed between trials, to move the gaze to the next target.</summary>
    public const double GazeSeconds = 0.5;

    // A shorter look holds too few sliding windows to learn from.
    private const double MinSlidingSeconds = 3, MinTrialSeconds = 0.5;

    // A band reaches this far beyond its lines, and a rate is this many times its highest edge.
    private const double BandMargin = 2, RowsPerCycle = 2.3;

    // Up to this many times the recipe's rate, trials keep their own, since resampling blurs their onset and reads ahead.
    private const double MaxRateExcess = 1.3;
    private const int ResamplerReach = 6;

    /// <summary>Trials if they are short or state their phases, else sliding windows. Null if the events do not name flicker.</summary>
    public static Cut? CutOf(Survey survey, Labelling labelling)
    {
        FlickerTarget[] targets = [.. labelling.ClassNames.Select(name => FlickerNames.Parse(name)).OfType<FlickerTarget>()];
        if (targets.Length == 0 || survey.LabelsPeople || !(labelling.CutsEpochs || labelling.LabelsBlocks))
        {
            return null;
        }

        bool areTrials = targets.Any(target => target.Degrees is not null) || labelling.IsCutIntoTrials;
        return areTrials || TrialSeconds(labelling) < MinSlidingSeconds ? Cut.Epochs : Cut.Windows;
    }

    /// <summary>Widens the leading bands, so that the first holds every target, the second their second harmonics, and so on.</summary>
    public static SignalSettings ForTargets(SignalSettings signal, double[] hertz)
    {
        if (hertz.Length == 0 || signal.FlickerBands == 0)
        {
            return signal;
        }

        double high = hertz.Max() + BandMargin;
        return signal with
        {
            Rate = Math.Max(signal.Rate, Math.Ceiling(RowsPerCycle * high)),
            Bands = [.. signal.Bands.Select((band, b) => b < signal.FlickerBands && band.Length == 2
                ? [Math.Min(band[0], ((b + 1) * hertz.Min()) - BandMargin), Math.Max(band[1], high)]
                : band)],
        };
    }

    /// <summary>Why some target would be filtered out, if one would.</summary>
    public static string? Notched(SignalSettings signal, double[] hertz) => (
        from mains in signal.Mains.Frequencies(signal.Rate)
        from target in hertz
        where Math.Abs(target - mains) <= BandMargin
        select $"{FlickerNames.Of(target)} is removed with the {mains} Hz hum").FirstOrDefault();

    /// <summary>Fits the rate, the hum filter and the length to the trials. No sample after the length is read.</summary>
    /// <param name="signal">The recipe's settings, whose epoch is the longest that a trial is by default.</param>
    /// <param name="survey">The recordings.</param>
    /// <param name="labelling">Their trials.</param>
    /// <param name="seconds">The length that the user asks for, if any.</param>
    public static SignalSettings ForTrials(SignalSettings signal, Survey survey, Labelling labelling, double? seconds)
    {
        double lowest = survey.Entries.Min(entry => entry.Rate);
        double rate = lowest <= MaxRateExcess * signal.Rate ? lowest : signal.Rate;
        bool isResampled = survey.Entries.Any(entry => entry.Rate != rate);
        double end = seconds ?? Math.Min(signal.EpochEnd, UsualLength(labelling));
        return signal with { Rate = rate, EpochEnd = (Math.Floor((end * rate) + 1e-6) - (isResampled ? ResamplerReach : 0)) / rate };
    }

    // Where only the next event ends a trial, its last moments are spent moving the gaze.
    private static double UsualLength(Labelling labelling) => labelling.IsCutIntoTrials
        ? labelling.TrialExtent().After
        : Math.Max(MinTrialSeconds, TrialSeconds(labelling) - (labelling.Ending == Ending.NextEvent ? GazeSeconds : 0));

    private static double TrialSeconds(Labelling labelling) => Math.Round(labelling.Task.Seconds, 6);
}
