using System.Text.Json;
using System.Text.RegularExpressions;
using Edge.Console.Children;
using Edge.Console.Input;

namespace Edge.Console.Imports;

/// <summary>Drafts an import's rows: from its tables where it has them, and else from what the trainer reads in the paths.</summary>
internal static partial class ImportSurvey
{
    private const string Manifest = "recordings.csv";
    private const int MaxNamed = 10;

    /// <param name="files">What was sent.</param>
    /// <param name="chosenTable">The table of files to use; empty for none, and null for the likeliest.</param>
    /// <param name="stop">Completes when it should give up.</param>
    public static async Task<ImportReview> ReviewAsync(SentFiles files, string? chosenTable, Task stop)
    {
        string[] all = files.All;
        List<string> notes = [];
        ImportTable[] tables = [.. all.Select(path => ImportTable.Read(files, path, notes)).OfType<ImportTable>()];
        ImportTable[] lists = [.. tables.Where(table => table.ListsFiles).OrderBy(table => Path.GetFileName(table.Path) != Manifest)];
        ImportTable? list = lists.FirstOrDefault(table => table.Path == (chosenTable ?? table.Path));

        ChildExit exit = await files.RunTrainerAsync(["manifest", ".", "-o", "-", "--json"], stop);
        ImportRow[] found = [.. Found(exit.Json)];
        var logs = found.Where(row => row.Needs.Count > 0 && ImportTable.ListsEvents(files, row.File)).Select(row => row.File);
        string[] paperwork = [.. tables.Select(table => table.Path), .. logs];
        found = [.. found.Where(row => !paperwork.Contains(row.File))];
        List<ImportRow> rows = [.. list?.Rows(all, found.DistinctBy(row => row.File).ToDictionary(row => row.File)) ?? found];
        rows = tables.Except(lists).Aggregate(rows, (joined, people) => joined.ConvertAll(people.Join));
        rows = SeparateTasks(SettleLabels(rows, areGuessed: list is null, notes));
        if (rows.DistinctBy(row => row.Session).Count() == 1)
        {
            // It says nothing, and the recordings' own dates may.
            rows = rows.ConvertAll(row => row with { Session = "" });
        }

        // What a row lacks is asked for, and a table is no recording that was left out.
        var asked = rows.Where(row => row.Needs.Count > 0 || row.Options.Count > 0).Select(row => row.File);
        notes.AddRange(TrainersNotes(exit, explained: [.. paperwork, .. asked]));
        string[] unlisted = [.. found.Select(row => row.File).Except(rows.Select(row => row.File))];
        if (unlisted.Length > 0)
        {
            string more = unlisted.Length > MaxNamed ? $" and {unlisted.Length - MaxNamed} more" : "";
            notes.Add($"Left out, since {list!.Path} does not list them: {string.Join(", ", unlisted.Take(MaxNamed))}{more}.");
        }

        var others = all.Where(ImportTable.IsText).Except(tables.Select(table => table.Path)).Except(rows.Select(row => row.File));
        return new ImportReview([.. WithKeys(rows)], [.. lists.Select(table => table.Path)], list?.Path, [.. others], notes);
    }

    /// <summary>The words of a file's name that may name its task: not its person, its numbers, or words such as "run".</summary>
    public static string TaskWords(string file, string participant)
    {
        string stem = Path.GetFileName(file).Split('.')[0];
        string code = $@"(?<!\p{{L}}){Regex.Escape(participant)}(?!\p{{L}})";
        string rest = participant == "" ? stem : Regex.Replace(stem, code, " ", RegexOptions.IgnoreCase);
        return string.Join('-', Word().Matches(rest).Select(word => word.Value.ToLowerInvariant()).Where(word => !Filler().IsMatch(word)));
    }

    private static IEnumerable<string> TrainersNotes(ChildExit exit, string[] explained) =>
        from note in exit.Json?.Items("warnings").Select(warning => warning.ToString()) ?? [exit.Reason]
        where !explained.Any(file => note.Contains($"{SentFiles.Argument(file)}:", StringComparison.Ordinal))
        select SentFiles.Plain(note);

    /// <summary>A row keeps its key when more files are sent.</summary>
    private static IEnumerable<ImportRow> WithKeys(List<ImportRow> rows) =>
        from same in rows.GroupBy(row => $"{row.File}\n{row.Part}")
        from row in same.Index()
        select row.Item with { Key = $"{same.Key}\n{row.Index}" };

    private static IEnumerable<ImportRow> Found(JsonElement? draft)
    {
        JsonElement[] rows = [.. draft?.Items("recordings") ?? []];
        var needs = (draft?.Items("needs") ?? []).ToLookup(need => need.TextOf("file"), ImportNeed.Read);

        // The trainer calls a person whom no path names "1".
        bool namesPeople = rows.Any(row => row.TextOf("subject") != "1");
        return rows.Select(row => new ImportRow(row.TextOf("file")!)
        {
            Participant = namesPeople ? row.TextOf("subject") ?? "" : "",
            Label = row.TextOf("label") ?? "",
            Session = row.TextOf("session") ?? "",
            HasEvents = row.FlagOf("hasEvents") == true,
            Options = new[] { (ImportRow.EventsFile, row.TextOf("eventsFile") ?? ""), (ImportRow.Variable, row.TextOf("variable") ?? "") }
                .Where(option => option.Item2 != "")
                .ToDictionary(),
            Needs = [.. needs[row.TextOf("file")]],
        });
    }

    /// <summary>A label that never changes within a person is their group, as it is for the trainer.</summary>
    private static List<ImportRow> SettleLabels(List<ImportRow> rows, bool areGuessed, List<string> notes)
    {
        var people = rows.GroupBy(row => row.Participant, StringComparer.OrdinalIgnoreCase).ToList();
        if (people.Count < 2 || people.Exists(person => person.DistinctBy(row => row.Label).Count() > 1))
        {
            return rows;
        }

        if (rows.Exists(row => row.Group != ""))
        {
            return areGuessed ? rows.ConvertAll(row => row with { Label = "" }) : rows;
        }

        if (rows.Where(row => row.Label != "").DistinctBy(row => row.Label).Count() < 2)
        {
            return rows;
        }

        notes.Add("Each person has one label, so the labels are taken for the groups of a cohort.");
        return rows.ConvertAll(row => row with { Group = row.Label.Replace(' ', '-'), Label = "" });
    }

    /// <summary>Two tasks can use the same markers, so one person's files under unlike names are kept apart.</summary>
    private static List<ImportRow> SeparateTasks(List<ImportRow> rows)
    {
        static string Words(ImportRow row) => TaskWords(row.File, row.Participant);
        bool differ = rows.Where(row => row is { Task: "", HasEvents: true } or { Task: "", Label: not "" })
            .GroupBy(row => row.Participant)
            .Any(person => person.Any(row => row.Label == "") && person.DistinctBy(Words).Count() > 1);
        return differ ? rows.ConvertAll(row => row is { Task: "", Label: "" } ? row with { Task = Words(row) } : row) : rows;
    }

    [GeneratedRegex(@"\p{L}[\p{L}\p{M}]*")]
    private static partial Regex Word();

    [GeneratedRegex("^(sub|subject|ses|session|day|run|trial|block|task|eeg|raw|data|[a-z])$")]
    private static partial Regex Filler();
}
