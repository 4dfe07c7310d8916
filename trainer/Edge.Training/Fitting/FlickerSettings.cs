using Edge.Core.Signal;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>Fits a flicker recipe's bands, trials and hum filter to the targets and the recordings.</summary>
internal static class FlickerSettings
{
    public static SignalSettings Fit(
        SignalSettings signal, Survey survey, Labelling labelling, string[] channels, StudyOptions options, List<string> notes)
    {
        if (signal.FlickerBands == 0)
        {
            return signal;
        }

        double[] hertz = options.Flicker ?? FlickerNames.Frequencies(labelling.ClassNames);
        signal = FlickerDesign.ForTargets(signal, hertz);
        if (labelling.CutsEpochs)
        {
            signal = FlickerDesign.ForTrials(signal, survey, labelling, options.Window ?? options.Trial?.To);
        }

        if (signal.Mains == Mains.Both && options.Mains is null && signal.Bands.Any(band => band[^1] > HumSurvey.LowestNotchEdge)
            && HumSurvey.Of(survey, channels) is not Mains.Both and Mains mains)
        {
            signal = signal with { Mains = mains };
            int hum = mains == Mains.Fifty ? 50 : 60;
            notes.Add($"Only {hum} Hz hum shows, so only that is removed. For use elsewhere, add --mains both.");
        }

        if (FlickerDesign.Notched(signal, hertz) is { } notched)
        {
            notes.Add($"{notched}. Set --mains, or use another frequency.");
        }

        return signal;
    }
}
