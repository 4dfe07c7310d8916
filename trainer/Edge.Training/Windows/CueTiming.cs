using Edge.Core.Signal;
using Edge.Recordings;

namespace Edge.Training.Windows;

/// <summary>What shows where the stretch that a cue labels ends.</summary>
internal enum Ending
{
    Given,
    Duration,
    Graz,
    StopMarker,
    EnclosingTrial,
    StoredTrial,
    NextEvent,
}

/// <summary>A chosen event, and the stretch that it labels, in seconds of its recording.</summary>
internal sealed record Cue(Marker Event, double Start, double End, Ending Ending);

/// <summary>Works out, from the events around them, how long the task after each chosen event lasts.</summary>
internal sealed class CueTiming
{
    /// <summary>An event shorter than this may be only the time for which its cue was shown: 1.25 s in the Graz paradigm.</summary>
    public const double BriefSeconds = 1.5;

    /// <summary>Longer than any evoked response.</summary>
    public const double BlockSeconds = 2.5;

    // A flicker's duration is that of its light, unless it is this short, and so only the pulse that marks it.
    private const double PulseSeconds = 0.5;

    // The first half second holds the response to the cue itself, and the competitions' imagery ends 4 s after the cue.
    private static readonly TrialSpan GrazTask = new(0.5, 4);

    private readonly EventChoice _choice;
    private readonly TrialSpan? _given;
    private readonly bool _readsDesign;
    private readonly bool _isGraz, _isFlicker, _hasTaskNames;

    /// <param name="choice">The events.</param>
    /// <param name="given">What <c>--trial</c> says.</param>
    /// <param name="readsDesign">False to go only by an event's duration or the next event, as a screening does.</param>
    public CueTiming(EventChoice choice, TrialSpan? given, bool readsDesign)
    {
        _choice = choice;
        _given = given;
        _readsDesign = readsDesign;
        _isFlicker = FlickerNames.Frequencies(choice.Classes).Length > 0;
        _isGraz = !_isFlicker && choice.Triggers.Length > 1 && choice.Triggers.All(EventNames.GdfCues.ContainsKey);
        _hasTaskNames = choice.Classes.Any(EventNames.IsTask);
    }

    /// <summary>An event's own end; without a duration, it lasts until the next event.</summary>
    public static double EndOf(Survey.Entry entry, int index) =>
        HasDuration(entry, entry.Events[index]) ? entry.Events[index].Onset + entry.Events[index].Duration : NextOnset(entry, index);

    /// <summary>The last segment that starts at or before an event.</summary>
    public static Segment SegmentOf(Survey.Entry entry, Marker marker)
    {
        int low = 0, high = entry.Segments.Count - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = entry.Segments[middle].Onset <= marker.Onset + (0.5 / entry.Rate) ? (middle, high) : (low, middle - 1);
        }

