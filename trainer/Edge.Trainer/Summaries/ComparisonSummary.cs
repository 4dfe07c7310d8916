using Edge.Trainer.Terminal;
using Edge.Training.Evaluating;

namespace Edge.Trainer.Summaries;

/// <summary>Several recipes on one set of classes, best first.</summary>
internal sealed class ComparisonSummary((string Name, Evaluation Evaluation)[] rows)
{
    public (string Name, Evaluation Evaluation)[] Ranked { get; } = [.. rows.OrderByDescending(row => row.Evaluation.BalancedAccuracy)];

    public IEnumerable<string> Notes => rows.SelectMany(row => row.Evaluation.Notes);

    public IEnumerable<object> Results =>
        rows.Select(row => new Dictionary<string, object?>(EvaluationSummary.Json(row.Evaluation)) { ["recipe"] = row.Name });

    public IEnumerable<object> Pairs =>
        from first in Ranked.Index()
        from second in Ranked.Skip(first.Index + 1)
        let pair = Comparison.Of(first.Item.Evaluation, second.Evaluation)
        select new
        {
            second.Evaluation.Classes,
            first = first.Item.Name,
            second = second.Name,
            difference = EvaluationSummary.Round(pair.Difference),
            pair.P,
            pair.Pairs,
            kappa = EvaluationSummary.Round(pair.Kappa),
            jaccard = EvaluationSummary.Round(pair.Jaccard),
        };

    public void Print()
    {
        Evaluation best = Ranked[0].Evaluation;
        Screen.Line($"{string.Join(", ", best.Classes)} (chance {best.Chance:0.000})");
        if (best.Confound is not null)
        {
            EvaluationSummary.PrintVerdict(best);
            return;
        }

        string[] headings =
            ["Recipe", "Accuracy", "95 % interval", "Answered", "Right of those", "AUC", "Behind", "p", "Kappa", "Jaccard"];
        Screen.Table(headings, Ranked.Select(row =>
        {
            Evaluation own = row.Evaluation;
            Comparison? pair = own == best ? null : Comparison.Of(best, own);
            return (string[])
            [
                row.Name, $"{own.BalancedAccuracy:0.000}", $"{own.Interval.Low:0.000}–{own.Interval.High:0.000}",
                $"{own.Answers.Share:0.000}", $"{own.Answers.Accuracy:0.000}", $"{own.Auc:0.000}",
                $"{pair?.Difference:0.000}", $"{pair?.P:G2}", $"{pair?.Kappa:0.00}", $"{pair?.Jaccard:0.00}",
            ];
        }));
        if (rows.Length > 1)
        {
            string units = best.Subjects.Length > 1 ? "subjects" : "runs";
            Screen.Line(
                $"The last four columns compare each recipe with the best. p is Wilcoxon's over {best.Units.Length} {units}, uncorrected.");
        }
    }
}
