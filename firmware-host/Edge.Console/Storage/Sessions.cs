namespace Edge.Console.Storage;

/// <summary>A session is a person's day. One that runs past midnight keeps the date on which it began.</summary>
internal static class Sessions
{
    private static readonly TimeSpan MaxPause = TimeSpan.FromHours(3);

    /// <summary>The day of each recording, by its id.</summary>
    public static Dictionary<string, DateOnly> Of(IEnumerable<RecordingEntry> recordings)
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
