using System.Globalization;
using System.Text.Json;
using Edge.Console.Input;
using Edge.Console.Storage;

namespace Edge.Console.Studies;

/// <summary>Screening results, one session a row, oldest first.</summary>
internal static class ResultsTable
{
    private static readonly (string Name, Func<Row, object?> Read)[] Columns =
    [
        ("participant", row => row.Session.Participant),
        ("recorded", row => row.Session.DateIsUnknown ? null : row.Recorded),
        ("task", row => row.Session.Title),
        ("origin", row => row.Session.Origin.ToString().ToLowerInvariant()),
        ("result", row => row.Sheet.Verdict),
        ("outcome", row => row.Numbers.TextOf("outcome")),
        ("reason", row => row.IsInconclusive ? row.Numbers.TextOf("summary") : null),
        ("positive_group", row => row.Numbers.TextOf("positive")),
        ("score", row => row.Score("score")),
        ("score_low", row => row.Score("low")),
        ("score_high", row => row.Score("high")),
        ("trials_used", row => row.Numbers.NumberOf("trialsUsed")),
        ("trials_rejected", row => row.Numbers.NumberOf("trialsRejected")),
        ("targets", row => row.Session.Performance?.Targets),
        ("hits", row => row.Session.Performance?.Hits),
        ("nontargets", row => row.Session.Performance?.NonTargets),
        ("false_alarms", row => row.Session.Performance?.FalseAlarms),
        ("reaction_ms", row => row.Session.Performance?.ReactionMs),
        ("model", row => row.Sheet.Model),
        ("sensitivity", row => row.Numbers.NumberOf("sensitivity")),
        ("sensitivity_low", row => row.Sheet.Sensitivity?.Low),
        ("sensitivity_high", row => row.Sheet.Sensitivity?.High),
        ("specificity", row => row.Numbers.NumberOf("specificity")),
        ("specificity_low", row => row.Sheet.Specificity?.Low),
        ("specificity_high", row => row.Sheet.Specificity?.High),
        ("warnings", row => string.Join(' ', row.Sheet.AllWarnings())),
        ("note", row => row.Note),
        ("outdated", row => string.Join(' ', row.Sheet.Outdated)),
        ("seconds_used", row => row.Numbers.NumberOf("secondsUsed")),
        ("seconds_rejected", row => row.Numbers.NumberOf("secondsRejected")),
    ];

    /// <param name="library">Holds the sessions.</param>
    /// <param name="study">Null for every study.</param>
    public static string Csv(Library library, string? study)
    {
        Table table = Table.Csv([.. Columns.Select(column => column.Name)]);
        foreach (RecordingEntry session in library.Recordings.All.Reverse().Where(run => study is null || run.Study == study))
        {
            if (session is { Screening: { } numbers, Sheet: { } sheet })
            {
                var row = new Row(session, numbers, sheet, library.NoteOf(session.Participant).Text);
                table.Add(Columns.Select(column => column.Read(row)));
            }
        }

        // Without the byte order mark, Excel takes other scripts for Latin.
        return $"\uFEFF{table}";
    }

    private sealed record Row(RecordingEntry Session, JsonElement Numbers, ResultSheet Sheet, string Note)
    {
        public string Recorded => Session.Created.ToString("yyyy-MM-ddTHH:mm:sszzz", CultureInfo.InvariantCulture);

        public bool IsInconclusive => Numbers.TextOf("outcome") == "inconclusive";

        public double? Score(string name) => IsInconclusive ? null : Numbers.NumberOf(name);
    }
}
