using System.Text.RegularExpressions;
using Edge.Core.Signal;

namespace Edge.Training.Datasets;

/// <summary>A row of a drafted manifest. What is not known is empty.</summary>
internal sealed record DraftRow(string File, string Subject, string Session, string Run, string Label)
{
    public bool HasEvents { get; init; }

    /// <summary>The log beside it that holds its events.</summary>
    public string EventsFile { get; init; } = "";

    /// <summary>The folders of its path that name no subject, session or run.</summary>
    public string Folder { get; init; } = "";
}

/// <summary>Reads subject, session, run and label from paths such as <c>s01/relax-1.edf</c> and <c>Relax_sub_1_trial2.mat</c>.</summary>
internal static partial class PathHints
{
    public static DraftRow Read(string relativePath)
    {
        string rest = Extension().Replace(relativePath.Replace('\\', '/'), "");
        string Extract(Regex pattern)
        {
            Match match = pattern.Match(rest);
            rest = pattern.Replace(rest, " ");
            return match.Groups["id"].Value;
        }

        string session = Extract(Session()), run = Extract(Run()), subject = Extract(Subject());
        run = run == "" ? Extract(LastNumber()) : run;
        int slash = rest.LastIndexOf('/');
        return new DraftRow(relativePath, subject, session, run, Words(rest[(slash + 1)..])) { Folder = Words(rest[..(slash + 1)]) };
    }

    /// <summary>Fills what the paths leave open, from what the rows have in common.</summary>
    public static List<DraftRow> Complete(List<DraftRow> rows)
    {
        // A name that is every file's, or each file's own, tells no classes apart. Then the folder may; otherwise it is the person.
        static bool Divides(IEnumerable<string> names) => names.CountBy(name => name, NameComparer.Instance).Count() > 1;
        bool namesAreClasses = Divides(rows.Select(row => row.Label))
            && (rows.Count <= 8 || rows.DistinctBy(row => row.Label, NameComparer.Instance).Count() < rows.Count);
        bool foldersAreClasses = !namesAreClasses && Divides(rows.Select(row => row.Folder)) && !rows.Exists(row => row.HasEvents);
        bool namesArePeople = !namesAreClasses && Divides(rows.Select(row => row.Label));
        Dictionary<(string, string, string), int> runs = [];
        return rows.ConvertAll(row =>
        {
            string subject = true switch
            {
                _ when row.Subject != "" => row.Subject,
                _ when namesArePeople => Path.GetFileNameWithoutExtension(row.File),
                _ when !foldersAreClasses && row.Folder != "" => row.Folder,
                _ => "1",
            };
            string ownLabel = namesAreClasses && !row.HasEvents ? row.Label : "";
            string label = foldersAreClasses ? row.Folder : ownLabel;
            string session = row.Session == "" ? "1" : row.Session;
            int count = runs[(subject, session, label)] = runs.GetValueOrDefault((subject, session, label)) + 1;
            return row with { Subject = subject, Session = session, Run = row.Run == "" ? $"{count}" : row.Run, Label = label };
        });
    }

    private static string Words(string text) =>
        string.Join(
            '-',
            Word().Matches(text).Select(word => word.Value)
                .Where(word => word.ToLowerInvariant() is not ("task" or "eeg" or "raw" or "data")));

    [GeneratedRegex(@"\.[a-z]+(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Extension();

    [GeneratedRegex(@"(?<![a-z])(?:(?:session|sess|ses|day)[-_ ]?(?<id>\d+)|ses-(?<id>[a-z0-9]+))", RegexOptions.IgnoreCase)]
    private static partial Regex Session();

    [GeneratedRegex(@"(?<![a-z])(?:run|trial|block|rep|r)[-_ ]?(?<id>\d+)", RegexOptions.IgnoreCase)]
    private static partial Regex Run();

    [GeneratedRegex(
        @"(?<![a-z])(?:(?:subject|subj|sub|participant|patient)[-_ ]?(?<id>\d+)|sub-(?<id>[a-z0-9]+)|(?<id>[sp]\d+)" +
        @"|(?:subject|subj|participant|patient)(?!s(?![a-z]))[-_ ]?(?<id>[a-z])(?![a-z]))",
        RegexOptions.IgnoreCase)]
    private static partial Regex Subject();

    [GeneratedRegex(@"(?<!\d)(?<id>\d{1,3})[ _-]*$")]
    private static partial Regex LastNumber();

    [GeneratedRegex(@"\p{L}[\p{L}\p{M}\d]*")]
    private static partial Regex Word();
}
