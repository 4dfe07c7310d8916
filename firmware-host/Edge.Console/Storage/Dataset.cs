using System.Globalization;
using System.Text;
using Edge.Console.Input;
using Edge.Console.Protocols;

namespace Edge.Console.Storage;

/// <summary>Recordings that train together: one person's runs of a protocol, or the runs of all who were given a group.</summary>
internal sealed class Dataset(IReadOnlyList<RecordingEntry> recordings)
{
    public const int MinPeoplePerGroup = 3;

    public string Id => $"{RecordingEntry.Labelled(Latest.Protocol, Latest.Origin)}-{Names.Digest(Key(Latest))}";

    public string Title => $"{Latest.Title} · {(Cohort ? "cohort" : Latest.Participant)}";

    public bool Cohort => Latest.Group is not null;

    public TrainingSource Source => new(Latest.Origin, Latest.Protocol, [.. recordings.Select(run => run.Participant).Distinct()]);

    public int Runs => recordings.Count;

    public double Seconds => recordings.Sum(run => run.Seconds);

    /// <summary>The number of people in each group of a cohort.</summary>
    public Dictionary<string, int> Groups => recordings
        .Where(run => run.Group is not null).DistinctBy(run => run.Participant).CountBy(run => run.Group!).ToDictionary();

    /// <summary>What it lacks before it can be trained on.</summary>
    public string? Lack => Cohort && (Groups.Count != 2 || Groups.Values.Min() < MinPeoplePerGroup)
        ? $"A cohort needs two groups, with at least {MinPeoplePerGroup} people in each."
        : null;

    /// <summary>Oldest first.</summary>
    internal IReadOnlyList<RecordingEntry> Recordings => recordings;

    /// <summary>The markers to train on. Groups are compared on their response to targets, where the protocol has them.</summary>
    internal IEnumerable<string> Events => Cohort && Latest.Classes.Contains(Protocol.Target) ? [Protocol.Target] : Latest.Classes;

    private RecordingEntry Latest => recordings[^1];

    /// <summary>The dataset with the newest recording comes first.</summary>
    public static List<Dataset> Gather(IEnumerable<RecordingEntry> recordings) =>
    [
        .. recordings
            .Where(run => run is { Model: null, HasEveryClass: true })
            .OrderByDescending(run => run.Created)
            .GroupBy(Key)
            .Select(runs => new Dataset([.. runs.Reverse()])),
    ];

    /// <summary>The text of its manifest. Codes, groups and identifiers hold nothing that CSV would need to quote.</summary>
    public string Manifest(string folderPrefix)
    {
        var text = new StringBuilder("file,subject,session,run,label\n");
        foreach (var (index, run) in recordings.GroupBy(run => run.Participant).SelectMany(runs => runs.Index()))
        {
            string file = $"{folderPrefix}{run.Id}.bdf";
            text.Append(CultureInfo.InvariantCulture, $"{file},{run.Participant},{run.Created:yyyy-MM-dd},{index + 1},{run.Group}\n");
        }

        return text.ToString();
    }

    /// <summary>It holds the classes, so that editing a protocol's cues starts a new dataset.</summary>
    private static string Key(RecordingEntry run) =>
        $"{run.Origin} {run.Protocol} {string.Join(',', run.Classes.Order())} {(run.Group is null ? run.Participant : "")}";
}
