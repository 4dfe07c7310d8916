using Edge.Core.Quality;
using MathNet.Numerics.Statistics;

namespace Edge.Training.Windows;

/// <summary>
/// Fits artefact limits to each electrode. A recipe's limits suit EEG of the usual size, and are scaled where an electrode's background
/// is larger or far smaller. The background is each window's quietest quarter of a second, so frequent blinks do not raise it.
/// A model that has seen only calm signal gets lower limits, and a model of several people gets limits that spare most of their windows.
/// </summary>
internal static class ArtefactLimits
{
    // The backgrounds, in microvolts, that a recipe's limits are meant for: the slow peak, and the fast RMS.
    private const double MinUsualSlow = 2, MaxUsualSlow = 16, MaxUsualFast = 12;

    // A background is the level that most windows stay under, so that the louder people of a cohort are not refused.
    private const double BackgroundQuantile = 0.75, QuietQuantile = 0.05;

    // A limit is never raised further than this above what nineteen in twenty training windows reach.
    private const double Headroom = 1.3, PeakQuantile = 0.95;

    // A model is moved by what it has not seen, so limits fall to these multiples of the loudest class's peaks, but not below these
    // microvolts, which calm EEG reaches on another day.
    private const double CalmBlinkHeadroom = 2, CalmMuscleHeadroom = 2.5, MinBlink = 45, MinMuscle = 8;

    // Among several people, the blink limit suits this share of them. Many have lasting muscle at an electrode or two, so the muscle
    // limit falls only at this share of the electrodes, the calmest: what reaches those is everywhere.
    private const double BlinkingPeople = 0.9, CalmShare = 0.25;

    // Among several people some are always restless, and with many electrodes some electrode always is. Refusing them would lose people
    // instead of artefacts, so each limit rises until it refuses only this share, though by no more than this factor.
    private const double MaxRefused = 0.025, MaxRaise = 8;
    private const int SeveralPeople = 3;

    // Below this share of the quietest training windows, an electrode no longer carries the EEG that was trained on.
    private const double QuietShare = 0.2;

    // Further than this from the usual backgrounds, the unit is in doubt.
    private const double OddRatio = 4;
    private const double TypicalSlow = 8;

    public static SignalLimits Fit(SignalLimits recipe, IReadOnlyList<Trial> trials)
    {
        int channels = trials.Select(trial => trial.Quality.Length).DefaultIfEmpty().Max();
        Trial[][] classes = [.. trials.GroupBy(trial => trial.Class).Select(own => own.ToArray())];
        Trial[][] people = [.. trials.GroupBy(trial => trial.Subject).Select(own => own.ToArray())];
        int[] all = [.. Enumerable.Range(0, channels)];
        int[] calmest = people.Length < SeveralPeople
            ? all
            : [.. all.OrderBy(c => Backgrounds(trials, c).Select(one => one.MaxFast).Mean()).Take((int)Math.Ceiling(CalmShare * channels))];
        ElectrodeLimits[] limits = Array.ConvertAll(all, c => Fit(recipe, Of(classes, c), Of(people, c), calmest.Contains(c)));
        return recipe with { Fitted = people.Length >= SeveralPeople ? Raised(limits, trials) : limits };

        static ElectrodeQuality[][] Of(Trial[][] groups, int channel) =>
            [.. groups.Select(own => Backgrounds(own, channel)).Where(own => own.Length > 0)];
    }

    /// <summary>Words for a signal whose size suggests a wrong unit or gain; null if it is as usual.</summary>
    public static string? UnitNote(IReadOnlyList<Trial> trials, int channels)
    {
        double[] levels = [.. Enumerable.Range(0, channels).SelectMany(c => Backgrounds(trials, c)).Select(level => (double)level.MinSlow)];
        double ratio = levels.Length == 0 ? 1 : levels.Median() / TypicalSlow;
        if (ratio is > 0.5 / OddRatio and < OddRatio)
        {
            return null;
        }

        return $"The signal is about {(ratio > 1 ? $"{ratio:0} times" : $"1/{1 / ratio:0} of")} the usual size of scalp EEG, so its unit "
            + "or gain may be wrong. The artefact limits follow it, and the model will only suit signals of that size. "
            + "If the device gives true microvolts, correct the recordings with --unit.";
    }

