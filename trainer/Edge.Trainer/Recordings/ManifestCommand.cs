using System.CommandLine;
using Edge.Core.Files;
using Edge.Recordings;
using Edge.Recordings.CommandLine;
using Edge.Training.Datasets;

namespace Edge.Trainer.Recordings;

/// <summary><c>edge-trainer manifest</c>.</summary>
internal static class ManifestCommand
{
    private const int RowsShown = 12;

    private const string Description = """
        Draft a folder's recordings.csv, taking subject, session, run and label from the files' paths.
        Example: edge-trainer manifest my-study --rate 250
        """;

    public static Command Create()
    {
        var folder = new Argument<string>("FOLDER") { Description = "The recordings, in it or in its subfolders" };
        var output = new Option<string>("--output", "-o") { HelpName = "FILE", Description = "A new file, or - to print it [default: FOLDER/recordings.csv]" };
        var json = new Option<bool>("--json") { Description = "Print the result as JSON" };
        var command = new Command("manifest", Description) { folder, output, json };
        var read = new ReadFlags();
        read.AddTo(command);
        command.SetAction(result => Run(result.GetRequiredValue(folder), result.GetValue(output), read.From(result), result.GetValue(json), result.InvocationConfiguration));
        return command;
    }

    private static void Run(string folder, string? output, ReadOptions options, bool json, InvocationConfiguration console)
    {
        string? path = output == "-" ? null : output ?? Path.Combine(folder, Manifest.FileName);
        if (path is not null && Directory.Exists(folder))
        {
            AtomicFile.CheckWritable(path, overwrite: false);
        }

        var draft = ManifestDraft.Make(folder, path is null ? folder : Path.GetDirectoryName(Path.GetFullPath(path))!, options);
        string[] empty = [.. draft.Columns.Where(column => column.Value == "").Select(column => column.Key)];
        if (path is not null)
        {
            AtomicFile.WriteText(path, draft.ToCsv(), overwrite: false);
        }

        if (json)
        {
            var rows = draft.Rows.Select(row => new { row.File, row.Subject, row.Session, row.Run, row.Label });
            console.Output.WriteJson(new { Manifest = path, Recordings = rows, ColumnsToFill = empty, Warnings = draft.Notes });
            return;
        }

        console.Error.WriteWarnings(draft.Notes.Take(RowsShown));
        console.Error.WriteWarnings(draft.Notes.Count > RowsShown ? [$"{draft.Notes.Count - RowsShown} more files; --json lists them all."] : []);
        if (path is null)
        {
            console.Output.Write(draft.ToCsv());
            return;
        }

        console.Output.WriteLine($"Wrote {path} with {Printing.Count(draft.Rows.Count, "recording")}{(draft.Rows.Count > RowsShown ? ", beginning" : "")}:");
        console.Output.WriteTable(
            ["file", "subject", "session", "run", "label"],
            draft.Rows.Take(RowsShown).Select(row => (string[])[row.File, row.Subject, row.Session, row.Run, row.Label]));
        console.Output.WriteLine("\nThese are guesses from the paths: check them, since held-out scores depend on subject, session and run.");
        console.Output.WriteLine("Leave a label empty where the file's events give the classes.");
        console.Output.Write(empty.Length == 0 ? "" : $"Some files also need: {string.Join(", ", empty)}.\n");
    }
}
