using Edge.Core;
using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Core.Stages;
using Edge.Core.Windows;
using Edge.Training.Maths;

namespace Edge.Training.Windows;

/// <summary>Turns a recipe's hertz and seconds into the filters and lengths that the model stores, within what the data allows.</summary>
internal static class FrontEndDesign
{
    private const double HighestEdge = 0.45, OffsetHertz = 0.1;
    private const int MinSamples = 8;

    public static FrontEnd For(
        SignalSettings signal, string recipe, string[] channels, Survey survey, Labelling labelling, List<string> notes)
    {
        (double start, double end) = labelling.CutsEpochs ? (signal.EpochStart, signal.EpochEnd) : (0, signal.Window);
        if (labelling.CutsEpochs && labelling.IsCutIntoTrials)
        {
            (double before, double after) = labelling.TrialExtent();
            start = Math.Max(start, -Whole(before + signal.Latency));
            end = Math.Min(end, Whole(after - signal.Latency));
            if (start > signal.EpochStart || end < signal.EpochEnd)
            {
                notes.Add($"The trials are already cut, so epochs run from {start + 0:0.###} to {end:0.###} s.");
            }
        }

        Epochs? epochs = labelling.CutsEpochs ? signal.EpochsAt(labelling.Triggers, start) : null;
        double rate = Math.Min(signal.Rate, survey.Entries.Min(entry => entry.Rate));
        return Make(signal, recipe, channels, rate, signal.Samples(end) - signal.Samples(start), notes) with { Epochs = epochs };

        double Whole(double seconds) => Math.Floor((seconds * signal.Rate) + 1e-6) / signal.Rate;
    }

    /// <summary>Sliding windows, with no recordings to go by.</summary>
    public static FrontEnd Sliding(SignalSettings signal, string recipe, string[] channels) =>
        Make(signal, recipe, channels, signal.Rate, signal.Samples(signal.Window), []);

    private static FrontEnd Make(SignalSettings signal, string recipe, string[] channels, double sourceRate, int length, List<string> notes)
    {
        Band[] bands = Bands(signal, recipe, sourceRate, notes);
        RecentreRule? recentre = null;
        if (signal.Recentre is { } seconds)
        {
            bool addsBands = signal.RecentredBands.Length > 0;
            recentre = new RecentreRule(seconds, addsBands ? bands.Length : 0);
            bands = addsBands ? [.. bands, .. Bands(signal with { Bands = signal.RecentredBands }, recipe, sourceRate, [])] : bands;
        }

        // A short FIR filter passes slow drift, so there the offset removal has to be the band's lower edge.
        double lowest = bands.Min(band => band.Low);
        var frontEnd = new FrontEnd(
            channels,
            signal.Rate,
            Math.Min(lowest, signal.Filter == FilterKind.Hamming ? 10 : OffsetHertz),
            signal.Mains,
            bands,
            new SignalLimits((float)signal.BlinkLimit, (float)signal.MuscleLimit, (float)signal.MainsLimit),
            length,
            Math.Max(1, signal.Samples(signal.Hop)))
        {
            Recentre = recentre,
            TakesSignatures = signal.RefuseUnfamiliar,
        };
        if (frontEnd.Length < MinSamples || (long)frontEnd.Length * frontEnd.Window.Columns > Shape.MaxValues
            || channels.Length > FrontEnd.MaxChannels)
        {
            throw new InputException(
                recipe,
                $"a window would be {frontEnd.Length} samples of {channels.Length} channels in {bands.Length} bands",
                $"Keep it to at least {MinSamples} samples, at most {FrontEnd.MaxChannels} channels and at "
                    + $"most {Shape.MaxValues} values.");
        }

        return frontEnd;
    }

    private static Band[] Bands(SignalSettings signal, string recipe, double rate, List<string> notes)
    {
        double limit = HighestEdge * rate;
        double[][] usable = [.. signal.Bands.Where(band => band is [double low, double high] && low < high
            ? low < 0.9 * limit
            : throw new InputException(recipe, $"[{string.Join(", ", band)}] is not a band", "Give each as [low, high] in hertz."))];
        if (usable.Length is 0 or > FrontEnd.MaxBands)
        {
            throw new InputException(
                recipe, $"has {usable.Length} bands below {limit:0.#} Hz", $"Give 1 to {FrontEnd.MaxBands}, or raise the rate.");
        }

        if (signal.Bands.Any(band => band[1] > limit))
        {
            notes.Add($"At {rate:0.#} samples a second, bands end at {limit:0.#} Hz.");
        }

        return Array.ConvertAll(usable, band => signal.Filter == FilterKind.Hamming
            ? FilterDesign.Hamming(
                band[0], Math.Min(band[1], limit), signal.Rate, Math.Clamp(signal.Samples(signal.FilterSeconds) | 1, 3, 1023))
            : FilterDesign.Butterworth(band[0], Math.Min(band[1], limit), signal.Rate, signal.Order));
    }
}