    private static ElectrodeQuality[] Backgrounds(IReadOnlyList<Trial> trials, int channel) =>
    [
        .. trials.Where(trial => trial.Quality.Length > channel)
            .Select(trial => trial.Quality[channel])
            .Where(quality => quality.Faults == default && float.IsFinite(quality.MinSlow)),
    ];

    private static ElectrodeLimits Fit(SignalLimits recipe, ElectrodeQuality[][] classes, ElectrodeQuality[][] people, bool isCalm)
    {
        ElectrodeQuality[] windows = [.. classes.SelectMany(own => own)];
        if (windows.Length == 0)
        {
            return new ElectrodeLimits(recipe.Blink, recipe.Muscle, SignalLimits.Quiet);
        }

        double[] slowLevels = [.. windows.Select(window => (double)window.MinSlow)];
        double slow = slowLevels.Quantile(BackgroundQuantile);
        double fast = windows.Select(window => (double)window.MinFast).Quantile(BackgroundQuantile);

        // Filtered data has little above 30 Hz, so only the slow background can show that everything is small.
        double shrink = Math.Clamp(slow / MinUsualSlow, 0.1, 1);
        double slowPeak = Peak(window => window.MaxSlow, BlinkingPeople), fastPeak = Peak(window => window.MaxFast, 1);
        double calmMuscle = isCalm ? Math.Max(MinMuscle, CalmMuscleHeadroom * fastPeak) : double.PositiveInfinity;
        var usual = new SignalLimits();
        return new ElectrodeLimits(
            Scaled(recipe.Blink, usual.Blink, slow / MaxUsualSlow, slowPeak, Math.Max(MinBlink, CalmBlinkHeadroom * slowPeak)),
            Scaled(recipe.Muscle, usual.Muscle, fast / MaxUsualFast, fastPeak, calmMuscle),
            (float)Math.Max(SignalLimits.Quiet * shrink, QuietShare * slowLevels.Quantile(QuietQuantile)));

        double Peak(Func<ElectrodeQuality, double> level, double shareOfPeople) => Math.Max(
            classes.Max(own => own.Select(level).Quantile(PeakQuantile)),
            people.Select(own => own.Select(level).Quantile(PeakQuantile)).Quantile(shareOfPeople));

        // A recipe that asks for more than the usual limit wants to let artefacts through.
        float Scaled(float limit, float usualLimit, double growth, double peak, double calmLimit)
        {
            double scaled = limit * Math.Max(shrink, Math.Min(growth, Headroom * peak / usualLimit));
            return (float)(limit > usualLimit ? scaled : Math.Min(scaled, calmLimit));
        }
    }

    /// <summary>All electrodes' limits rise by one factor, since the next person's troubles may be at other electrodes.</summary>
    private static ElectrodeLimits[] Raised(ElectrodeLimits[] limits, IReadOnlyList<Trial> trials)
    {
        ElectrodeQuality[][] windows =
        [
            .. trials.Select(trial => trial.Quality).Where(window => window.Length > 0 && window.All(one => one.Faults == default)),
        ];
        float blink = Factor(one => one.MaxSlow, own => own.Blink), muscle = Factor(one => one.MaxFast, own => own.Muscle);
        return Array.ConvertAll(limits, own => own with { Blink = blink * own.Blink, Muscle = muscle * own.Muscle });

        float Factor(Func<ElectrodeQuality, float> peak, Func<ElectrodeLimits, float> limit)
        {
            if (windows.Length == 0 || limit(limits[0]) == 0)
            {
                return 1;
            }

            IEnumerable<float> excesses = windows.Select(window => window.Zip(limits, (one, own) => peak(one) / limit(own)).Max());
            return (float)Math.Clamp(excesses.Quantile(1 - MaxRefused), 1, MaxRaise);
        }
    }
}
