using Edge.Core.Models;
using Edge.Training.Copies;
using Edge.Training.Fitting;
using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>An evaluation in plain words: is it better than chance, how often would it answer, and what to try.</summary>
/// <param name="Result">What a model stores of it.</param>
/// <param name="Detail">The figures behind the headline, or why there are none.</param>
/// <param name="Advice">What to do next.</param>
internal sealed record Verdict(HeldOutResult Result, string Detail, string[] Advice)
{
    private const double MuchBadSignal = 0.2;

    // Of the way from guessing to a perfect score: 62 % for two classes.
    private const double NearChance = 0.25;

    public string Headline => Result.Headline;

    public bool IsBetterThanChance => Result.Verdict == VerdictKind.BetterThanChance;

    /// <summary>Whether it is better than chance, and answers often enough to be of use.</summary>
    public bool IsGood => IsBetterThanChance && !Result.RarelyAnswers;

    /// <param name="evaluation">The held-out predictions.</param>
    /// <param name="test">If it was run, it must agree before a score is called better than chance.</param>
    public static Verdict Of(Evaluation evaluation, PermutationTest? test = null)
    {
        Answers answers = evaluation.Answers;
        if (evaluation.Confound is { } confound)
        {
            var unscored = new HeldOutResult(VerdictKind.Confounded, $"{confound.Reason} {confound.Fix}", 0, 0, 1, (float)answers.Share, 0);
            return new Verdict(unscored, confound.Reason, [confound.Fix, .. Warn(evaluation, unscored)]);
        }

        var result = new HeldOutResult(
            KindOf(evaluation, test),
            "",
            (float)evaluation.BalancedAccuracy,
            (float)evaluation.Interval.Low,
            (float)evaluation.Interval.High,
            (float)answers.Share,
            (float)(answers.Accuracy ?? 0));
        return new Verdict(
            result,
            string.Join(' ', Describe(evaluation, test, result)),
            [
                .. AdviseOnInput(evaluation),
                .. AdviseOnAnswers(evaluation),
                .. Warn(evaluation, result),
                .. AdviseOnAccuracy(evaluation, result),
            ]);
    }

    public override string ToString() => $"{Headline} {Detail}";

    private static VerdictKind KindOf(Evaluation evaluation, PermutationTest? test)
    {
        if (evaluation.Split == SplitKind.Shuffled)
        {
            return VerdictKind.Leaks;
        }

        return evaluation.IsBetterThanChance && test?.SuggestsLuck != true ? VerdictKind.BetterThanChance : VerdictKind.NotShown;
    }

    private static string Percent(double share) => share switch
    {
        > 0 and < 0.005 => "under 1 %",
        _ => $"{100 * share:0} %",
    };

    private static IEnumerable<string> Describe(Evaluation evaluation, PermutationTest? test, HeldOutResult result)
    {
        string unit = evaluation.IsEventLocked ? "trials" : "windows";
        string tested = evaluation.Split switch
        {
            SplitKind.Subject => "from people",
            SplitKind.Session => "from sessions",
            SplitKind.Run => "from runs",
            SplitKind.Blocks => "from stretches of time",
            _ => "picked at random,",
        };
        if (evaluation.People is [_, ..] people)
        {
            int tooFew = people.Count(person => !person.HasEnoughTrials);
            yield return $"Taking each person's {unit} together, it placed {people.Count(person => person.Chosen == person.Class)} "
                + $"of {people.Length} people in the right group"
                + (evaluation.PeopleAuc is var (auc, span) ? $" (AUC {auc:0.00}, 95 % interval {span.Low:0.00} to {span.High:0.00})" : "")
                + (tooFew == 0 ? "." : $"; {tooFew} had too few clean {unit} for a screening.");
        }

        yield return $"On {unit} {tested} that it was not trained on, "
            + $"it chose the right class {Percent(evaluation.BalancedAccuracy)} of the time "
            + $"(95 % interval {Percent(evaluation.Interval.Low)} to {Percent(evaluation.Interval.High)}). "
            + $"Guessing gets {Percent(evaluation.Chance)}.";
        yield return evaluation.Answers.Accuracy is { } right
            ? $"The device would answer {Percent(evaluation.Answers.Share)} of those {unit}, "
                + $"and be right on {Percent(right)} of its answers."
            : $"The device would answer none of those {unit}.";
        if (result.Verdict == VerdictKind.NotShown && evaluation.IsBetterThanChance)
        {
            yield return $"But shuffled labels did as well too often (p = {test!.P:0.###}).";
        }
        else if (result.Verdict == VerdictKind.NotShown && evaluation.BalancedAccuracy >= HeldOutResult.Dependable)
        {
            yield return $"That is promising, but there are too few {(evaluation.IsPooled ? "people" : "runs")} to rule out luck.";
        }
    }

    // More of the same data does not help while the task, or the electrode that shows it, is being left out.
    private static IEnumerable<string> AdviseOnInput(Evaluation evaluation)
    {
        Study study = evaluation.Study;
        double gain = (evaluation.BalancedAccuracy - evaluation.Chance) / (1 - evaluation.Chance);
        bool isNearChance = gain < NearChance || (!evaluation.IsBetterThanChance && evaluation.BalancedAccuracy < HeldOutResult.Dependable);
        return isNearChance ? ((string?[])[study.OtherCut, UnusedChannels.Advice(study.Set)]).OfType<string>() : [];
    }

