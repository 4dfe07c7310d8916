using System.CommandLine;
using Edge.Core;
using Edge.Core.Files;
using Edge.Trainer.Terminal;

namespace Edge.Trainer.Reports;

/// <summary>Where <c>--report</c> writes. It is checked when it is made, so that a bad path fails before the long job.</summary>
internal sealed class ReportFile
{
    private readonly string _path;

    /// <param name="path">The page to write.</param>
    /// <param name="otherOutput">A file that the same command is going to write.</param>
    public ReportFile(string path, string? otherOutput = null)
    {
        _path = path;
        AtomicFile.CheckWritable(path);
        if (Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm"))
        {
            throw new InputException(path, "is not a name for a report", "End it in .html.");
        }

        if (otherOutput is not null && Path.GetFullPath(otherOutput) == Path.GetFullPath(path))
        {
            throw new InputException(path, "is named for both the model and the report", "Give each its own name.");
        }

        RefuseOtherFile();
        TryFolder();
    }

    public static Option<string> Option() => Flag.Text("--report", "FILE.html", "Also write the result as one self-contained page");

    public static ReportFile? From(string? path, string? otherOutput = null) => path is null ? null : new ReportFile(path, otherOutput);

    /// <param name="page">The HTML.</param>
    /// <param name="quietly">Whether to keep standard output for JSON.</param>
    public void Write(string page, bool quietly)
    {
        RefuseOtherFile();
        AtomicFile.WriteText(_path, page);
        if (!quietly)
        {
            Screen.Line($"Report: {_path}");
        }
    }

    private void RefuseOtherFile()
    {
        if (new FileInfo(_path) is not { Exists: true, Length: > 0 })
        {
            return;
        }

        using var reader = new StreamReader(_path);
        char[] start = new char[256];
        string text = new string(start, 0, reader.ReadBlock(start)).TrimStart();
        if (!text.StartsWith("<!doctype html", StringComparison.OrdinalIgnoreCase)
            && !text.StartsWith("<html", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                _path, "already exists and is not an HTML page, so Edge does not overwrite it", "Choose another name.");
        }
    }

    // Only making a file shows that the folder takes one.
    private void TryFolder()
    {
        try
        {
            File.Create($"{_path}.{Guid.NewGuid():N}.tmp", 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                _path, "cannot be written", "Check the folder's permissions, or choose a shorter or another path.", failure);
        }
    }
}
