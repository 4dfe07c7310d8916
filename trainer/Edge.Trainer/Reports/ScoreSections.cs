using Edge.Trainer.Pages;
using Edge.Training.Evaluating;
using Edge.Training.Explaining;
using Edge.Training.Maths;

namespace Edge.Trainer.Reports;

/// <summary>The held-out score taken apart: by subject, by decision time, by confidence and by threshold.</summary>
internal static class ScoreSections
{
    private const int MinPerBin = 10, MaxFaintLines = 20;

    public static Markup Units(Evaluation evaluation)
    {
        GroupScore[] units = evaluation.Units;
        if (units.Length < 2 || evaluation.People.Length > 0)
        {
            return Markup.None;
        }

        bool hasAuc = units.Any(unit => unit.Auc is not null);
        string[] headings =
        [
            evaluation.Subjects.Length > 1 ? "Subject" : "Run", evaluation.IsEventLocked ? " Trials" : " Windows", " Accuracy", "",
            " Answered", " Right of those", " AUC",
        ];
        return Html.Section(
            $"Scores by {Words.Unit(evaluation)}",
            $"Balanced accuracy ranges from {Words.Percent(units.Min(unit => unit.BalancedAccuracy))} to "
            + $"{Words.Percent(units.Max(unit => unit.BalancedAccuracy))}. The dashes mark guessing.",
            Html.LongTable(hasAuc ? headings : headings[..^1], [.. units.Select(unit => new object?[]
            {
                Html.Short(unit.Name), $"{unit.Samples:N0}", Words.FinePercent(unit.BalancedAccuracy),
                Html.Bar(unit.BalancedAccuracy, mark: evaluation.Chance),
                Words.Percent(unit.Answers.Share), Words.Percent(unit.Answers.Accuracy), $"{unit.Auc:0.000}",
            })]));
    }

    public static Markup Curves(Evaluation evaluation, PermutationTest? test) => Html.Section(
        "How far to trust a decision",
        "",
        Html.Columns(
            Time(evaluation), Rejection(evaluation), Calibration(evaluation), RocChart(evaluation),
            Permutations(evaluation, test)));

    private static Markup Time(Evaluation evaluation)
    {
        DecisionTime[] curve = DecisionTime.Curve(evaluation);
        if (curve.Length < 2)
        {
            return Markup.None;
        }

        DecisionTime first = curve[0];
        DecisionTime last = curve[^1];
        double end = 1.04 * last.Seconds;
        string span = $"{Words.Percent(first.BalancedAccuracy)} at {first.Seconds:0.#} s, "
            + $"{Words.Percent(last.BalancedAccuracy)} at {last.Seconds:0.#} s.";
        string method = evaluation.IsEventLocked
            ? $"Each point averages the scores of 1 to {last.Count} held-out trials of one class, as when a stimulus is repeated. "
                + "Pauses between trials are not counted."
            : "Held-out scores of labelled windows are averaged, up to the length of a trial. "
                + "A longer average is also slower to follow a change.";
        return new Chart(Chart.Linear("Signal per decision (s)", 0, end), Chart.Share("Balanced accuracy"))
            .Line("held out", curve.Select(point => (point.Seconds, point.BalancedAccuracy)), dots: true)
            .Guide("guessing", (0, evaluation.Chance), (end, evaluation.Chance))
            .Figure("Accuracy against decision time", $"{span} {method}");
    }

    private static Markup Rejection(Evaluation evaluation)
    {
        (double Answered, double Right)[] curve = AnswerCurve.Of(evaluation);
        if (curve.Length < 2)
        {
            return Markup.None;
        }

        Chart chart = new Chart(Chart.Share("Answered"), Chart.Share("Right of those")).Line("as the threshold moves", curve);
        if (evaluation.Answers.Accuracy is { } right)
        {
            chart.Line("these models", [(evaluation.Answers.Share, right)], dots: true);
        }

        return chart.Guide("guessing", (0, evaluation.Chance), (1, evaluation.Chance))
            .Figure("Answers against errors", "A higher threshold answers less. --max-error fits one to the error that you can bear.");
    }

