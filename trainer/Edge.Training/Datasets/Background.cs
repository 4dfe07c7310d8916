using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Training.Datasets;

/// <summary>What shows in a person's EEG besides their class. No model sees it: it is checked as a confound.</summary>
/// <param name="Age">In years.</param>
/// <param name="Sex">In lower case, with "female" and "male" as their initials.</param>
/// <param name="Site">Where the recording was made.</param>
internal sealed record Background(double? Age = null, string? Sex = null, string? Site = null)
{
    /// <summary>From a row of a manifest or of participants.tsv. Any cell may be empty.</summary>
    public static Background Read(ReadContext context, TextTable table, TextRow row)
    {
        string? Text(params string[] keys) => row[table.Find(keys)].ToLowerInvariant() is var text
            && text is not ("" or "n/a" or "na" or "nan" or "unknown") ? text : null;

        string? sex = Text("sex", "gender");
        return new Background(
            Text("age") is { } age ? Years(context, age) : null, sex is "female" or "male" ? sex[..1] : sex, Text("site"));
    }

    // BIDS writes the oldest as "89+", and some studies give a range such as "20-25".
    private static double? Years(ReadContext context, string text)
    {
        double[] ends =
            [.. text.TrimEnd('+', 'y', ' ').Split('-', '–').Select(end => Numbers.TryParse(end, out double years) ? years : -1)];
        if (ends.Length <= 2 && ends.All(years => years >= 0))
        {
            return ends.Average();
        }

        const string Warning = "Some ages are not numbers, and are left out of the check for confounds. Give each age in years.";
        if (!context.Warnings.Contains(Warning))
        {
            context.Warn(Warning);
        }

        return null;
    }
}
