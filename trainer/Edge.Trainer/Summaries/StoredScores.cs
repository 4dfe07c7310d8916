using Edge.Core.Models;
using Edge.Core.Numerics;
using Edge.Trainer.Terminal;

namespace Edge.Trainer.Summaries;

/// <summary>The verdict and scores that a model file carries, as JSON and as text.</summary>
internal static class StoredScores
{
    public static object? HeldOut(Provenance origin) => origin.Split.Length == 0 ? null : new
    {
        origin.Split,
        origin.BalancedAccuracy,
        interval = origin.HeldOut is { } result ? new { result.Low, result.High } : null,
        origin.HeldOut?.Answered,
        acceptedAccuracy = origin.HeldOut is { Answered: > 0 } ? origin.HeldOut.AcceptedAccuracy : (float?)null,
        origin.HeldOut?.RarelyAnswers,
    };

    public static object? Screening(Model model) => model.Rule.Cohort is not { } cohort ? null : new
    {
        positive = model.Classes[cohort.Positive],
        cohort.Sensitivity,
        sensitivityLow = EvaluationSummary.Round(Sensitivity(cohort).Low),
        sensitivityHigh = EvaluationSummary.Round(Sensitivity(cohort).High),
        cohort.Specificity,
        specificityLow = EvaluationSummary.Round(Specificity(cohort).Low),
        specificityHigh = EvaluationSummary.Round(Specificity(cohort).High),
        cohort.People,
    };

    public static void Print(Model model)
    {
        Provenance origin = model.Provenance;
        if (origin.HeldOut is { } verdict)
        {
            Screen.Line($"Verdict    {verdict.Headline} {verdict.Reason}".TrimEnd());
        }

        if (origin.Split.Length == 0)
        {
            Screen.Line("Held out   not scored");
            return;
        }

        string interval = origin.HeldOut is { } known ? $" ({known.Low:0.000} to {known.High:0.000})" : "";
        Screen.Line($"Held out   balanced accuracy {origin.BalancedAccuracy:0.000}{interval}, split by {origin.Split}");
        if (origin.HeldOut is { } result)
        {
            string right = result.Answered > 0 ? $", and {100 * result.AcceptedAccuracy:0} % of those rightly" : "";
            Screen.Line($"Answered   {100 * result.Answered:0} %{right}");
        }

        if (model.Rule.Cohort is { } cohort)
        {
            Screen.Line(
                $"Screening  for '{model.Classes[cohort.Positive]}': sensitivity {Text(cohort.Sensitivity, Sensitivity(cohort))}, "
                    + $"specificity {Text(cohort.Specificity, Specificity(cohort))} on {cohort.People} people");
        }

        static string Text(double share, (double Low, double High) range) => $"{share:0.00} ({range.Low:0.00} to {range.High:0.00})";
    }

    private static (double Low, double High) Sensitivity(CohortRule cohort) => WilsonInterval.Of(cohort.Sensitivity, cohort.PositivePeople);

    private static (double Low, double High) Specificity(CohortRule cohort) =>
        WilsonInterval.Of(cohort.Specificity, cohort.People - cohort.PositivePeople);
}
