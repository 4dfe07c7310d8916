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
    private static readonly string[] Extensions =
        ".edf .bdf .rec .gdf .fif .vhdr .ahdr .set .xdf .mat .csv .tsv .txt .dat .gz .bin".Split(' ');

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
        List<DraftRow> rows = [];
        List<(string File, NeededOption Option)> needs = [];
        string Relative(string file) => Path.GetRelativePath(manifestFolder, file).Replace('\\', '/');
        string[] files = [.. Candidates(folder)];
        Dictionary<string, string> logs = EventLogs.Match(files);
        options = options with { ToleratesUnused = true };
        foreach (string file in files.Where(file => !EventLogs.IsCompanion(file, logs) && !IsPaperwork(Path.GetFileName(file))))
        {
            if (Examine(file, options, needs, notes) is bool hasEvents)
            {
                string? log = options.EventsFile is null ? UsableLog(file, logs.GetValueOrDefault(file), options, notes) : null;
                DraftRow row = PathHints.Read(Path.GetRelativePath(folder, file));
                rows.Add(row with { File = Relative(file), HasEvents = hasEvents, EventsFile = log is null ? "" : Relative(log) });
            }
        }

        // Logs give the classes only if every recording has events.
        if (rows.TrueForAll(row => row.HasEvents || row.EventsFile != ""))
        {
            rows = rows.ConvertAll(row => row with { HasEvents = true });
        }

        needs.ForEach(need => columns.TryAdd(need.Option.Column, ""));
        return rows.Count > 0
            ? new ManifestDraft(PathHints.Complete(rows), columns, notes) { Needs = needs.ConvertAll(need => (Relative(need.File), need.Option)) }
            : throw new InputException(folder, "holds no recording that Edge reads", notes.FirstOrDefault() ?? "Check the folder.");
    }

    public string ToCsv()
    {
        var text = new StringBuilder();
        void Line(IEnumerable<string> cells) => text.AppendJoin(',', cells.Select(cell => Cells.Escape(cell))).Append('\n');
        bool hasLogs = Rows.Any(row => row.EventsFile != "");
        string[] IfLogs(string cell) => hasLogs ? [cell] : [];
        Line(["file", "subject", "session", "run", "label", .. IfLogs("events_file"), .. Columns.Keys]);
        foreach (DraftRow row in Rows)
        {
            Line([row.File, row.Subject, row.Session, row.Run, row.Label, .. IfLogs(row.EventsFile), .. Columns.Values]);
        }

        return text.ToString();
    }

    private static IEnumerable<string> Candidates(string folder)
    {
        // Links to folders may lead back to their parents.
        var files = new System.IO.Enumeration.FileSystemEnumerable<string>(
            folder, (ref entry) => entry.ToSpecifiedFullPath(), new EnumerationOptions { RecurseSubdirectories = true })
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        };
        string[] found =
            [.. files.Where(file => Extensions.Contains(Path.GetExtension(file).ToLowerInvariant())).Take(Manifest.MaxRecordings + 1)];
        if (found.Length > Manifest.MaxRecordings)
        {
            throw new InputException(
                folder, $"has over {Manifest.MaxRecordings:N0} files that may be recordings", "Name a smaller folder.");
        }

        return found.Where(file => RecordingFile.HeaderOf(file) is null).Order(StringComparer.Ordinal);
    }

    private static bool IsPaperwork(string name) => name.Equals(Manifest.FileName, StringComparison.OrdinalIgnoreCase)
        || name.Split('.')[0].ToUpperInvariant() is "README" or "LICENSE" or "LICENCE"
        || Path.GetFileNameWithoutExtension(name).Split('_')[^1]
            is "events" or "channels" or "electrodes" or "participants" or "scans" or "sessions";

    // Whether the file has events of its own; null if it is no recording.
    private static bool? Examine(string file, ReadOptions options, List<(string, NeededOption)> needs, List<string> notes)
    {
        try
        {
            using Recording recording = RecordingFile.Open(file, options);
            if (SignalCheck.TooSlow(recording) is { } cause)
            {
                notes.Add($"Left out {file}: {cause}. If it is a log of events, name it in a column 'events_file'.");
                return null;
            }

            return recording.Events.Any(
                marker => marker.Label is not ("New Segment" or "boundary" or "EDGE boundary" or ['B', 'A', 'D', ..]));
        }
        catch (InputException failure)
        {
            notes.Add(failure.Needs.Length > 0 ? failure.Message : $"Left out {failure.Message}");
            needs.AddRange(failure.Needs.Select(option => (file, option)));
            return failure.Needs.Length > 0 ? false : null;
        }
    }

    // The log, unless the recording finds it unaided or it does not suit the recording.
    private static string? UsableLog(string file, string? log, ReadOptions options, List<string> notes)
    {
        if (log is null || Sidecars.FindEvents(new ReadContext(file, options)) is not null)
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

    private static Dictionary<string, string> ColumnsOf(ReadOptions options, string manifestFolder)
    {
        (string Name, object? Value)[] given =
        [
            ("rate", options.Rate),
            ("channel_names", options.ChannelNames is { } names ? string.Join('|', names) : null),
            ("unit", options.Unit),
            ("events_file", options.EventsFile is { } events ? Path.GetRelativePath(manifestFolder, events) : null),
            ("pick", options.Pick is { } pick ? string.Join('|', pick) : null),
            ("adc_gain", options.AdcGain),
            ("channels_in", options.ChannelsInRows switch { true => "rows", false => "columns", null => null }),
            ("marker_column", options.MarkerColumn),
            ("variable", options.Variable),
            ("xdf_stream", options.XdfStream),
            ("brainflow_board", options.BrainFlowBoard),
        ];
        return given.Where(column => column.Value is not null).ToDictionary(column => column.Name, column => $"{column.Value}");
    }
}