        return entry.Segments[low];
    }

    /// <summary>The trials that GDF's code marks as rejected: each for its duration, or else until the next trial starts.</summary>
    public static (double Start, double End)[] Rejected(Survey.Entry entry)
    {
        double[] starts = [.. entry.Events.Where(marker => marker.Label == EventNames.GdfTrial).Select(marker => marker.Onset)];
        double slack = 1.5 / entry.Rate;
        return
        [
            .. from marker in entry.Events
               where starts.Length > 0 && marker.Label == EventNames.GdfRejected
               let next = starts.FirstOrDefault(start => start > marker.Onset + slack, double.PositiveInfinity)
               let start = starts.LastOrDefault(start => start < next, marker.Onset)
               select (start - slack, (marker.Duration > 0 ? marker.Onset + marker.Duration : next) - slack),
        ];
    }

    public Cue[] Of(Survey.Entry entry)
    {
        Marker[] events = entry.Events;
        int[] chosen = [.. Enumerable.Range(0, events.Length).Where(i => _choice.ClassOf(events[i].Label) is not null)];
        double[] stops = _readsDesign ? Stops(events, chosen) : [], trials = _readsDesign ? EnclosingTrials(events, chosen) : [];
        bool areStored = chosen.Length > 1 && chosen.Length <= entry.Segments.Count && events.Length >= entry.Segments.Count
            && chosen.Select(i => SegmentOf(entry, events[i]).Start).Distinct().Count() == chosen.Length;
        return [.. chosen.Select(CueAt)];

        Cue CueAt(int index, int place)
        {
            Marker cue = events[index];
            double stop = stops.ElementAtOrDefault(place), trialEnd = trials.ElementAtOrDefault(place), next = NextOnset(entry, index);
            Cue Until(double end, Ending ending) => new(cue, cue.Onset, end, ending);
            double grazEnd = stop > 0 ? stop : Math.Min(cue.Onset + GrazTask.To, trialEnd > 0 ? trialEnd : double.PositiveInfinity);
            bool isWhole = cue.Duration >= (_isFlicker ? PulseSeconds : BriefSeconds);
            bool isOnlyCue = _readsDesign && _hasTaskNames && next - cue.Onset >= 2 * BlockSeconds;
            return true switch
            {
                _ when _given is { } span => new Cue(cue, cue.Onset + span.From, cue.Onset + span.To, Ending.Given),
                _ when _isGraz && cue.Duration < BlockSeconds && !areStored =>
                    new Cue(cue, cue.Onset + GrazTask.From, grazEnd, Ending.Graz),
                _ when isWhole => Until(EndOf(entry, index), Ending.Duration),
                _ when stop > 0 => Until(stop, Ending.StopMarker),
                _ when trialEnd > 0 => Until(trialEnd, Ending.EnclosingTrial),
                _ when HasDuration(entry, cue) && !isOnlyCue => Until(EndOf(entry, index), Ending.Duration),
                _ when areStored && SegmentOf(entry, cue) is var stored =>
                    Until(Math.Min(next, stored.Onset + (stored.Length / entry.Rate)), Ending.StoredTrial),
                _ => Until(next, Ending.NextEvent),
            };
        }
    }

    private static bool HasDuration(Survey.Entry entry, Marker marker) => marker.Duration > 1.5 / entry.Rate;

    private static double NextOnset(Survey.Entry entry, int index)
    {
        int next = index;
        while (next < entry.Events.Length && entry.Events[next].Onset <= entry.Events[index].Onset)
        {
            next++;
        }

        return next < entry.Events.Length ? entry.Events[next].Onset : double.PositiveInfinity;
    }

    // For each cue, the first stop before the next cue, or 0. Where most cues have none, the stops end runs and not tasks.
    private static double[] Stops(Marker[] events, int[] chosen)
    {
        Dictionary<string, bool> known = [];
        bool Ends(string label) => known.TryGetValue(label, out bool ends) ? ends : known[label] = EventNames.EndsTask(label);
        double[] stops =
        [
            .. chosen.Select((index, place) => events[(index + 1)..(place + 1 < chosen.Length ? chosen[place + 1] : ^0)]
                .FirstOrDefault(marker => marker.Onset > events[index].Onset && Ends(marker.Label)).Onset),
        ];
        return 2 * stops.Count(stop => stop > 0) > stops.Length ? stops : [];
    }

    // For each cue, the end of the shortest other event that lasts through it and through no other cue, or 0.
    private double[] EnclosingTrials(Marker[] events, int[] chosen)
    {
        double[] onsets = Array.ConvertAll(chosen, index => events[index].Onset), ends = new double[chosen.Length];
        foreach (Marker trial in events.Where(marker => marker.Duration >= BlockSeconds && _choice.ClassOf(marker.Label) is null))
        {
            double end = trial.Onset + trial.Duration;
            int found = Array.BinarySearch(onsets, trial.Onset), first = found < 0 ? ~found : found;
            bool holdsOne = first < onsets.Length && onsets[first] + BriefSeconds <= end
                && (first + 1 == onsets.Length || onsets[first + 1] >= end);
            if (holdsOne && (ends[first] == 0 || end < ends[first]))
            {
                ends[first] = end;
            }
        }

        return ends;
    }
}
