using Edge.Trainer.Pages;
using Edge.Training.Evaluating;
using Entry = (string Name, Edge.Training.Evaluating.Evaluation Evaluation);

namespace Edge.Trainer.Reports;

/// <summary>The page of `compare`.</summary>
internal static class ComparisonReport
{
    private const string CellLegend = "Balanced accuracy (share answered, right of those).";
    private const double Level = 0.05;
    private const int MaxForAllPairs = 6, MaxColumns = 8;

    /// <param name="tables">For each set of classes, its recipes with the best first.</param>
    public static string Of(IReadOnlyList<Entry[]> tables)
    {
        Entry[] ranked = tables.MaxBy(table => table[0].Evaluation.Classes.Length)!;
        Evaluation best = ranked[0].Evaluation;
        return Page.Write(
            "Comparison",
            $"{Words.Count(tables.SelectMany(table => table).DistinctBy(entry => entry.Name).Count(), "recipe")} "
            + $"on {Words.Dataset(best.Study.Set)}",
            Headline(ranked),
            VerdictSection.Notes(tables.SelectMany(table => table).SelectMany(entry => entry.Evaluation.Notes)),
            best.Confound is null ? Scores(ranked, tables) : Markup.None);
    }

    private static Markup Scores(Entry[] ranked, IReadOnlyList<Entry[]> tables) =>
        $"{Ranking(ranked)}{Pairs(ranked)}{Units(ranked)}{Subsets([.. tables.Where(table => table != ranked)])}";

    private static Markup Headline(Entry[] ranked)
    {
        string name = Name(ranked[0]);
        Evaluation best = ranked[0].Evaluation;
        var verdict = Verdict.Of(best);
        if (best.Confound is not null)
        {
            return VerdictSection.Box(verdict.Headline, verdict.Detail, good: false, Html.List("What to try", verdict.Advice));
        }

        if (ranked.Length == 1 || !verdict.IsGood)
        {
            return VerdictSection.Box(verdict.Headline, $"The highest score is that of {name}. {verdict.Detail}", verdict.IsGood);
        }

        int beaten = ranked.Skip(1).Count(other => Comparison.Of(best, other.Evaluation).P * PairCount(ranked) < Level);
        return VerdictSection.Box(
            beaten == ranked.Length - 1 ? $"{name} is ahead of the rest." : $"{name} scored highest, but its lead could be luck.",
            $"{verdict.Detail} It is shown to beat {beaten} of {Words.Count(ranked.Length - 1, "other recipe")}. "
            + "The best of several scores is a little too high: confirm it on new recordings.",
            beaten == ranked.Length - 1 ? true : null);
    }

    private static Markup Ranking(Entry[] ranked)
    {
        Evaluation best = ranked[0].Evaluation;
        string[] headings = ["Recipe", " Accuracy", "", " 95 % interval", " Beats chance", " Answered", " Right of those", " AUC"];
        return Html.Section(
            "Ranking",
            $"Balanced accuracy on {Classes(best)}. The dashes mark guessing, {Words.Percent(best.Chance)}. {ModelSections.HeldOut(best)}",
            Html.Table(best.Auc is null ? headings[..^1] : headings, ranked.Select(Row)));

        static object[] Row(Entry entry, int place) => [$"{place + 1}. {Name(entry)}", .. Figures(entry.Evaluation)];

        static object[] Figures(Evaluation own) =>
        [
            Words.FinePercent(own.BalancedAccuracy), Html.Bar(own.BalancedAccuracy, (own.Interval.Low, own.Interval.High), own.Chance),
            Words.Range(own.Interval), own.IsBetterThanChance ? "yes" : "not shown",
            Words.Percent(own.Answers.Share), Words.Percent(own.Answers.Accuracy), $"{own.Auc:0.000}",
        ];
    }

