using Edge.Core;
using Edge.Core.Signal;
using Edge.Core.Windows;

namespace Edge.Training.Windows;

/// <summary>
/// Which events matter, what class each means, and whether they are stimuli (cut into epochs) or blocks (cut into windows).
/// </summary>
internal sealed class Labelling
{
    // Longer than any evoked response.
    private const double BlockSeconds = 2.5;
    private const int MinStimuli = 3;
    private readonly Dictionary<string, string> _names = new(NameComparer.Instance);
    private readonly Survey _survey;

    /// <param name="survey">The recordings.</param>
    /// <param name="events">The user's choice, as in "1=house,2=face" or "target,standard".</param>
    /// <param name="cut">What the recipe asks for.</param>
    /// <param name="notes">Told of anything decided here.</param>
    public Labelling(Survey survey, string? events, Cut cut, List<string> notes)
    {
        _survey = survey;
        Dictionary<string, int> counts = survey.Entries.SelectMany(entry => entry.Events)
            .CountBy(marker => marker.Label.Trim(), NameComparer.Instance).ToDictionary(NameComparer.Instance);
        Choose(events, counts);

        bool labelled = survey.Entries.All(entry => entry.Listed.Label is not null);
        if (_names.Count == 0 && !labelled)
        {
            throw new InputException(
                survey.Entries.First(entry => entry.Listed.Label is null).Listed.Name,
                "has neither a label nor events",
                "Give it a label in the manifest, or add its events.");
        }

        bool named = events is not null, eventsGiveClasses = named || !labelled;
        CutsEpochs = _names.Count > 0 && cut switch
        {
            Cut.Epochs => true,
            Cut.Auto => eventsGiveClasses ? AreStimuli(named, notes) : IsCutIntoTrials,
            _ => false,
        };
        LabelsBlocks = !CutsEpochs && eventsGiveClasses;
        if (cut == Cut.Epochs && !CutsEpochs)
        {
            notes.Add("The recordings have no events, so sliding windows stand in for epochs.");
        }

        string[] rare = [.. counts.Where(count => count.Value < MinStimuli).Select(count => count.Key)];
        if (!named && CutsEpochs && rare.Length > 0)
        {
            Array.ForEach(rare, label => _names.Remove(label));
            notes.Add(
                $"Ignored events that occur under {MinStimuli} times: {string.Join(", ", rare.Take(8))}{(rare.Length > 8 ? "…" : "")}.");
        }

        if (CutsEpochs && _names.Count > Epochs.MaxTriggers)
        {
            throw new InputException(
                survey.Source, $"has {_names.Count} kinds of event", $"Choose at most {Epochs.MaxTriggers} with --events.");
        }
    }

    public bool CutsEpochs { get; }

    /// <summary>Whether a window counts only within one of the chosen events.</summary>
    public bool LabelsBlocks { get; }

    /// <summary>What the classes may be called: the manifest's labels, or else the chosen events' names.</summary>
    public IEnumerable<string> ClassNames =>
        _survey.Entries.SelectMany(entry => entry.Listed.Label is { } label ? [label] : _names.Values.AsEnumerable()).Distinct();

    public string[] Triggers => [.. _names.Keys.Order(StringComparer.Ordinal)];

    /// <summary>Whether the recordings are many short segments with an event each.</summary>
    public bool IsCutIntoTrials => _survey.Entries.All(entry =>
        entry.Segments.Count > 1 && entry.Events.Length >= entry.Segments.Count && entry.Seconds / entry.Segments.Count < 2 * BlockSeconds);

    public string? ClassOf(Survey.Entry entry, string label) =>
        _names.TryGetValue(label.Trim(), out string? name) ? entry.Listed.Label ?? name : null;

    /// <summary>The chosen events as stretches of time. One without a duration lasts until the next event.</summary>
    public (double Start, double End, string Class)[] Blocks(Survey.Entry entry) =>
    [
        .. from marker in entry.Events.Index()
           let name = ClassOf(entry, marker.Item.Label)
           where name is not null
           select (marker.Item.Onset, EndOf(entry, marker.Index), name),
    ];

    /// <summary>The seconds that most trials hold before and after their event, in data that is already cut.</summary>
    public (double Before, double After) TrialExtent()
    {
        (double Before, double After)[] extents =
        [
            .. from entry in _survey.Entries
               from marker in entry.Events
               where ClassOf(entry, marker.Label) is not null
               let segment = entry.Segments.LastOrDefault(segment => segment.Onset <= marker.Onset + (0.5 / entry.Rate), entry.Segments[0])
               select (marker.Onset - segment.Onset, segment.Onset + (segment.Length / entry.Rate) - marker.Onset),
        ];
        return (Median(extents.Select(extent => extent.Before)), Median(extents.Select(extent => extent.After)));
    }

    public static double EndOf(Survey.Entry entry, int index)
    {
        (double onset, double duration, _) = entry.Events[index];
        return duration > 1.5 / entry.Rate
            ? onset + duration
            : entry.Events.Skip(index).Select(next => next.Onset).FirstOrDefault(next => next > onset, double.PositiveInfinity);
    }

    private static double Median(IEnumerable<double> values) => values.Order().ToArray() is [_, ..] sorted ? sorted[sorted.Length / 2] : 0;

    private static string Describe(Dictionary<string, int> counts) => counts.Count == 0
        ? "it has no events"
        : "it has "
            + string.Join(", ", counts.OrderByDescending(count => count.Value).Take(12).Select(count => $"'{count.Key}' ×{count.Value}"));

    private void Choose(string? events, Dictionary<string, int> counts)
    {
        const StringSplitOptions Trim = StringSplitOptions.TrimEntries;
        IEnumerable<string[]> pairs = events is null
            ? counts.Keys.Select(label => new[] { label })
            : events.Split(',', Trim | StringSplitOptions.RemoveEmptyEntries).Select(item => item.Split('=', 2, Trim));
        foreach (string[] pair in pairs)
        {
            _names[pair[0]] = counts.ContainsKey(pair[0]) && pair[^1].Length > 0 ? pair[^1] : throw new InputException(
                _survey.Source,
                $"has no event '{string.Join('=', pair)}' ({Describe(counts)})",
                "Choose among its events, as in --events 1=house,2=face.");
        }
    }

    /// <summary>
    /// Brief events that are far apart may be stimuli, or cues for what follows. Named with --events they are stimuli; either way the user
    /// is told.
    /// </summary>
    private bool AreStimuli(bool named, List<string> notes)
    {
        double duration = Median(_survey.Entries.SelectMany(entry => entry.Events.Where(marker => ClassOf(entry, marker.Label) is not null))
            .Select(marker => marker.Duration));
        double spacing = Median(_survey.Entries.SelectMany(Blocks).Select(block => block.End - block.Start));
        if (IsCutIntoTrials || duration >= BlockSeconds || spacing < 2 * BlockSeconds)
        {
            return IsCutIntoTrials || duration < BlockSeconds;
        }

        notes.Add(named
            ? "The events are far apart, and an epoch is cut at each. If each starts a task that lasts until the next, use --cut windows."
            : "The events are far apart, so each is taken to last until the next. If they are brief stimuli, use --cut epochs.");
        return named;
    }
}
