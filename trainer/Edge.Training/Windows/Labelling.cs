using Edge.Core;
using Edge.Core.Windows;
using Edge.Recordings.Reading;

namespace Edge.Training.Windows;

/// <summary>
/// Which events matter, what class each means, and whether they are stimuli (cut into epochs) or start tasks (cut into windows).
/// </summary>
internal sealed class Labelling
{
    private const int MinStimuli = 3;

    // Those who study evoked responses store less than this after each event.
    private const double StoredTaskSeconds = 2;

    // Stimuli seldom come this far apart, and tasks with their pauses seldom closer.
    private const double TaskSpacing = 2 * CueTiming.BlockSeconds;

    private readonly Survey _survey;
    private readonly EventChoice _choice;
    private readonly CueTiming _timing;

    /// <param name="survey">The recordings.</param>
    /// <param name="events">The user's choice, as in "1=house,2=face" or "target,standard".</param>
    /// <param name="cut">What the recipe asks for.</param>
    /// <param name="notes">Told of anything decided here.</param>
    /// <param name="trial">The stretch that the user says each event labels.</param>
    public Labelling(Survey survey, string? events, Cut cut, List<string> notes, TrialSpan? trial = null)
    {
        _survey = survey;
        _choice = new EventChoice(survey, events, notes);
        Trial = trial;
        bool labelled = survey.Entries.All(entry => entry.Listed.Label is not null), hasEvents = _choice.Triggers.Length > 0;
        if (!hasEvents && !labelled)
        {
            throw new InputException(
                survey.Entries.First(entry => entry.Listed.Label is null).Listed.Name,
                "has neither a label nor events",
                "Give it a label in the manifest, or add its events.");
        }

        if (!hasEvents && trial is not null)
        {
            throw new InputException(
                "--trial", $"counts from events, and {survey.Source} has none", "Leave it out, or give --events-file.");
        }

        _timing = new CueTiming(_choice, trial, readsDesign: !labelled);
        Cue[][] cues = Array.ConvertAll(survey.Entries, _timing.Of);
        Cue[] all = [.. cues.SelectMany(own => own)];
        Ending = all.Length == 0 ? Ending.NextEvent : all.CountBy(cue => cue.Ending).MaxBy(kind => kind.Value).Key;
        Task = new TrialSpan(Median(all.Select(cue => cue.Start - cue.Event.Onset)), Median(all.Select(cue => cue.End - cue.Event.Onset)));
        Spacing = Median(cues.SelectMany(own => own.Zip(own.Skip(1), (cue, next) => next.Event.Onset - cue.Event.Onset)));
        bool eventsGiveClasses = events is not null || trial is not null || !labelled;
        CutsEpochs = hasEvents && cut switch
        {
            Cut.Epochs => true,
            Cut.Auto => eventsGiveClasses ? !AreTasks() : IsCutIntoTrials,
            _ => false,
        };
        LabelsBlocks = !CutsEpochs && eventsGiveClasses;
        if (cut == Cut.Epochs && !CutsEpochs)
        {
            notes.Add("The recordings have no events, so sliding windows stand in for epochs.");
        }

        if (events is null && CutsEpochs && _choice.DropRare(MinStimuli) is [_, ..] rare)
        {
            string ignored = $"events that occur under {MinStimuli} times: {ReadContext.Some(rare)}";
            notes.Add(_choice.Triggers.Length >= (labelled ? 1 : 2) ? $"Ignored {ignored}." : throw new InputException(
                survey.Source, $"has too few classes without the {ignored}", "Record more of them, or choose them with --events."));
        }

        if (CutsEpochs && _choice.Triggers.Length > Epochs.MaxTriggers)
        {
            throw new InputException(
                survey.Source,
                $"has {_choice.Triggers.Length} kinds of event",
                $"Choose at most {Epochs.MaxTriggers} with --events, where a pattern joins many: --events 'face*=face,house*=house'.");
        }

        int rejected = survey.Entries.Zip(cues, (entry, own) => own.Length - Accepted(entry, own).Count()).Sum();
        if (rejected > 0 && (CutsEpochs || LabelsBlocks))
        {
            notes.Add($"{rejected} of the {all.Length} trials are marked as rejected (code {EventNames.GdfRejected}), and were left out.");
        }
    }

