using System.IO.Enumeration;
using Edge.Core;
using Edge.Recordings;
using Edge.Recordings.Formats;
using Edge.Recordings.Reading;

namespace Edge.Training.Datasets;

/// <summary>Sorts the files of a folder into recordings, each take once, and files that go with them or are passed over.</summary>
internal sealed class DraftFolder
{
    // Where one take is saved in several formats, the earliest here is listed.
    private static readonly string[] Extensions =
        ".bdf .edf .rec .gdf .vhdr .ahdr .xdf .dat .set .fif .gz .mat .npz .npy .csv .tsv .txt .xlsx .bin".Split(' ');

    /// <param name="folder">Searched with its subfolders.</param>
    /// <param name="options">What the user says of the files.</param>
    /// <param name="notes">Told of every file that is left out or lacks something.</param>
    public DraftFolder(string folder, ReadOptions options, List<string> notes)
    {
        ILookup<bool, string> byKind = List(folder).ToLookup(file => Rank(file) >= 0);
        Logs = EventLogs.Match([.. byKind[true]]);
        HashSet<string> companions = EventLogs.Companions([.. byKind[true]], Logs);
        IEnumerable<string> candidates = byKind[true].Where(file => !companions.Contains(file) && !IsPaperwork(file));
        DraftFile[] files = [.. candidates.Select(file => DraftFile.Examine(file, options))];
        Recordings = OncePerTake([.. files.Where(file => file.IsRecording)], notes);
        notes.AddRange(Recordings.Select(file => file.Problem).OfType<string>());
        notes.AddRange(files.Where(file => !file.IsRecording).Select(file => $"Left out {file.Problem}"));
        string others = ReadContext.Some(
            byKind[false].Where(file => !IsPaperwork(file)).Select(file => Path.GetRelativePath(folder, file)));
        if (others != "")
        {
            notes.Insert(0, $"Passed over, since their names are those of no format that Edge reads: {others}.");
        }
    }

    public DraftFile[] Recordings { get; }

    /// <summary>Each recording that has a log of events beside it, with that log.</summary>
    public Dictionary<string, string> Logs { get; }

    private static int Rank(string file) => Array.IndexOf(Extensions, Path.GetExtension(file).ToLowerInvariant());

    private static IEnumerable<string> List(string folder)
    {
        // Links to folders may lead back to their parents.
        var files = new FileSystemEnumerable<string>(
            folder, (ref entry) => entry.ToSpecifiedFullPath(), new EnumerationOptions { RecurseSubdirectories = true })
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        };
        string[] found = [.. files.Where(file => Rank(file) >= 0).Take(Manifest.MaxRecordings + 1)];
        if (found.Length > Manifest.MaxRecordings)
        {
            throw new InputException(
                folder, $"has over {Manifest.MaxRecordings:N0} files that may be recordings", "Name a smaller folder.");
        }

        return found.Concat(files.Where(file => Rank(file) < 0).Take(Manifest.MaxRecordings))
            .Where(file => RecordingFile.HeaderOf(file) is null).Order(StringComparer.Ordinal);
    }

    // Excel keeps "~$NAME.xlsx" while a workbook is open.
    private static bool IsPaperwork(string file) => Path.GetFileName(file) is var name
        && (name.Equals(Manifest.FileName, StringComparison.OrdinalIgnoreCase) || name is ['~', '$', ..] or ['.', ..]
            || name.Split('.')[0].ToUpperInvariant() is "README" or "LICENSE" or "LICENCE"
            || Path.GetFileNameWithoutExtension(name).Split('_')[^1]
                is "events" or "channels" or "electrodes" or "participants" or "scans" or "sessions");

    // Files of one format with the same samples are left to the check for copies, which knows their classes and people.
    private static DraftFile[] OncePerTake(DraftFile[] files, List<string> notes)
    {
        List<DraftFile> listed = [];
        IEnumerable<DraftFile> bestFirst = files.OrderBy(file => file.Needs.Length).ThenBy(file => !file.HasEvents)
            .ThenBy(file => file.Suffix.Contains("epo", StringComparison.Ordinal)).ThenBy(file => Rank(file.Path));
        Dictionary<string, DraftFile> byStem = [];
        Dictionary<string, List<DraftFile>> byFormat = [];
        foreach (DraftFile file in bestFirst)
        {
            DraftFile? same = byStem.GetValueOrDefault(file.Stem)
                ?? byFormat.Where(format => format.Key != file.Suffix).SelectMany(format => format.Value).FirstOrDefault(file.HasSamplesOf);
            if (same is not null)
            {
                notes.Add($"Passed over {file.Path}: it is the same take as {same.Path}, in another format.");
                continue;
            }

            listed.Add(byStem[file.Stem] = file);
            byFormat.TryAdd(file.Suffix, []);
            byFormat[file.Suffix].Add(file);
        }

        return [.. listed.OrderBy(file => file.Path, StringComparer.Ordinal)];
    }
}
