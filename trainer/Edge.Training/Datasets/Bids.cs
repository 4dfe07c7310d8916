using Edge.Core;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Recordings.Formats;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Training.Datasets;

/// <summary>Reads a BIDS folder: <c>sub-*/[ses-*/]eeg/*_eeg.*</c>. Each recording finds its own events.tsv and channels.tsv.</summary>
internal static class Bids
{
    private const string Participants = "participants.tsv";
    private const string Task = "task";

    private static readonly string[] Extensions = [".edf", ".bdf", ".vhdr", ".set", ".xdf", ".gdf", ".fif"];

    public static bool Matches(string folder) =>
        File.Exists(Path.Combine(folder, "dataset_description.json")) || Directory.EnumerateDirectories(folder, "sub-*").Any();

    public static Dataset Read(string folder, ReadOptions options)
    {
        string table = Path.Combine(folder, Participants);
        var context = new ReadContext(table, options);
        string[] files = WithoutScreenings(FindRecordings(folder), folder, context);
        TextTable? people = File.Exists(table) ? TextTable.Read(table, "participantid") : null;
        string? column = options.LabelColumn ?? ChooseLabel(files, people, context);
        options = options with { LabelColumn = null, ToleratesUnused = Manifest.AreOfSeveralFormats(files) };
        if (column is not (null or Task) && options.MarkerColumn is null && IsOnlyInEvents(column, people, files[0]))
        {
            options = options with { MarkerColumn = column };
            column = null;
        }

        Dictionary<string, string>? labels = column is null or Task ? null : LabelsOf(context, people, column);
        Dictionary<string, TextRow> rows = new(NameComparer.Instance);
        foreach (TextRow row in people?.Rows ?? [])
        {
            rows[SubjectOf(people!, row)] = row;
        }

        List<DatasetEntry> entries = [];
        foreach (string file in files)
        {
            string subject = Entity(file, "sub")!;
            string? label = column == Task ? Entity(file, Task) : labels?.GetValueOrDefault(subject);
            if (column is null || label is not null)
            {
                string session = Entity(file, "ses") ?? "1", run = Entity(file, "run") ?? "1";
                entries.Add(new DatasetEntry(file, subject, session, run, label, () => RecordingFile.Open(file, options))
                {
                    Condition = Entity(file, Task),
                    Background = rows.TryGetValue(subject, out TextRow? row) ? Background.Read(context, people!, row) : new(),
                });
            }
        }

        if (entries.Count == 0)
        {
            throw new InputException(folder, $"no recording has a '{column}'", "Name another column with --label-column.");
        }

        if (entries.Count < files.Length)
        {
            string[] left = [.. files.Except(entries.Select(entry => entry.Name)).Select(file => $"sub-{Entity(file, "sub")}").Distinct()];
            context.Warn($"Left out, since they have no '{column}': {ReadContext.Some(left)}.");
        }

        return new Dataset(folder, entries) { Warnings = context.Warnings };
    }

    // A session that the console screened is a test of a model, and must not teach the next one.
    private static string[] WithoutScreenings(string[] files, string folder, ReadContext context)
    {
        string[] others = [.. files.Where(file => Entity(file, "acq") != "screening")];
        if (others.Length == 0 || others.Length == files.Length || !Directory.Exists(Path.Combine(folder, "sourcedata", "edge")))
        {
            return files;
        }

        context.Warn($"Left out {files.Length - others.Length} of the recordings, since they are screening sessions.");
        return others;
    }

    private static string[] FindRecordings(string folder)
    {
        string[] files =
        [
            .. Directory.EnumerateDirectories(folder, "sub-*")
                .SelectMany(
                    subject => Directory.EnumerateFiles(
                        subject, "sub-*_eeg.*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2 }))
                .Where(file => Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase))
                .Order(StringComparer.Ordinal)
                .DistinctBy(file => Path.ChangeExtension(file, null)),
        ];
        if (files.Length > Manifest.MaxRecordings)
        {
            throw new InputException(folder, $"has over {Manifest.MaxRecordings:N0} recordings, the limit", "List some in a manifest.");
        }

        return files.Length > 0 ? files : throw new InputException(
            folder,
            "has no recordings named sub-*/eeg/sub-*_eeg.edf, .bdf, .vhdr or .set",
            "Check the folder, or draft a manifest for it with edge-trainer manifest FOLDER.");
    }

    private static bool IsOnlyInEvents(string column, TextTable? people, string file) =>
        people?.Find(TextTable.Key(column)) is null or < 0
        && Sidecars.FindBids(file, "events.tsv") is { } events && TextTable.Peek(events, TextTable.Key(column)) is not null;

    private static string? Entity(string file, string key) =>
        Path.GetFileName(file).Split('_').FirstOrDefault(part => part.StartsWith($"{key}-", StringComparison.Ordinal))?[(key.Length + 1)..];

    private static string SubjectOf(TextTable people, TextRow row) =>
        row[people.Find("participantid")] is var id && id.StartsWith("sub-", StringComparison.OrdinalIgnoreCase) ? id[4..] : id;

    private static string? ChooseLabel(string[] files, TextTable? people, ReadContext context)
    {
        if (people?.Find("label") >= 0)
        {
            return "label";
        }

        bool hasEvents = files.Any(file => Sidecars.FindBids(file, "events.tsv") is not null);
        string? column = people?.Find("group", "diagnosis") is >= 0 and int group ? people.Columns[group] : null;
        if (column is null && !hasEvents && files.Select(file => Entity(file, Task)).Distinct().Count() > 1)
        {
            column = Task;
        }

        if (column is not null)
        {
            context.Warn(hasEvents
                ? $"The classes come from the events. To classify people by '{column}' instead, give --label-column {column}."
                : $"With no events.tsv, '{column}' gives the classes. Choose another column of {Participants} with --label-column.");
        }

        return hasEvents ? null : column;
    }

    private static Dictionary<string, string> LabelsOf(ReadContext context, TextTable? people, string column)
    {
        if (people?.Find(TextTable.Key(column)) is not (>= 0 and int label))
        {
            throw context.Error(
                people is null ? "is missing, or has no column 'participant_id'" : $"has no column {ReadContext.Quote(column)}",
                $"Give --label-column one of {ReadContext.Some([.. people?.Columns.Skip(1) ?? [], Task])}.");
        }

        var spellings = new Spellings();
        var labels = new Dictionary<string, string>(NameComparer.Instance);
        foreach (TextRow row in people.Rows.Where(row => row[label] is not ("" or "n/a")))
        {
            labels[SubjectOf(people, row)] = spellings.Unify(row[label]);
        }

        return labels;
    }
}