    public bool CutsEpochs { get; }

    /// <summary>Whether a window counts only within the stretch that one of the chosen events labels.</summary>
    public bool LabelsBlocks { get; }

    /// <summary>What <c>--trial</c> says.</summary>
    public TrialSpan? Trial { get; }

    /// <summary>The stretch that a typical event labels.</summary>
    public TrialSpan Task { get; }

    /// <summary>What ends most of those stretches.</summary>
    public Ending Ending { get; }

    /// <summary>The usual seconds from one chosen event to the next.</summary>
    public double Spacing { get; }

    /// <summary>What the classes may be called: the manifest's labels, or else the chosen events' names.</summary>
    public IEnumerable<string> ClassNames =>
        _survey.Entries.SelectMany(entry => entry.Listed.Label is { } label ? [label] : _choice.Classes).Distinct();

    public string[] Triggers => _choice.Triggers;

    /// <summary>Whether the recordings are many short segments with an event each.</summary>
    public bool IsCutIntoTrials => _survey.Entries.All(entry =>
        entry.Segments.Count > 1 && entry.Events.Length >= entry.Segments.Count && entry.Seconds / entry.Segments.Count < TaskSpacing);

    public string? ClassOf(Survey.Entry entry, string label) => _choice.ClassOf(label) is { } name ? entry.Listed.Label ?? name : null;

    /// <summary>The stretches that the chosen events label, without those of rejected trials.</summary>
    public (double Start, double End, string Class)[] Blocks(Survey.Entry entry) =>
        [.. Accepted(entry, _timing.Of(entry)).Select(cue => (cue.Start, cue.End, ClassOf(entry, cue.Event.Label)!))];

    /// <summary>The seconds that most trials hold before and after their event, in data that is already cut.</summary>
    public (double Before, double After) TrialExtent()
    {
        (double Before, double After)[] extents =
        [
            .. from entry in _survey.Entries
               from marker in entry.Events
               where ClassOf(entry, marker.Label) is not null
               let segment = CueTiming.SegmentOf(entry, marker)
               select (marker.Onset - segment.Onset, segment.Onset + (segment.Length / entry.Rate) - marker.Onset),
        ];
        return (Median(extents.Select(extent => extent.Before)), Median(extents.Select(extent => extent.After)));
    }

    private static IEnumerable<Cue> Accepted(Survey.Entry entry, Cue[] cues)
    {
        (double Start, double End)[] rejected = CueTiming.Rejected(entry);
        return cues.Where(cue => !Array.Exists(rejected, trial => cue.Event.Onset >= trial.Start && cue.Event.Onset < trial.End));
    }

    private static double Median(IEnumerable<double> values) => values.Order().ToArray() is [_, ..] sorted ? sorted[sorted.Length / 2] : 0;

    // The timing decides where it is clear, and the classes' names where it is not.
    private bool AreTasks()
    {
        bool soundLikeStimuli = _choice.Classes.Any(EventNames.IsStimulus), soundLikeTasks = _choice.Classes.Any(EventNames.IsTask);
        double seconds = Task.Seconds;
        return Ending switch
        {
            Ending.Given => seconds >= CueTiming.BriefSeconds || Task.From > TrialSpan.MaxEpochOffset,
            _ when IsCutIntoTrials => !soundLikeStimuli && TrialExtent().After >= StoredTaskSeconds - 1e-6,
            Ending.Duration when seconds >= CueTiming.BlockSeconds => true,
            _ when soundLikeStimuli => false,
            Ending.Graz => Spacing >= Task.To,
            Ending.NextEvent => seconds >= TaskSpacing || (seconds >= CueTiming.BlockSeconds && (soundLikeTasks || Spacing >= TaskSpacing)),
            _ => seconds >= (soundLikeTasks ? CueTiming.BriefSeconds : CueTiming.BlockSeconds),
        };
    }
}
