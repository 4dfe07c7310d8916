using Edge.Trainer.Pages;
using Edge.Training.Evaluating;

namespace Edge.Trainer.Reports;

/// <summary>The confusion matrix, and each class's measures.</summary>
internal static class ClassSection
{
    private const int MaxInTable = 10, MaxSideBySide = 6, LettersAcross = 55, MaxMistakes = 10;

    public static Markup Of(Evaluation evaluation)
    {
        string[] classes = evaluation.Classes;
        Confusion confusion = evaluation.Confusion;
        bool numbered = classes.Length > MaxSideBySide || classes.Sum(name => name.Length) > LettersAcross;
        string[] names = [.. classes.Select((name, k) => numbered ? $"#{k + 1} {Html.Short(name)}" : name)];
        Markup matrix = Html.Figure(
            "Confusion matrix",
            classes.Length <= MaxInTable ? Matrix(confusion, names, numbered) : Picture(confusion),
            "Each row is a true class, divided among the classes that were chosen. Right answers lie on the diagonal.");
        Markup measures = Measures(evaluation, names);
        return Html.Section(
            "Which classes are told apart",
            $"A forced choice on {Words.Count(confusion.Total, $"held-out {Words.Sample(evaluation.Study.Set)}")}, "
            + "those with bad signal too.",
            classes.Length switch
            {
                <= MaxSideBySide => [Html.Columns(matrix, measures)],
                <= MaxInTable => [matrix, measures],
                _ => [Html.Columns(matrix, Mistakes(confusion, names)), measures],
            });
    }

    private static Markup Measures(Evaluation evaluation, string[] names)
    {
        Confusion confusion = evaluation.Confusion;
        string[] headings = ["Class", " Recall", " Precision", " F", " Answered", " One vs rest"];
        bool two = names.Length == 2;
        return Html.Figure(
            "Measures by class",
            Html.LongTable(two ? headings[..^1] : headings, [.. names.Select(Row)]),
            "Recall: how much of the class was found. Precision: how often that answer was right."
            + (two ? "" : $" One vs rest flatters: always answering “no” averages {Words.Percent(1 - evaluation.Chance)}."));

        object[] Row(string name, int k) =>
        [
            name, Words.Percent(confusion.Recall(k)), Words.Percent(confusion.Precision(k)), $"{confusion.FMeasure(k):0.00}",
            Words.Percent(evaluation.AnswersOf(k).Share), Words.Percent(confusion.OneVersusRestAccuracy(k)),
        ];
    }

    private static double Share(Confusion confusion, int truth, int chosen) =>
        (double)confusion.Counts[truth][chosen] / Math.Max(1, confusion.Support(truth));

    private static Markup Matrix(Confusion confusion, string[] names, bool numbered)
    {
        IEnumerable<Markup> headings = names.Select((name, k) => Markup.Of($"<th scope=\"col\">{(numbered ? $"#{k + 1}" : name)}</th>"));
        IEnumerable<Markup> rows = names.Select((name, truth) =>
            Markup.Of($"\n<tr><th scope=\"row\">{name}</th>{names.Select((_, chosen) => Cell(truth, chosen))}</tr>"));
        return Html.Scrolling($"<table class=\"matrix\"><tr><th>true ↓ chosen →</th>{headings}</tr>{rows}</table>");

        // The shade stops where dark text is still easy to read.
        Markup Cell(int truth, int chosen) => $"""
            <td class="{(truth == chosen ? "right" : "")}"
             style="background:rgba(0,114,178,{0.03 + (0.62 * Share(confusion, truth, chosen)):0.##})"
            >{Words.Percent(Share(confusion, truth, chosen))}<small>{confusion.Counts[truth][chosen]:N0}</small></td>
            """;
    }

    private static Markup Picture(Confusion confusion)
    {
        int count = confusion.Counts.Length;
        double font = count / 28.0;
        double margin = 2 * font;
        IEnumerable<Markup> squares = Cells(confusion).Select(cell => Markup.Of(
            $"<rect x=\"{cell.Chosen}\" y=\"{cell.Truth}\" width=\"1\" height=\"1\" opacity=\"{Math.Sqrt(cell.Share):0.##}\"/>"));
        IEnumerable<Markup> numbers = Enumerable.Range(1, count).Where(k => k == 1 || k % 5 == 0).Select(k => Markup.Of(
            $"<text x=\"{k - 0.5}\" y=\"{-font / 2:0.##}\">{k}</text><text x=\"{-font:0.##}\" y=\"{k - 0.5}\" dy=\".35em\">{k}</text>"));
        return $"""
            <svg viewBox="{-margin:0.##} {-margin:0.##} {count + margin + font:0.##} {count + margin + font:0.##}" role="img"
             aria-label="Confusion matrix; darker is more"><rect width="{count}" height="{count}"
             fill="#f3f5f8"/><g fill="#005a8d">{squares}</g>
            <g font-size="{font:0.##}" text-anchor="middle" fill="#515d6d">{numbers}</g></svg>
            """;
    }

    private static Markup Mistakes(Confusion confusion, string[] names) => Html.Figure("Commonest mistakes", Html.Table(
        ["True class", "Taken for", " Share"],
        Cells(confusion).Where(cell => cell.Truth != cell.Chosen).OrderByDescending(cell => cell.Share).Take(MaxMistakes)
            .Select(cell => new object[] { names[cell.Truth], names[cell.Chosen], Words.Percent(cell.Share) })));

    private static IEnumerable<(int Truth, int Chosen, double Share)> Cells(Confusion confusion) =>
        from truth in Enumerable.Range(0, confusion.Counts.Length)
        from chosen in Enumerable.Range(0, confusion.Counts.Length)
        where confusion.Counts[truth][chosen] > 0
        select (truth, chosen, Share(confusion, truth, chosen));
}
