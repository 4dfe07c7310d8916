using Edge.Core;
using Edge.Core.Windows;
using Edge.Training.Recipes;
using Edge.Training.Windows;
using MathNet.Numerics.Statistics;

namespace Edge.Training.Fitting;

/// <summary>Fits a recipe's windows or epochs to the stretches that the events label, and says how the data was cut.</summary>
internal static class CutSettings
{
    // A shorter window holds too few cycles of any rhythm to be worth choosing unasked.
    private const double MinWindow = 0.5;

    // Windows that do not overlap would waste most of a stretch that holds fewer than this.
    private const int MinHopsPerStretch = 5;

    public static Recipe Fit(Recipe recipe, Survey survey, Labelling labelling, StudyOptions options)
    {
        SignalSettings signal = recipe.Signal;
        if (labelling is { CutsEpochs: true, Trial: { } trial })
        {
            return Math.Abs(trial.From) <= TrialSpan.MaxEpochOffset
                ? recipe with { Signal = signal with { EpochStart = trial.From, EpochEnd = options.Window ?? trial.To } }
                : throw new InputException(
                    "--trial",
                    $"starts an epoch over {TrialSpan.MaxEpochOffset} s from its event",
                    "Start it nearer, or give --cut windows.");
        }

        if (labelling.CutsEpochs)
        {
            return recipe;
        }

        double stretch = labelling.LabelsBlocks ? labelling.Task.Seconds : survey.Entries.Select(LongestSegment).Median();
        if (options.Hop is null && signal.Hop >= signal.Window)
        {
            signal = signal with { Hop = Math.Min(signal.Hop, stretch / MinHopsPerStretch) };
        }

        // Windows start with a segment. A block holds one that is a hop shorter, wherever the hops fall.
        double fitting = Math.Floor(((stretch - (labelling.LabelsBlocks ? signal.Hop : 0)) * 10) + 1e-6) / 10;
        bool shrinks = options.Window is null && fitting >= MinWindow && fitting < signal.Window;
        return recipe with { Signal = shrinks ? signal with { Window = fitting } : signal };

        static double LongestSegment(Survey.Entry entry) => entry.Segments.Max(segment => segment.Length) / entry.Rate;
    }

    /// <summary>One sentence, such as "Cut into epochs from 0 to 0.8 s after each event."</summary>
    public static string Describe(FrontEnd frontEnd, Labelling labelling)
    {
        double seconds = frontEnd.Length / frontEnd.Rate;
        if (frontEnd.Epochs is { } epochs)
        {
            return $"Cut into epochs {new TrialSpan(Math.Round(epochs.Start, 2), Math.Round(epochs.Start + seconds, 2))} each event.";
        }

        string usually = double.IsFinite(labelling.Task.To) ? $" (typically {labelling.Task.To:0.#} s)" : "";
        string stretch = !labelling.LabelsBlocks ? "through each whole recording" : labelling.Ending switch
        {
            Ending.Given => $"{labelling.Task} each event",
            Ending.Graz => $"{labelling.Task} each cue, where the Graz paradigm has its imagery",
            Ending.Duration => $"for the duration of each event{usually}",
            Ending.StopMarker => $"from each event to the marker that stops it{usually}",
            Ending.EnclosingTrial => $"from each event to the end of the trial around it{usually}",
            Ending.StoredTrial => $"from each event to the end of its stored trial{usually}",
            _ => $"from each event to the next{usually}",
        };
        return $"Cut into windows of {seconds:0.##} s every {frontEnd.Hop / frontEnd.Rate:0.##} s, {stretch}.";
    }

    /// <summary>Another cut that the events' timing allows, as advice; null if there is none.</summary>
    public static string? Alternative(FrontEnd frontEnd, Labelling labelling)
    {
        // How long a task could last: no longer than a trial that is stored alone, or than the time to the next cue.
        double room = labelling.IsCutIntoTrials ? labelling.TrialExtent().After : labelling.Spacing;
        string trial = $"--trial 0.5:{Math.Floor(2 * Math.Min(room, 4)) / 2:0.#}";
        if (room < CueTiming.BriefSeconds)
        {
            return null;
        }

        if (frontEnd.Epochs is { } epochs)
        {
            double used = epochs.Start + (frontEnd.Length / frontEnd.Rate);
            return room < 2 * used ? null
                : $"Check the cut: each event has {room:0.#} s to itself, and only {used:0.#} s was used. "
                    + $"If it starts a task, such as imagery or looking at a flicker, give that stretch, as in {trial} --cut windows.";
        }

        return labelling is { LabelsBlocks: true, Ending: not (Ending.Duration or Ending.Given) }
            ? $"Check the cut: each event was taken to start a task. If that fills only part of the time, give its stretch, as in {trial}. "
                + "If the events are brief stimuli, give --cut epochs."
            : null;
    }
}
