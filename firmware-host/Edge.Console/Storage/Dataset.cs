using System.Globalization;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Recordings.Tables;

namespace Edge.Console.Storage;

/// <summary>Recordings of one study that train together: one person's runs, or the runs of all who were given a group.</summary>
/// <param name="id">Its name in routes and files.</param>
/// <param name="recordings">The runs to train on, oldest first.</param>
/// <param name="excluded">Runs that would belong to it, and are left out.</param>
internal sealed class Dataset(string id, IReadOnlyList<RecordingEntry> recordings, IReadOnlyList<RecordingEntry> excluded)
{
    public const int MinPeoplePerGroup = 3;

    /// <summary>Markers this far apart start stretches of time, and closer ones are stimuli.</summary>
    private const double MinBlockSeconds = 5;

    public string Id => id;

    public string Title => TitleOf(Latest.Title, Cohort ? "cohort" : Latest.Participant);

    public string? Study => Latest.Study;

    public bool Cohort => Latest.Group is not null;

    public TrainingSource Source => new(Latest.Origin, Latest.Protocol, [.. recordings.Select(run => run.Participant).Distinct()]);

    public IReadOnlyList<string> Classes => Labels is [_, ..] labels ? labels : Latest.Classes;

    /// <summary>What a cohort can be compared on, if it did more than one thing.</summary>
    public IReadOnlyList<string> Conditions => Cohort && Classes.Count > 1 ? Classes : [];

    public int Runs => recordings.Count;

    public IEnumerable<string> Included => recordings.Select(run => run.Id);

    public IEnumerable<string> Excluded => excluded.Select(run => run.Id);

    public int Days => Sessions.Of(recordings).Values.Distinct().Count();

    public double Seconds => recordings.Sum(run => run.Seconds);

    /// <summary>The number of people in each group of a cohort.</summary>
    public Dictionary<string, int> Groups => recordings
        .Where(run => run.Group is not null).DistinctBy(run => run.Participant).CountBy(run => run.Group!).ToDictionary();

    /// <summary>What it lacks before it can be trained on.</summary>
    public string? Lack => Groups switch
    {
        _ when !Cohort && Classes.Count < 2 =>
            $"These runs hold only '{string.Concat(Classes)}'. Add another class, or give each person a group under Study.",
        _ when !Cohort => null,
        { Count: > 2 } groups =>
            $"A cohort needs two groups, and this has {groups.Count}. If '{groups.MinBy(group => group.Value).Key}' is mistyped, "
            + "correct it under Study.",
        var groups when groups.Count < 2 || groups.Values.Min() < MinPeoplePerGroup =>
            $"A cohort needs two groups, with at least {MinPeoplePerGroup} people in each.",
        _ => null,
    };

    /// <summary>Oldest first.</summary>
    internal IReadOnlyList<RecordingEntry> Recordings => recordings;

    /// <summary>
    /// The markers to train on. Groups are compared on their response to targets, where there are any. There are none to name where
    /// whole files are labelled, or for an imported cohort, whose markers may mean anything.
    /// </summary>
    internal IReadOnlyList<string> Events => this switch
    {
        { Labels: [_, ..] } => [],
        { Cohort: true } when Classes.Contains(Protocol.Target) => [Protocol.Target],
        { Cohort: true, Latest.FileName: not null } or { Cohort: true, Latest.HasEveryClass: false } => [],
        _ => Classes,
    };

    /// <summary>Whether its classes are stretches of time, such as eyes closed, and not stimuli.</summary>
    internal bool HasBlocks =>
        Labels is [_, ..] || (!Classes.Contains(Protocol.Target) && Seconds >= MinBlockSeconds * recordings.Sum(run => run.Trials));

    /// <summary>The labels that an import gave to whole files.</summary>
    private string[] Labels => [.. recordings.Select(run => run.Label).OfType<string>().Distinct().Order()];

    private RecordingEntry Latest => recordings[^1];

