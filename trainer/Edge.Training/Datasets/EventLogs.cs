using System.Text.RegularExpressions;
using Edge.Recordings.NumPy;

namespace Edge.Training.Datasets;

/// <summary>Tells the files that go with a recording, such as NAME_EVENTS.csv beside NAME.csv, from recordings.</summary>
internal static partial class EventLogs
{
    /// <summary>Each recording that has a log of events beside it, with that log.</summary>
    public static Dictionary<string, string> Match(string[] files)
    {
        ILookup<string, string> byStem = files.ToLookup(file => RecordingSuffix().Replace(file, ""), StringComparer.OrdinalIgnoreCase);
        Dictionary<string, string> logs = [];
        foreach (string log in files.Where(file => LogSuffix().IsMatch(file)))
        {
            foreach (string recording in byStem[LogSuffix().Replace(log, "")].Where(file => file != log))
            {
                logs.TryAdd(recording, log);
            }
        }

        return logs;
    }

    /// <summary>The files that are read with a recording: its log, its array of labels, or the further parts of a FIF file.</summary>
    public static HashSet<string> Companions(string[] files, Dictionary<string, string> logs) =>
    [
        .. logs.Values,
        .. files.Select(NumPyReader.LabelsBeside).OfType<string>(),
        .. files.Where(file => LaterPart().IsMatch(file) && IsContinuation(file)),
    ];

    // "run-1.fif" may be a run of its own. A part has its first beside it, and MNE numbers the parts after "raw".
    private static bool IsContinuation(string file) => File.Exists(LaterPart().Replace(file, ".fif"));

    [GeneratedRegex(@"([-_ .](raw|eeg|data|signal))?\.[a-z]+(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex RecordingSuffix();

    [GeneratedRegex(
        @"([-_ .](raw|eeg))?[-_ .](events?|eve|markers?|triggers?|stim(uli)?|labels|log|annot(ations)?|hypnogram)" +
        @"\.(csv|tsv|txt|xlsx|fif|edf)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex LogSuffix();

    [GeneratedRegex(@"(?<=raw|eeg|meg|epo)-\d+\.fif$", RegexOptions.IgnoreCase)]
    private static partial Regex LaterPart();
}
