using Edge.Core.Models;
using Edge.Trainer.Terminal;
using Edge.Training.Evaluating;
using Edge.Training.Windows;

namespace Edge.Trainer.Summaries;

/// <summary>An evaluation as JSON fields and as text.</summary>
internal static class EvaluationSummary
{
    /// <summary>Fields that do not apply are left out.</summary>
    public static Dictionary<string, object?> Json(Evaluation evaluation, PermutationTest? test = null)
    {
        var verdict = Verdict.Of(evaluation, test);
        Confusion confusion = evaluation.Confusion;
        Confusion people = evaluation.PeopleConfusion;
        Answers answers = evaluation.Answers;
        var choices = ChoiceSummary.Of(evaluation);
        bool screens = evaluation.People.Length > 0 && evaluation.Classes.Length == 2;
        return new Dictionary<string, object?>
        {
            ["recipe"] = evaluation.Study.Recipe.Name,
            ["chosen"] = choices.Chosen,
            ["leftOut"] = choices.LeftOut,
            ["cut"] = evaluation.Study.HowCut,
            ["split"] = evaluation.Split.Name(),
            ["samples"] = evaluation.Predictions.Length,
            ["chance"] = Round(evaluation.Chance),
            ["balancedAccuracy"] = Round(evaluation.BalancedAccuracy),
            ["auc"] = Round(evaluation.Auc),
            ["subjectAccuracy"] = evaluation.People.Length == 0 ? null : Round(people.Accuracy),
            ["subjectAuc"] = Round(evaluation.PeopleAuc?.Auc),
            ["subjectAucInterval"] = evaluation.PeopleAuc is var (_, aucInterval) ? Json(aucInterval) : null,
            ["positive"] = screens ? evaluation.Classes[evaluation.Study.Positive] : null,
            ["sensitivity"] = screens ? Round(people.Recall(evaluation.Study.Positive)) : null,
            ["specificity"] = screens ? Round(people.Recall(1 - evaluation.Study.Positive)) : null,
            ["sensitivityInterval"] = screens ? Json(people.RecallInterval(evaluation.Study.Positive, "people")) : null,
            ["specificityInterval"] = screens ? Json(people.RecallInterval(1 - evaluation.Study.Positive, "people")) : null,
            ["interval"] = Json(evaluation.Interval),
            ["wilsonInterval"] = Json(evaluation.Wilson),
            ["betterThanChance"] = verdict.IsBetterThanChance,
            ["verdict"] = verdict.ToString(),
            ["verdictKind"] = verdict.Result.Kind,
            ["headline"] = verdict.Headline,
            ["detail"] = verdict.Detail,
            ["confound"] = evaluation.Confound,
            ["rivals"] = evaluation.People.Length > 0
                ? evaluation.Suspects.Where(suspect => suspect.Score >= evaluation.Interval.Low).Select(suspect => suspect.Confound.Factor)
                : [],
            ["advice"] = verdict.Advice,
            ["permutation"] = test is null
                ? null
                : new { count = test.Scores.Length, mean = Round(test.Scores.Average()), p = Round(test.P) },
            ["kappa"] = Round(confusion.Kappa),
            ["bitsPerMinute"] = Round(evaluation.BitsPerMinute),
            ["answered"] = Round(answers.Share),
            ["rarelyAnswers"] = verdict.Result.RarelyAnswers,
            ["rejectRate"] = Round(1 - answers.Share),
            ["badSignalRate"] = Round(answers.BadSignalShare),
            ["acceptedAccuracy"] = Round(answers.Accuracy),
            ["goodSignalAccuracy"] = Round(evaluation.GoodSignalAccuracy),
            ["threshold"] = Round(evaluation.Threshold),
            ["classes"] = evaluation.Classes,
            ["confusion"] = confusion.Counts,
            ["perClass"] = evaluation.Classes.Select((name, k) => new
            {
                name,
                precision = Round(confusion.Precision(k)),
                recall = Round(confusion.Recall(k)),
                fMeasure = Round(confusion.FMeasure(k)),
                oneVersusRestAccuracy = Round(confusion.OneVersusRestAccuracy(k)),
                answered = Round(evaluation.AnswersOf(k).Share),
                acceptedAccuracy = Round(evaluation.AnswersOf(k).Accuracy),
            }),
            ["subjects"] = evaluation.Subjects.Select(subject => new
            {
                subject.Name,
                subject.Samples,
                balancedAccuracy = Round(subject.BalancedAccuracy),
                auc = Round(subject.Auc),
                answered = Round(subject.Answers.Share),
                acceptedAccuracy = Round(subject.Answers.Accuracy),
            }),
            ["commands"] = ControlSummary.CommandsJson(evaluation),
            ["bestChannels"] = ControlSummary.ChannelsJson(evaluation),
            ["borrows"] = evaluation.Borrows,
            ["folds"] = evaluation.Folds.Length,
            ["modelBytes"] = evaluation.Folds.Max(fold => ModelFile.ToBytes(fold.FitResult.Model).Length),
            ["notes"] = evaluation.Notes,
        }.Where(field => field.Value is not null).ToDictionary();
    }

