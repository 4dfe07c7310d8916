using System.Text;
using Edge.Core;
using Edge.Recordings;
using Edge.Recordings.Formats;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Training.Datasets;

/// <summary>A manifest for the recordings in a folder, with what their paths suggest, for a person to check.</summary>
/// <param name="Rows">One per recording.</param>
/// <param name="Columns">Further columns: what the flags gave, and empty ones that some file needs filled.</param>
/// <param name="Notes">Files that were left out or need attention.</param>
internal sealed record ManifestDraft(IReadOnlyList<DraftRow> Rows, IReadOnlyDictionary<string, string> Columns, IReadOnlyList<string> Notes)
{
    private const string EventsColumn = "events_file", VariableColumn = "variable";

    /// <summary>What each file lacks, for a form to ask.</summary>
    public IReadOnlyList<(string File, NeededOption Option)> Needs { get; private init; } = [];

    /// <param name="folder">Searched with its subfolders.</param>
    /// <param name="manifestFolder">What the paths are relative to.</param>
    /// <param name="options">Written into every row.</param>
    public static ManifestDraft Make(string folder, string manifestFolder, ReadOptions options)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(folder, "is not a folder", "Name the folder that holds the recordings.");
        }

        Dictionary<string, string> columns = ColumnsOf(options, manifestFolder);
        List<string> notes = [];
        string Relative(string file) => Path.GetRelativePath(manifestFolder, file).Replace('\\', '/');
        options = options with { ToleratesUnused = true };
        var found = new DraftFolder(folder, options, notes);
        DraftFile[] files = found.Recordings.Length > 0 ? found.Recordings : throw new InputException(
            folder, "holds no recording that Edge reads", notes.Count > 0 ? string.Join(' ', notes.Take(2)) : "Check the folder.");
        string?[] logs = Array.ConvertAll(files, file => UsableLog(file.Path, found.Logs.GetValueOrDefault(file.Path), options, notes));

        // Logs give the classes only if every recording has events.
        bool allHaveEvents = files.Zip(logs).All(pair => pair.First.HasEvents || pair.Second is not null);
        List<string> guesses = [];
        DraftRow[] rows = PathHints.Read(
            Array.ConvertAll(files, file => Path.GetRelativePath(folder, file.Path)),
            Array.ConvertAll(files, file => file.HasEvents || allHaveEvents),
            guesses);
        rows =
            [.. rows.Select((row, i) => row with { File = Relative(files[i].Path), EventsFile = logs[i] is { } log ? Relative(log) : "" })];
        (string File, NeededOption Option)[] needs = [.. files.SelectMany(file => file.Needs, (file, need) => (Relative(file.Path), need))];
        Array.ForEach(needs, need => columns.TryAdd(need.Option.Column, ""));
        return new ManifestDraft([.. EachRun(rows, files)], columns, [.. guesses, .. notes]) { Needs = needs };
    }

    public string ToCsv()
    {
        var text = new StringBuilder();
        void Line(IEnumerable<string> cells) => text.AppendJoin(',', cells.Select(cell => Cells.Escape(cell))).Append('\n');
        string Cell(DraftRow row, string column) => column switch
        {
            EventsColumn when row.EventsFile != "" => row.EventsFile,
            VariableColumn when row.Variable != "" => row.Variable,
            _ => Columns.GetValueOrDefault(column, ""),
        };
        string[] more =
            [.. ((string[])[EventsColumn, VariableColumn]).Where(own => Rows.Any(row => Cell(row, own) != "")).Union(Columns.Keys)];
        Line(["file", "subject", "session", "run", "label", .. more]);
        foreach (DraftRow row in Rows)
        {
            Line([row.File, row.Subject, row.Session, row.Run, row.Label, .. more.Select(column => Cell(row, column))]);
        }

        return text.ToString();
    }

    // A file that holds several runs gets a row for each, named after the file's own run if the sitting has several files.
    private static IEnumerable<DraftRow> EachRun(DraftRow[] rows, DraftFile[] files)
    {
        ILookup<(string, string), DraftRow> sittings = rows.ToLookup(row => (row.Subject, row.Session));
        return rows.Zip(files, (row, file) => file.Runs.Length == 0 ? [row] : file.Runs.Select((variable, i) => row with
        {
            Variable = variable,
            Run = sittings[(row.Subject, row.Session)].Count() > 1 ? $"{row.Run}-{i + 1}" : $"{i + 1}",
        })).SelectMany(own => own);
    }

    // The log, unless the recording finds it unaided or it does not suit the recording.
    private static string? UsableLog(string file, string? log, ReadOptions options, List<string> notes)
    {
        if (log is null || options.EventsFile is not null || Sidecars.FindEvents(new ReadContext(file, options)) is not null)
        {
            return null;
        }

        try
        {
            RecordingFile.Open(file, options with { EventsFile = log }).Dispose();
        }
        catch (InputException failure) when (failure.Subject == log)
        {
            notes.Add($"Left out {failure.Message}");
            return null;
        }
        catch (InputException)
        {
            // The recording itself needs a column filled in, which has been noted.
        }

        return log;
    }

    /// <summary>The columns that flags fill, with their values.</summary>
    public static Dictionary<string, string> ColumnsOf(ReadOptions options, string manifestFolder)
    {
        (string Name, object? Value)[] given =
        [
            ("rate", options.Rate),
            ("channel_names", options.ChannelNames is { } names ? string.Join('|', names) : null),
            ("unit", options.Unit),
            (EventsColumn, options.EventsFile is { } events ? Path.GetRelativePath(manifestFolder, events) : null),
            ("pick", options.Pick is { } pick ? string.Join('|', pick) : null),
            ("adc_gain", options.AdcGain),
            ("channels_in", options.ChannelsInRows switch { true => "rows", false => "columns", null => null }),
            ("axes", options.Axes is { } axes ? string.Join('|', axes) : null),
            ("marker_column", options.MarkerColumn),
            (VariableColumn, options.Variable),
            ("xdf_stream", options.XdfStream),
            ("brainflow_board", options.BrainFlowBoard),
        ];
        return given.Where(column => column.Value is not null).ToDictionary(column => column.Name, column => $"{column.Value}");
    }
}
