using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>An evaluation in plain words: is it better than chance, and what to try.</summary>
internal sealed record Verdict(string Headline, string Detail, string[] Advice)
{
    private const double Dependable = 0.8, MuchBadSignal = 0.2;

    public static Verdict Of(Evaluation evaluation)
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
        string detail = $"On {unit} {tested} that it was not trained on, "
            + $"it chose the right class {Percent(evaluation.BalancedAccuracy)} of the time "
            + $"(95 % interval {Percent(evaluation.Interval.Low)} to {Percent(evaluation.Interval.High)}). "
            + $"Guessing gets {Percent(evaluation.Chance)}.";
        if (evaluation.People.Length > 0)
        {
            detail +=
                $" Taking each person's {unit} together, it placed {evaluation.People.Count(person => person.Chosen == person.Class)} "
                    + $"of {evaluation.People.Length} people in the right group.";
        }

        string headline = evaluation.Split == SplitKind.Shuffled ? "This score leaks, and says little about a new recording."
            : !evaluation.IsBetterThanChance ? "Not shown to be better than chance."
            : evaluation.BalancedAccuracy < Dependable ? "Better than chance, but often wrong."
            : "Clearly better than chance.";
        return new Verdict(headline, detail, [.. Advise(evaluation)]);
    }

    public override string ToString() => $"{Headline} {Detail}";

    private static string Percent(double share) => $"{100 * share:0} %";

    private static IEnumerable<string> Advise(Evaluation evaluation)
    {
        if (evaluation.Split == SplitKind.Shuffled)
        {
            yield return "Leave out --split for a score that holds on new recordings.";
        }

        if (evaluation.BadSignalRate > MuchBadSignal)
        {
            yield return $"{Percent(evaluation.BadSignalRate)} of the signal was bad. Check the electrodes' contact, "
                + "and keep still while recording.";
        }

        if (evaluation.People.Length > 0 && evaluation.Interval.High < evaluation.Chance)
        {
            yield return "Do not swap the answers. A held-out person's group is the smaller one in training, "
                + "so a model that has found nothing can score below chance.";
        }

        if (evaluation.IsBetterThanChance && evaluation.BalancedAccuracy >= Dependable)
        {
            yield break;
        }

        yield return evaluation.People.Length > 0
            ? "Add people to every group. More trials per person help far less."
            : "Record more runs, with the classes in a different order each time.";
        if (evaluation.People.Length == 0 && evaluation.Study.Smoothing == 1)
        {
            yield return evaluation.IsEventLocked
                ? "Average several trials for each decision: --average 4."
                : "Give each decision more time: --smooth 4.";
        }

        if (evaluation.Classes.Length is > 2 and <= Comparison.MaxForSubsets)
        {
            yield return "Use fewer classes: `edge-trainer compare --class-subsets` shows which are easiest to tell apart.";
        }

        if (!evaluation.IsBetterThanChance)
        {
            yield return "Test the set-up on an easy task, such as eyes open against eyes closed.";
        }
    }
}