    public static string TitleOf(string protocolTitle, string who) => $"{protocolTitle} · {who}";

    /// <summary>The dataset with the newest recording comes first.</summary>
    public static List<Dataset> Gather(IEnumerable<RecordingEntry> recordings)
    {
        List<Dataset> datasets = [];
        HashSet<string> keys = [];
        var usable = recordings.Where(run => run is { Model: null, IsTrainable: true }).OrderBy(run => run.Created);
        foreach (var runs in usable.GroupBy(run => (Key: Key(run), run.Study)))
        {
            // A protocol's first study has the id that version 1.0 gave its dataset.
            string key = keys.Add(runs.Key.Key) ? runs.Key.Key : $"{runs.Key.Key} {runs.Key.Study}";
            string id = $"{RecordingEntry.Labelled(runs.First().Protocol, runs.First().Origin)}-{Names.Digest(key)}";
            datasets.Add(new Dataset(id, [.. runs.Where(run => !run.Excluded)], [.. runs.Where(run => run.Excluded)]));
        }

        return [.. datasets.Where(dataset => dataset.Runs > 0).OrderByDescending(dataset => dataset.Latest.Created)];
    }

    /// <summary>The same dataset with just these runs, which may be excluded ones.</summary>
    public Dataset Choose(IReadOnlyCollection<string> ids)
    {
        RecordingEntry[] chosen = [.. recordings.Concat(excluded).Where(run => ids.Contains(run.Id)).OrderBy(run => run.Created)];
        if (chosen.Length == 0 || chosen.Length < ids.Distinct().Count())
        {
            throw RefusalException.Conflict("Choose at least one run, and only runs of this dataset.");
        }

        return new Dataset(id, chosen, []);
    }

    /// <summary>Where whole files are labelled, the same dataset with just those that have these labels.</summary>
    public Dataset WithLabels(IReadOnlyList<string>? labels) => labels is null || Labels is []
        ? this
        : Choose([.. recordings.Where(run => labels.Contains(run.Label)).Select(run => run.Id)]);

    /// <summary>The text of its manifest. The columns for a cohort's confounds are there only if someone has a value.</summary>
    public string Manifest(string folderPrefix, Func<string, PersonNote>? noteOf = null)
    {
        Dictionary<string, string> sessions = Sessions.Of(recordings);
        PersonNote? Note(RecordingEntry run) => Cohort ? noteOf?.Invoke(run.Participant) : null;
        (string Name, Func<RecordingEntry, string?> Read)[] optional =
        [
            ("condition", run => Cohort ? run.Label : null),
            ("age", run => Note(run)?.Age?.ToString(CultureInfo.InvariantCulture)),
            ("sex", run => Note(run)?.Sex),
            ("site", run => Note(run)?.Site),
        ];
        optional = [.. optional.Where(column => recordings.Any(run => column.Read(run) is not null))];

        // Of labelled files, each class's first is run 1, so that a run holds every class.
        List<string?[]> rows = [["file", "subject", "session", "run", "label", .. optional.Select(column => column.Name)]];
        foreach (var (index, run) in recordings.GroupBy(run => (run.Participant, run.Label)).SelectMany(runs => runs.Index()))
        {
            string?[] cells = [$"{folderPrefix}{run.Id}.bdf", run.Participant, sessions[run.Id], $"{index + 1}", run.Group ?? run.Label];
            rows.Add([.. cells, .. optional.Select(column => column.Read(run))]);
        }

        return string.Concat(rows.Select(row => $"{string.Join(',', row.Select(cell => Cells.Escape(cell ?? "")))}\n"));
    }

    /// <summary>An imported file that has a label or a group trains with its study's others, whatever markers it holds.</summary>
    private static string Key(RecordingEntry run)
    {
        string classes = run.FileName is not null && (run.Label ?? run.Group) is not null ? "" : string.Join(',', run.Classes.Order());
        return $"{run.Origin} {run.Protocol} {classes} {(run.Group is null ? run.Participant : "")}";
    }
}
