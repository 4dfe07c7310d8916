using System.Globalization;

namespace Edge.Console.Storage;

/// <summary>A session is a person's day. One that runs past midnight keeps the date on which it began.</summary>
internal static class Sessions
{
    private static readonly TimeSpan MaxPause = TimeSpan.FromHours(3);

    /// <summary>
    /// Each recording's session, by its id: the one that an import gave it, or else its day. Files that state no date share one, since
    /// the days on which they were imported say nothing.
    /// </summary>
    public static Dictionary<string, string> Of(IReadOnlyList<RecordingEntry> recordings)
    {
        Dictionary<string, DateOnly> days = Days(recordings);
        return recordings.ToDictionary(
            run => run.Id, run => run.Session ?? (run.DateIsUnknown ? "1" : days[run.Id].ToString("O", CultureInfo.InvariantCulture)));
    }

    private static Dictionary<string, DateOnly> Days(IEnumerable<RecordingEntry> recordings)
    {
        Dictionary<string, DateOnly> days = [];
        foreach (var runs in recordings.OrderBy(run => run.Created).GroupBy(run => run.Participant))
        {
            RecordingEntry? previous = null;
            foreach (RecordingEntry run in runs)
            {
                bool continues = previous is not null && run.Created - previous.Created < MaxPause;
                days[run.Id] = continues ? days[previous!.Id] : DateOnly.FromDateTime(run.Created.DateTime);
                previous = run;
            }
        }

        return days;
    }
}