    public static void PrintVerdict(Evaluation evaluation, PermutationTest? test = null)
    {
        var verdict = Verdict.Of(evaluation, test);
        Screen.Line(verdict.Headline);
        Screen.Line(verdict.Detail);
        Array.ForEach(verdict.Advice, advice => Screen.Line($"  - {advice}"));
        ControlSummary.Print(evaluation);
    }

    public static void Print(Evaluation evaluation, PermutationTest? test)
    {
        Confusion confusion = evaluation.Confusion;
        Screen.Notes(evaluation.Notes);
        ChoiceSummary.Of(evaluation).Print();
        PrintVerdict(evaluation, test);
        if (evaluation.Confound is not null)
        {
            return;
        }

        Answers answers = evaluation.Answers;
        ClassTable.Print(evaluation);
        (string Name, string? Value)[] figures =
        [
            ("Recipe",
                $"{evaluation.Study.Recipe.Name}, split by {evaluation.Split.Name()}: {evaluation.Folds.Length} "
                    + $"folds, {evaluation.Predictions.Length} {evaluation.Wilson.Over}"),
            ("AUC of people", evaluation.PeopleAuc is var (byPerson, interval) ? $"{byPerson:0.000} ({Text(interval)})" : null),
            ("Sensitivity", Screening(evaluation, ofPositive: true)),
            ("Specificity", Screening(evaluation, ofPositive: false)),
            ("Balanced accuracy", $"{evaluation.BalancedAccuracy:0.000} (chance {evaluation.Chance:0.000})"),
            ("95 % interval", $"{Text(evaluation.Interval)}; Wilson's, too narrow: {Text(evaluation.Wilson)}"),
            ("On good signal", answers.BadSignal > 0 && evaluation.GoodSignalAccuracy is { } good ? $"{good:0.000}" : null),
            (evaluation.People.Length > 0 ? $"AUC of {evaluation.Wilson.Over}" : "AUC", evaluation.Auc is { } auc ? $"{auc:0.000}" : null),
            ("Permutation test", test is null
                ? null
                : $"p = {test.P:0.####}; {test.Scores.Length} shuffles scored {test.Scores.Average():0.000} on average"),
            ("Kappa", $"{confusion.Kappa:0.000}"),
            ("Transfer rate", evaluation.People.Length > 0
                ? null
                : $"{evaluation.BitsPerMinute:0.0} bits a minute, {ControlSummary.Pauses(evaluation)}"),
            ("Answered",
                $"{100 * answers.Share:0.0} %, at a threshold of {evaluation.Threshold:0.00}; "
                    + $"{100 * answers.BadSignalShare:0.0} % was bad signal"),
            ("Right of those", answers.Accuracy is { } right ? $"{right:0.000}" : null),
        ];
        foreach ((string name, string? value) in figures.Where(figure => figure.Value is not null))
        {
            Screen.Line($"{name,-21}{value}");
        }
    }

    public static double? Round(double? value) => value is { } number ? Math.Round(number, 4) : null;

    private static string? Screening(Evaluation evaluation, bool ofPositive)
    {
        if (evaluation.People.Length == 0 || evaluation.Classes.Length != 2)
        {
            return null;
        }

        int group = ofPositive ? evaluation.Study.Positive : 1 - evaluation.Study.Positive;
        Confusion people = evaluation.PeopleConfusion;
        return $"{people.Recall(group):0.000} ({Text(people.RecallInterval(group, $"{people.Support(group)} people"))} "
            + $"of '{evaluation.Classes[group]}')";
    }

    private static object Json(Interval interval) => new { low = Round(interval.Low), high = Round(interval.High), interval.Over };

    private static string Text(Interval interval) => $"{interval.Low:0.000} to {interval.High:0.000} over {interval.Over}";
}