    private static Markup Calibration(Evaluation evaluation)
    {
        var reliability = Reliability.Of(evaluation.Predictions);
        ReliabilityBin[] shown = [.. reliability.Bins.Where(bin => bin.Count >= MinPerBin)];
        return shown.Length == 0 ? Markup.None : new Chart(Chart.Share("Stated probability"), Chart.Share("Right"))
            .Bars(reliability.Bins.Select(bin => (From: Math.Min(9, Math.Floor(10 * bin.Stated)) / 10, bin.Share))
                .Select(bar => (bar.From, bar.From + 0.1, bar.Share)))
            .Line("held out", shown.Select(bin => (bin.Stated, bin.Right)), dots: true)
            .Guide("as stated", (0, 0), (1, 1))
            .Figure(
                "Calibration",
                $"Stated probabilities are off by {100 * reliability.Error:0.0} points on average; below the diagonal they are too sure. "
                + $"Grey bars are each bin's share of the decisions. A dot needs {MinPerBin} of them, and classes count equally.");
    }

    private static Markup RocChart(Evaluation evaluation)
    {
        if (evaluation.Auc is not { } auc)
        {
            return Markup.None;
        }

        bool isCohort = evaluation.People.Length > 0;
        int positive = isCohort ? evaluation.Study.Positive : 1;
        (double, double)[][] curves =
        [
            .. from one in evaluation.Predictions
               group one by isCohort ? "" : one.Trial.Subject into own
               let folds = Evaluation.RankedTogether(own, positive)
               where folds.Length > 0
               select Roc.Mean([.. folds.Select(Roc.Curve)]),
        ];
        Chart chart = new Chart(Chart.Share("False alarms"), Chart.Share("Hits"))
            .Faint("single subjects", curves.Length > 1 ? curves.Evenly(MaxFaintLines) : [])
            .Line($"{(curves.Length > 1 ? "their mean" : $"single {Words.Sample(evaluation.Study.Set)}s")}, AUC {auc:0.000}",
                Roc.Mean(curves));
        int sign = positive == 1 ? 1 : -1;
        (double, bool)[] people = [.. evaluation.People.Select(person => (sign * person.LogOdds, person.Class == positive))];
        if (evaluation.PeopleAuc is var (byPerson, _))
        {
            chart.Line($"people, AUC {byPerson:0.000}", Roc.Curve(people));
        }

        return chart.Guide("guessing", (0, 0), (1, 1))
            .Figure(
                "ROC", $"Finding “{Html.Short(evaluation.Classes[positive])}” as the threshold moves, averaged over the held-out folds.");
    }

    private static Markup Permutations(Evaluation evaluation, PermutationTest? test)
    {
        const int Bins = 50;
        if (test is null)
        {
            return Markup.None;
        }

        KeyValuePair<int, int>[] counts = [.. test.Scores.CountBy(score => Math.Min(Bins - 1, (int)(score * Bins)))];
        double real = evaluation.BalancedAccuracy;
        return new Chart(Chart.Share("Balanced accuracy"), Chart.Counting("Shuffles", 0))
            .Bars(counts.Select(bin => ((double)bin.Key / Bins, (bin.Key + 1.0) / Bins, (double)bin.Value)))
            .Line("true labels", [(real, 0), (real, counts.Max(bin => bin.Value))])
            .Figure(
                "Permutation test",
                $"With labels shuffled among whole trials, {test.Scores.Count(score => score >= real)} "
                + $"of {Words.Count(test.Scores.Length, "evaluation")} "
                + $"scored as well as the true labels: p = {test.P:0.####}. "
                + $"The least possible is {1.0 / (test.Scores.Length + 1):0.####}.");
    }
}
