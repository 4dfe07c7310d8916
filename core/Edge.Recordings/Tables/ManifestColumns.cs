namespace Edge.Recordings.Tables;

/// <summary>The names that a table of recordings may give a column, for the trainer and the console's import alike.</summary>
internal static class ManifestColumns
{
    public static string[] File { get; } = ["file", "filename", "path", "filepath", "recording"];

    public static string[] Subject { get; } = ["subject", "subjectid", "participant", "participantid"];
}