    private static Markup Pairs(Entry[] ranked)
    {
        Evaluation best = ranked[0].Evaluation;
        int units = best.Units.Length;
        int count = PairCount(ranked);
        IEnumerable<object[]> rows =
            from first in ranked.Take(ranked.Length <= MaxForAllPairs ? ranked.Length : 1).Index()
            from second in ranked.Skip(first.Index + 1)
            let pair = Comparison.Of(first.Item.Evaluation, second.Evaluation)
            select new object[]
            {
                Name(first.Item), Name(second), $"{100 * pair.Difference:0.0}", Words.P(pair.P), Words.P(Math.Min(1, count * pair.P)),
                pair.Kappa is { } kappa ? $"{kappa:0.00}" : "–", pair.Jaccard is { } jaccard ? $"{jaccard:0.00}" : "–",
            };
        bool tooFew = count * Math.Pow(2, 1 - units) >= Level;
        return Html.Section(
            "Paired tests",
            $"Wilcoxon's signed-rank test over {Words.Count(units, Words.Unit(best))}, "
            + $"with Bonferroni's correction for {Words.Count(count, "pair")}. "
            + "Kappa is how far two recipes agree; Jaccard, how far they get the same ones right.",
            Html.Paragraph(
                tooFew ? $"With so few {Words.Unit(best)}s, no difference can reach a corrected p below {Level}." : "", "warning"),
            Html.Table(["Higher", "Lower", " Lead (points)", " p", " Corrected p", " Kappa", " Jaccard"], rows));
    }

    private static Markup Units(Entry[] ranked)
    {
        Evaluation best = ranked[0].Evaluation;
        Entry[] shown = [.. ranked.Take(MaxColumns)];
        return best.Units.Length < 2 ? Markup.None : Html.Section(
            $"Scores by {Words.Unit(best)}",
            $"{CellLegend} The highest in each row is bold."
            + $"{(shown.Length < ranked.Length ? $" Only the first {shown.Length} recipes are shown." : "")}",
            Html.Table(
                [best.Subjects.Length > 1 ? "Subject" : "Run", .. shown.Select(entry => $" {Name(entry)}")],
                best.Units.Select(unit => Cells(Html.Short(unit.Name), [.. shown.Select(entry => ScoreOf(entry, unit.Name))]))));

        static (double, Answers)? ScoreOf(Entry entry, string unit) =>
            Array.Find(entry.Evaluation.Units, own => own.Name == unit) is { } score ? (score.BalancedAccuracy, score.Answers) : null;
    }

    private static Markup Subsets(Entry[][] tables)
    {
        Entry[] shown = [.. tables.SelectMany(table => table).DistinctBy(entry => entry.Name).Take(MaxColumns)];
        return Html.Section(
            "Other sets of classes",
            $"{CellLegend} The smallest sets come first, and among those the easiest. The easiest of many scores a little too high.",
            Html.Table(
                ["Classes", .. shown.Select(entry => $" {Name(entry)}"), " Guessing"],
                from table in tables
                let top = table[0].Evaluation
                orderby top.Classes.Length, top.BalancedAccuracy descending
                select Cells(Classes(top), [.. shown.Select(entry => ScoreOf(table, entry.Name))]).Append(Words.Percent(top.Chance))));

        static (double, Answers)? ScoreOf(Entry[] table, string recipe) =>
            Array.Find(table, row => row.Name == recipe).Evaluation is { Confound: null } own ? (own.BalancedAccuracy, own.Answers) : null;
    }

    private static IEnumerable<object> Cells(string name, (double Accuracy, Answers Answers)?[] scores)
    {
        double? best = scores.Length > 1 ? scores.Max(score => score?.Accuracy) : null;
        return scores.Select(score => score is { } known ? Cell(known.Accuracy, known.Answers) : "–").Prepend(name);

        object Cell(double accuracy, Answers answers)
        {
            Markup figure = accuracy == best
                ? Markup.Of($"<b>{Words.FinePercent(accuracy)}</b>")
                : Markup.Of($"{Words.FinePercent(accuracy)}");
            return Markup.Of($"{figure} <small>({Words.Percent(answers.Share)}, {Words.Percent(answers.Accuracy)})</small>");
        }
    }

    private static int PairCount(Entry[] ranked) => ranked.Length * (ranked.Length - 1) / 2;

    // A recipe may be given by its path.
    private static string Name(Entry entry) => Html.Short(Path.GetFileName(entry.Name));

    private static string Classes(Evaluation evaluation) => evaluation.Classes.Length > MaxColumns
        ? $"{evaluation.Classes.Length} classes"
        : string.Join(", ", evaluation.Classes.Select(name => Html.Short(name)));
}
