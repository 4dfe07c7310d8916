using Edge.Training.Windows;
using MathNet.Numerics;

namespace Edge.Training.Evaluating;

/// <summary>The 95 % interval of an evaluation's balanced accuracy, over the largest units that there are enough of.</summary>
internal static class AccuracyInterval
{
    private const int MinUnits = 3;

    // One way in 40 is the 2.5 % that the interval leaves on each side.
    private const int MinGroupings = 40;

    public static Interval Of(Evaluation evaluation, BalancedScore score)
    {
        if (evaluation.People.Length > 0 && Groupings(evaluation.People) < MinGroupings)
        {
            return new Interval(0, 1, "too few people");
        }

        Func<Trial, int?>[] finders = [.. evaluation.Folds.Select(fold => fold.Outer.Set).Distinct().Select(LabelUnits.Finder)];
        (string Name, Func<Trial, object> Key)[] kinds =
        [
            ("subjects", trial => trial.Subject),
            ("runs", trial => (trial.Subject, trial.Session, trial.Run)),
            ("trials", trial => (trial.Recording, finders.Max(unitOf => unitOf(trial)))),
        ];
        foreach ((string name, Func<Trial, object> key) in kinds)
        {
            ClassTally[][] units = [.. evaluation.Predictions.GroupBy(one => key(one.Trial)).Select(ClassTally.Of)];
            bool repeatsEveryClass = Enumerable.Range(0, evaluation.Classes.Length)
                .All(k => units.Count(unit => unit.Any(tally => tally.Class == k)) >= 2);
            if (units.Length >= MinUnits && repeatsEveryClass)
            {
                return Around(evaluation, score, units, arePeople: name == "subjects") with { Over = $"{units.Length} {name}" };
            }
        }

        return new Interval(0, 1, "too few trials");
    }

    /// <summary>The AUC of a two-group cohort's people, ranked by the scores that their screenings would give.</summary>
    public static (double Auc, Interval Interval)? OfPeopleAuc(Evaluation evaluation)
    {
        (double, bool Positive)[] people = [.. evaluation.People.Select(person => (person.LogOdds, person.Class == 1))];
        if (evaluation.Classes.Length != 2 || Statistics.Auc(people) is not { } auc)
        {
            return null;
        }

        int positives = people.Count(person => person.Positive);
        (double low, double high) = Statistics.AucInterval(auc, positives, people.Length - positives, Inflation(evaluation.Folds.Length));
        return (auc, new Interval(low, high, $"{people.Length} people"));
    }

    /// <summary>
    /// Units that trained each other's models share their luck, so over K folds the variance is 1 + K / (K − 1) times what their
    /// scatter suggests (Nadeau and Bengio 2003).
    /// </summary>
    private static double Inflation(double folds) => 1 + (Math.Max(2, folds) / (Math.Max(2, folds) - 1));

    /// <summary>A few units can agree by accident, so Wilson's interval is the narrowest allowed.</summary>
    private static Interval Around(Evaluation evaluation, BalancedScore score, ClassTally[][] units, bool arePeople)
    {
        double inflation = 1;
        double trials = score.EffectiveTrials;
        bool foldsTrainEachOther = evaluation.IsPooled || !arePeople;
        if (foldsTrainEachOther || evaluation.Borrows)
        {
            // People who borrow from each other are like so many folds.
            double folds = foldsTrainEachOther ? evaluation.Folds.CountBy(fold => fold.Outer.Set).Average(set => set.Value) : units.Length;
            inflation = Inflation(folds);
            trials /= inflation * Overlap(evaluation);
        }

        double halfWidth = score.HalfWidth(units) * Math.Sqrt(inflation);
        Interval narrowest = Statistics.Wilson(score.Accuracy, Math.Min(trials, evaluation.Predictions.Length), "");
        return new Interval(
            Math.Max(0, Math.Min(score.Accuracy - halfWidth, narrowest.Low)),
            Math.Min(1, Math.Max(score.Accuracy + halfWidth, narrowest.High)),
            "");
    }

    /// <summary>How many windows hold one window's worth of new signal. The first of each block is all new.</summary>
    private static double Overlap(Evaluation evaluation)
    {
        double windows = evaluation.Predictions.Length;
        int blocks = evaluation.Predictions.DistinctBy(one => (one.Trial.Recording, one.Trial.Block)).Count();
        return windows / (blocks + ((windows - blocks) / evaluation.Study.Everyone.FrontEnd.Overlap()));
    }

    /// <summary>The ways to deal these people into groups of these sizes. With few, luck finds the right one.</summary>
    private static double Groupings(PersonResult[] people) => Math.Exp(
        SpecialFunctions.FactorialLn(people.Length)
        - people.CountBy(person => person.Class).Sum(group => SpecialFunctions.FactorialLn(group.Value)));
}
