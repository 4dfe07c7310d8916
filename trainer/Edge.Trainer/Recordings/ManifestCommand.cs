using System.CommandLine;
using Edge.Recordings;
using Edge.Recordings.CommandLine;
using Edge.Trainer.Terminal;
using Edge.Training.Datasets;

namespace Edge.Trainer.Recordings;

/// <summary><c>edge-trainer manifest</c>.</summary>
internal static class ManifestCommand
{
    private const int RowsShown = 12;

    public static Command Create()
    {
        var folder = new Argument<string>("FOLDER") { Description = "The recordings, in it or in its subfolders" };
        var output = new Option<string>("--output", "-o")
        {
            HelpName = "FILE",
            Description = "A new file or an unedited draft, or - to print it [default: FOLDER/recordings.csv]",
        };
        Option<bool> json = Flag.Json();
        var command = new Command("manifest", "Draft a folder's recordings.csv from the paths of its files") { folder, output, json };
        var read = new ReadFlags();
        read.AddTo(command);
        command.SetAction(
            result => Run(result.GetRequiredValue(folder), result.GetValue(output), read.From(result), result.GetValue(json)));
        return command.WithExample("edge-trainer manifest my-study --rate 250");
    }

    private static void Run(string folder, string? output, ReadOptions options, bool json)
    {
        string? path = output == "-" ? null : output ?? Path.Combine(folder, Manifest.FileName);
        if (path is not null && Directory.Exists(folder))
        {
            DraftReceipt.CheckReplaceable(path, ManifestDraft.ColumnsOf(options, folder).Keys);
        }

        var draft = ManifestDraft.Make(folder, path is null ? folder : Path.GetDirectoryName(Path.GetFullPath(path))!, options);
        string[] empty = [.. draft.Columns.Where(column => column.Value == "").Select(column => column.Key)];
        if (path is not null)
        {
            DraftReceipt.Write(path, draft);
        }

        if (json)
        {
            var rows = draft.Rows.Select(
                row => new { row.File, row.Subject, row.Session, row.Run, row.Label, row.HasEvents, row.EventsFile, row.Variable });
            var needs = draft.Needs.Select(need => new { need.File, need.Option.Flag, need.Option.Column, need.Option.Choices });
            Screen.Json(new { Manifest = path, Recordings = rows, ColumnsToFill = empty, Needs = needs, Warnings = draft.Notes });
            return;
        }

        Screen.Notes(draft.Notes.Take(RowsShown));
        Screen.Notes(draft.Notes.Count > RowsShown ? [$"{draft.Notes.Count - RowsShown} more files; --json lists them all."] : []);
        if (path is null)
        {
            Console.Write(draft.ToCsv());
            return;
        }

        Screen.Line(
            $"Wrote {path} with {Wording.Count(draft.Rows.Count, "recording")}{(draft.Rows.Count > RowsShown ? ", beginning" : "")}:");
        Screen.Table(
            ["file", "subject", "session", "run", "label"],
            draft.Rows.Take(RowsShown).Select(row => (string[])[row.File, row.Subject, row.Session, row.Run, row.Label]),
            textColumns: 5);
        Screen.Line("These are guesses from the paths: check them, since held-out scores depend on subject, session and run.");
        Screen.Line("Leave a label empty where the file's events give the classes.");
        Screen.Notes(empty.Select(column => $"Fill in the column '{column}' for the files that need it."));
    }
}
