using System.Globalization;
using Edge.Console.Input;
using Edge.Console.Storage;
using Edge.Console.Studies;

namespace Edge.Console.Archives;

/// <summary>One thing on which the library and an archive disagree.</summary>
/// <param name="Participant">The code here.</param>
/// <param name="Field">"code", "group", a detail's name, or one of a run's: "use" and "result".</param>
/// <param name="Here">The library's value; empty for none.</param>
/// <param name="There">The archive's.</param>
internal sealed record Conflict(string Participant, string Field, string Here, string There)
{
    public const string Code = "code", Group = "group", Use = "use", Result = "result";

    /// <summary>It covers both values, so that an answer is never applied to one that changed after it was shown.</summary>
    public string Id => Names.Digest($"{Participant}\n{Field}\n{Here}\n{There}\n{Run?.Id}");

    /// <summary>When the run was recorded, if it is about one.</summary>
    public DateTimeOffset? Recorded => Run?.Created;

    /// <summary>That run, as the archive has it.</summary>
    internal RecordingEntry? Run { get; init; }

    public override string ToString() => $"{Participant}'s {Field} is '{Here}' here, and '{There}' in the archive";
}

/// <summary>Compares the people whom both sides have. Nobody can tell which side was corrected last, as their clocks may differ.</summary>
/// <param name="library">This side.</param>
/// <param name="index">The other.</param>
/// <param name="codes">The code here of each person there.</param>
internal sealed class ConflictFinder(Library library, ArchiveIndex index, Dictionary<string, string> codes)
{
    private readonly Roster _roster = new(library);

    public Conflict[] Find(IEnumerable<IGrouping<string, RecordingEntry>> people) =>
        [.. people.SelectMany(Compare).Where(conflict => conflict.Here != conflict.There).DistinctBy(conflict => conflict.Id)];

    private static string UseOf(RecordingEntry run) => run.Excluded ? "left out" : "trained on";

    private static string ResultOf(RecordingEntry run) => run.Sheet is { } sheet
        ? string.Create(CultureInfo.InvariantCulture, $"{sheet.Verdict}, by {sheet.Model} {run.Model}")
        : "";

    private static string GroupOf(IEnumerable<RecordingEntry> runs) => runs.FirstOrDefault(run => run.Group is not null)?.Group ?? "";

    private IEnumerable<Conflict> Compare(IGrouping<string, RecordingEntry> person)
    {
        string code = codes[person.Key];
        RecordingEntry[] shared = [.. person.Where(run => library.Recordings.Find(run.Id) is not null)];
        RecordingEntry[] ours = [.. shared.Select(run => library.Recordings[run.Id])];
        PersonNote here = library.NoteOf(code);
        PersonNote there = index.Notes.FirstOrDefault(note => note.Participant == person.Key) ?? PersonNote.Empty(person.Key);
        string group = shared.Length > 0 ? GroupOf(ours) : "";
        if (group == "" && GroupOf(shared) == "")
        {
            // The runs in common say nothing, so a group is in dispute only if each side gives one.
            string own = _roster.GroupOf(code, person.First().Origin) ?? "";
            group = own == "" || GroupOf(person) == "" ? GroupOf(person) : own;
        }

        // Where two people's records meet for the first time, what only one side knows is no correction.
        var details = Detail.All.Select(detail => new Conflict(code, detail.Name, detail.Read(here), detail.Read(there)))
            .Where(conflict => shared.Length > 0 || (conflict.Here != "" && conflict.There != ""));
        return
        [
            new Conflict(code, Conflict.Group, group, GroupOf(person)),
            .. details,
            .. shared.Zip(ours).SelectMany(pair => CompareRun(pair.Second, pair.First)),
            .. CompareCodes(person.Key, [.. ours.Select(run => run.Participant).Distinct()]),
        ];
    }

    private static IEnumerable<Conflict> CompareRun(RecordingEntry here, RecordingEntry there)
    {
        yield return new Conflict(here.Participant, Conflict.Use, UseOf(here), UseOf(there)) { Run = there };
        if (there.Sheet is not null && there.Model != here.Model)
        {
            yield return new Conflict(here.Participant, Conflict.Result, ResultOf(here), ResultOf(there)) { Run = there };
        }
    }

    /// <summary>The archive's code cannot be taken if it is someone else's here, or by two of its people who were merged here.</summary>
    private IEnumerable<Conflict> CompareCodes(string there, string[] here) =>
        _roster.Has(there) && !here.Contains(there)
            ? []
            : here.Where(code => !codes.Any(other => other.Key != there && other.Value == code))
                .Select(code => new Conflict(code, Conflict.Code, code, there));
}
