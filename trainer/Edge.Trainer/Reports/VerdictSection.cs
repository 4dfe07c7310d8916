using System.Globalization;
using Edge.Trainer.Pages;
using Edge.Trainer.Summaries;
using Edge.Training.Evaluating;

namespace Edge.Trainer.Reports;

/// <summary>The top of a report: the answer in plain words, and the figures that it rests on.</summary>
internal static class VerdictSection
{
    public static Markup Of(Evaluation evaluation, PermutationTest? test)
    {
        var verdict = Verdict.Of(evaluation, test);
        Markup advice = Html.List("What to try", verdict.Advice);
        if (evaluation.Confound is not null)
        {
            return $"{Box(verdict.Headline, verdict.Detail, good: false, advice)}{Notes(evaluation.Notes)}";
        }

        Answers answers = evaluation.Answers;
        Interval interval = evaluation.Interval;
        Markup gauge = Gauge(
            Html.Bar(evaluation.BalancedAccuracy, (interval.Low, interval.High), evaluation.Chance),
            "0 %",
            "bar: score · whisker: interval · dashes: guessing",
            "100 %");
        int people = evaluation.People.Length;
        string single = people > 0 ? $"of single {Words.Sample(evaluation.Study.Set)}s; " : "";
        (double Auc, Interval Interval)? byPerson = evaluation.PeopleAuc;
        Markup tiles = Html.Tiles(
            ("People right", people > 0 ? $"{evaluation.People.Count(person => person.Chosen == person.Class):N0}" : null,
                $"of {people:N0}, each held out"),
            ("AUC of people", byPerson?.Auc.ToString("0.000", CultureInfo.InvariantCulture),
                $"95 % interval {byPerson?.Interval.Low:0.00}–{byPerson?.Interval.High:0.00}"),
            ("Accuracy", Words.FinePercent(evaluation.BalancedAccuracy), $"{single}balanced; {Words.Range(interval)}"),
            ("Answered", Words.Percent(answers.Share), $"{Words.Percent(answers.BadSignalShare)} was bad signal"),
            ("Right of those", answers.Accuracy is { } right ? Words.Percent(right) : null, "not balanced by class"),
            ("AUC", evaluation.Auc is { } auc && people == 0 ? $"{auc:0.000}" : null, "guessing gets 0.5"),
            ("Kappa", people > 0 ? null : $"{evaluation.Confusion.Kappa:0.00}", "guessing gets 0"),
            ("Permutation p", test is null ? null : Words.P(test.P), $"from {Words.Count(test?.Scores.Length ?? 0, "shuffle")}"),
            ("Bits a minute", people > 0 ? null : $"{evaluation.BitsPerMinute:0.0}", ControlSummary.Pauses(evaluation)));
        Markup box = Box(verdict.Headline, verdict.Detail, verdict.IsGood, gauge, advice);
        return $"{box}{tiles}{Notes(evaluation.Notes)}";
    }

    public static Markup Unscored(IEnumerable<string> notes)
    {
        Markup box = Box("This model has no score.", "There was too little data to hold any out. Record more before you trust it.", false);
        return $"{box}{Notes(notes)}";
    }

    /// <summary>
    /// The tint only repeats what the headline says. <paramref name="good"/> is null for news that is neither good nor bad.
    /// </summary>
    public static Markup Box(string headline, string detail, bool? good, params Markup[] more) =>
        $"<div class=\"verdict {good switch { true => "good", false => "poor", null => "" }}\"><h2>{headline}</h2>"
        + $"<p>{detail.Replace(" %", "\u00a0%")}</p>{more}</div>";

    public static Markup Gauge(Markup track, string left, string middle, string right) =>
        $"<div class=\"gauge\">{track}<div class=\"ends\"><span>{left}</span><span>{middle}</span><span>{right}</span></div></div>";

    public static Markup Notes(IEnumerable<string> notes) => Html.List("Notes", notes.Distinct());
}