    private static IEnumerable<string> AdviseOnAnswers(Evaluation evaluation)
    {
        Answers answers = evaluation.Answers;
        if (answers.BadSignalShare > MuchBadSignal)
        {
            yield return $"{Percent(answers.BadSignalShare)} of the signal was bad. Check the electrodes' contact, "
                + "and keep still while recording.";
        }

        double? maxError = evaluation.Study.Recipe.MaxError;
        double error = 1 - (answers.Accuracy ?? 1);
        if (error > maxError)
        {
            yield return $"On held-out data {Percent(error)} of the answers were wrong, "
                + $"which is over the {Percent(maxError.Value)} that --max-error asks for.";
        }

        if (answers.Share < HeldOutResult.RareShare)
        {
            if (answers.BadSignalShare < 0.5)
            {
                yield return maxError is null
                    ? "It is seldom sure enough. A lower --threshold answers more, and errs more."
                    : "It is seldom sure enough to keep to --max-error. A higher one answers more.";
            }

            yield break;
        }

        string[] classes = [.. evaluation.Classes.Where((_, k) => evaluation.AnswersOf(k).Share < HeldOutResult.RareShare)];
        if (classes.Length > 0)
        {
            yield return $"It would hardly ever answer during {string.Join(", ", classes.Take(5))}{(classes.Length > 5 ? "…" : "")}.";
        }

        int people = evaluation.Subjects.Count(subject => subject.Answers.Share < HeldOutResult.RareShare);
        if (people > 0)
        {
            yield return $"It would hardly ever answer for {people} of the {evaluation.Subjects.Length} people.";
        }
    }

    private static IEnumerable<string> Warn(Evaluation evaluation, HeldOutResult result)
    {
        if (result.Verdict == VerdictKind.Leaks)
        {
            yield return "Leave out --split for a score that holds on new recordings.";
        }

        foreach (Copy[] same in evaluation.Study.Copies)
        {
            string[] names = [.. same.Select(copy => copy.Entry.Listed.Name)];
            yield return $"{string.Join(", ", names[..^1])} and {names[^1]} hold the same samples. "
                + (names.Length == 2 ? "Leave one out." : "Keep only one.");
        }

        if (evaluation is { Confound.Factor: "recording" or "session" or "time", IsPooled: false, Subjects.Length: > 2 })
        {
            yield return "Or test on new people, who share no recording with the training data: --split subject.";
        }

        if (evaluation.People.Length > 0 && evaluation.Interval.High < evaluation.Chance)
        {
            yield return "Do not swap the answers. With so few people, a model that has found nothing can score below chance.";
        }

        foreach (string doubt in result.Verdict == VerdictKind.BetterThanChance ? Doubts(evaluation) : [])
        {
            yield return doubt;
        }
    }

    /// <summary>What may be part of a score, though it would not give it alone.</summary>
    private static IEnumerable<string> Doubts(Evaluation evaluation)
    {
        TrialSet[] sets = [.. evaluation.Folds.Select(fold => fold.Outer.Set).Distinct()];
        if (sets.All(RecordingOrder.HasClassesInSequence))
        {
            yield return "Each class was recorded wholly before the next, so slow drift may be part of this score. "
                + "Confirm it with the classes taking turns.";
        }
        else if (sets.Any(RecordingOrder.RestsOnRunNumbers))
        {
            yield return "The files have no start times, so the run numbers are taken to mean that the classes took turns. "
                + "If they were recorded in the order listed, drift alone could give this score.";
        }

        foreach ((Confound confound, double score) in evaluation.People.Length > 0 ? evaluation.Suspects : [])
        {
            yield return $"Guessing from {confound.Factor.Replace('-', ' ')} alone gets {Percent(score)}, "
                + $"so that may be {(score < evaluation.Interval.Low ? "part" : "all")} of this score. {confound.Fix}";
        }
    }

    private static IEnumerable<string> AdviseOnAccuracy(Evaluation evaluation, HeldOutResult result)
    {
        bool shown = result.Verdict == VerdictKind.BetterThanChance;
        if (shown && evaluation.BalancedAccuracy >= HeldOutResult.Dependable)
        {
            yield break;
        }

        yield return evaluation.People.Length > 0
            ? "Add people to every group. More trials per person help far less."
            : "Record more runs, with the classes in a different order each time.";
        if (evaluation.BalancedAccuracy >= HeldOutResult.Dependable)
        {
            yield break;
        }

        if (evaluation.Folds[0].FitResult.Model.Rule.Trials is not null)
        {
            yield return "Give each trial more time: a longer --window, and longer trials if they end sooner.";
        }
        else if (evaluation.People.Length == 0 && evaluation.Study.Smoothing == 1)
        {
            yield return evaluation.IsEventLocked
                ? "Average several trials for each decision: --average 4."
                : "Give each decision more time: --smooth 4.";
        }

        if (shown && evaluation.People.Length == 0 && evaluation.Study.Recipe.MaxError is null)
        {
            yield return "To answer less and be right more often: --max-error 0.2.";
        }

        if (evaluation.Classes.Length is > 2 and <= Comparison.MaxForSubsets)
        {
            yield return "Use fewer classes: `edge-trainer compare --class-subsets` shows which are easiest to tell apart.";
        }

        if (!shown)
        {
            yield return "Test the set-up on an easy task, such as eyes open against eyes closed.";
        }
    }
}
