using Edge.Core;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;

namespace Edge.Training.Resuming;

/// <summary>
/// Runs a plan unit by unit. With a folder, it keeps each finished unit there and skips those that it finds. Of the true labels it
/// keeps the fold's model, which reports need; of a shuffle, only the counts of right choices.
/// </summary>
internal sealed class StudyRunner(StudyPlan plan, WorkFolder? folder, Work work)
{
    private readonly Dictionary<int, string> _dataKeys = [];
    private int _reused;

    /// <summary>How many units were found finished.</summary>
    public int Reused => _reused;

    public Evaluation Evaluate(ValidationId id, string stage = "Cross-validating")
    {
        CrossValidation validation = plan.Validation(id);
        return validation.Gather(
            work.Map(UnitsOf(id, validation), unit => validation.Test(validation.Folds[unit.Fold], Fit(unit, validation)), stage));
    }

    /// <summary>Null if the plan has no permutations.</summary>
    public PermutationTest? Permute(Evaluation real)
    {
        if (plan.Permutations == 0)
        {
            return null;
        }

        double[] scores = new double[plan.Permutations];
        for (int done = 0; done < scores.Length; done++)
        {
            work.Report("Permuting", done, scores.Length);
            var id = new ValidationId(Permutation: done + 1);
            CrossValidation validation = plan.Validation(id);
            ClassTally[][] folds = work.Map(UnitsOf(id, validation), unit => Tally(unit, validation));

            // A shuffle that leaves no way to hold data out has shown nothing.
            scores[done] = folds.Length == 0 ? real.Chance : new BalancedScore(folds.SelectMany(tallies => tallies)).Accuracy;
        }

        work.Report("Permuting", scores.Length, scores.Length);
        return PermutationTest.Of(real.BalancedAccuracy, scores);
    }

    public Unit[] AllUnits() => [.. plan.Validations.SelectMany(id =>
    {
        work.StopIfCancelled();
        return UnitsOf(id, plan.Validation(id));
    })];

    /// <summary>Finishes units that another process has listed.</summary>
    public void Run(IEnumerable<Unit> units)
    {
        foreach (IGrouping<ValidationId, Unit> same in units.GroupBy(unit => unit.Validation))
        {
            if (same.First().Key != KeyOf(same.Key))
            {
                throw new InputException(
                    folder!.Root,
                    "the data, the recipe or Edge itself has changed since these units were listed",
                    "Leave them alone while a study runs, and start it again.");
            }

            CrossValidation validation = plan.Validation(same.Key);
            work.Map([.. same], object (unit) => same.Key.Permutation == 0 ? Fit(unit, validation) : Tally(unit, validation));
        }
    }

    private Unit[] UnitsOf(ValidationId id, CrossValidation validation)
    {
        string key = folder is null ? "" : KeyOf(id);
        return [.. validation.Folds.Select((_, fold) => new Unit(key, id, fold))];
    }

    private string KeyOf(ValidationId id)
    {
        if (!_dataKeys.TryGetValue(id.Recipe, out string? data))
        {
            _dataKeys[id.Recipe] = data = StudyKey.OfData(plan.StudyOf(id).Everyone, work);
        }

        return StudyKey.Of(plan, id, data);
    }

    private FitResult Fit(Unit unit, CrossValidation validation)
    {
        OuterFold fold = validation.Folds[unit.Fold];
        return folder is null ? validation.Fit(fold, work) : Kept(unit, () => StoredFit.Of(validation.Fit(fold, work))).ToFit();
    }

    private ClassTally[] Tally(Unit unit, CrossValidation validation) =>
        Kept(unit, () => ClassTally.Of(validation.Test(validation.Folds[unit.Fold], work).Predictions));

    private T Kept<T>(Unit unit, Func<T> compute)
        where T : class
    {
        if (folder?.Read<T>(unit) is { } kept)
        {
            Interlocked.Increment(ref _reused);
            return kept;
        }

        T result = compute();
        folder?.Write(unit, result);
        return result;
    }
}
