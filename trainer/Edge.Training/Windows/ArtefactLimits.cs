using Edge.Core.Quality;
using MathNet.Numerics.Statistics;

namespace Edge.Training.Windows;

/// <summary>
/// Fits artefact limits to each electrode. A recipe's limits suit EEG of the usual size, and are scaled where an electrode's background
/// is larger or far smaller. The background is each window's quietest quarter of a second, so frequent blinks do not raise it.
/// </summary>
internal static class ArtefactLimits
{
    // The backgrounds, in microvolts, that a recipe's limits are meant for: the slow peak, and the fast RMS.
    private const double MinUsualSlow = 2, MaxUsualSlow = 16, MaxUsualFast = 12;

    // A background is the level that most windows stay under, so that the louder people of a cohort are not refused.
    private const double BackgroundQuantile = 0.75, QuietQuantile = 0.05;

    // A limit is never raised further than this above what nineteen in twenty training windows reach.
    private const double Headroom = 1.3, PeakQuantile = 0.95;

    // Below this share of the quietest training windows, an electrode no longer carries the EEG that was trained on.
    private const double QuietShare = 0.2;

    // Further than this from the usual backgrounds, the unit is in doubt.
    private const double OddRatio = 4;
    private const double TypicalSlow = 8;

    public static SignalLimits Fit(SignalLimits recipe, IReadOnlyList<Trial> trials)
    {
        int channels = trials.Select(trial => trial.Quality.Length).DefaultIfEmpty().Max();
        return recipe with { Fitted = [.. Enumerable.Range(0, channels).Select(c => Fit(recipe, Backgrounds(trials, c)))] };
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

    private static ElectrodeLimits Fit(SignalLimits recipe, ElectrodeQuality[] windows)
    {
        if (windows.Length == 0)
        {
            return new ElectrodeLimits(recipe.Blink, recipe.Muscle, SignalLimits.Quiet);
        }

        double[] slowLevels = [.. windows.Select(window => (double)window.MinSlow)];
        double slow = slowLevels.Quantile(BackgroundQuantile);
        double fast = windows.Select(window => (double)window.MinFast).Quantile(BackgroundQuantile);

        // Filtered data has little above 30 Hz, so only the slow background can show that everything is small.
        double shrink = Math.Clamp(slow / MinUsualSlow, 0.1, 1);
        return new ElectrodeLimits(
            Scaled(recipe.Blink, new SignalLimits().Blink, slow / MaxUsualSlow, window => window.MaxSlow),
            Scaled(recipe.Muscle, new SignalLimits().Muscle, fast / MaxUsualFast, window => window.MaxFast),
            (float)Math.Max(SignalLimits.Quiet * shrink, QuietShare * slowLevels.Quantile(QuietQuantile)));

        float Scaled(float limit, float usual, double growth, Func<ElectrodeQuality, double> peak)
        {
            double needed = Headroom * windows.Select(peak).Quantile(PeakQuantile) / usual;
            return (float)(limit * Math.Max(shrink, Math.Min(growth, needed)));
        }
    }
}
