using System.Globalization;
using System.Text;
using Edge.Console.Input;
using Edge.Console.Protocols;

namespace Edge.Console.Storage;

/// <summary>Recordings of one study that train together: one person's runs, or the runs of all who were given a group.</summary>
/// <param name="id">Its name in routes and files.</param>
/// <param name="recordings">The runs to train on, oldest first.</param>
/// <param name="excluded">Runs that would belong to it, and are left out.</param>
internal sealed class Dataset(string id, IReadOnlyList<RecordingEntry> recordings, IReadOnlyList<RecordingEntry> excluded)
{
    public const int MinPeoplePerGroup = 3;

    public string Id => id;

    public string Title => TitleOf(Latest.Title, Cohort ? "cohort" : Latest.Participant);

    public string? Study => Latest.Study;

    public bool Cohort => Latest.Group is not null;

    public TrainingSource Source => new(Latest.Origin, Latest.Protocol, [.. recordings.Select(run => run.Participant).Distinct()]);

    public IReadOnlyList<string> Classes => Latest.Classes;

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

    /// <summary>The markers to train on. Groups are compared on their response to targets, where the protocol has them.</summary>
    internal IReadOnlyList<string> Events => Cohort && Classes.Contains(Protocol.Target) ? [Protocol.Target] : Classes;

    private RecordingEntry Latest => recordings[^1];

    public static string TitleOf(string protocolTitle, string who) => $"{protocolTitle} · {who}";

    /// <summary>The dataset with the newest recording comes first.</summary>
    public static List<Dataset> Gather(IEnumerable<RecordingEntry> recordings)
    {
        List<Dataset> datasets = [];
        HashSet<string> keys = [];
        var usable = recordings.Where(run => run is { Model: null, HasEveryClass: true }).OrderBy(run => run.Created);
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

    /// <summary>The text of its manifest. Codes, groups and identifiers hold nothing that CSV would need to quote.</summary>
    public string Manifest(string folderPrefix)
    {
        var text = new StringBuilder("file,subject,session,run,label\n");
        Dictionary<string, DateOnly> days = Sessions.Of(recordings);
        foreach (var (index, run) in recordings.GroupBy(run => run.Participant).SelectMany(runs => runs.Index()))
        {
            string file = $"{folderPrefix}{run.Id}.bdf";
            text.Append(CultureInfo.InvariantCulture, $"{file},{run.Participant},{days[run.Id]:yyyy-MM-dd},{index + 1},{run.Group}\n");
        }

        return text.ToString();
    }

    private static string Key(RecordingEntry run) =>
        $"{run.Origin} {run.Protocol} {string.Join(',', run.Classes.Order())} {(run.Group is null ? run.Participant : "")}";
}
