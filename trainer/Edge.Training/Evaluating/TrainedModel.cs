using Edge.Core;
using Edge.Core.Models;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>A model fitted on all the data, and the held-out evaluation of its recipe; null if no data could be held out.</summary>
internal sealed record TrainedModel(Model Model, IReadOnlyList<Finding> Findings, Evaluation? Evaluation)
{
    private const int MaxFolds = 5;

    /// <summary>
    /// A model of several people is for people it has not seen, so it is scored by subject unless <paramref name="split"/> says otherwise.
    /// Either way each fold fits one model to all its people, as the final fit does.
    /// </summary>
    public static TrainedModel Train(Study study, Work work, SplitKind? split = null)
    {
        TrialSet set = study.Set;
        split ??= set.People.Length > 1 ? SplitKind.Subject : SplitKind.Run;
        CrossValidation validation = set.IsCohort ? new(study, split) : new(study, split, MaxFolds, pooled: set.People.Length > 1);
        if (set.IsCohort && (validation.Folds.Length == 0 || split != SplitKind.Subject))
        {
            throw new InputException(
                set.Source, "a cohort model must carry a score on people who were held out",
                "Give each group at least two people, and split by subject.");
        }

        // The final fit is the longest job, so it starts first.
        OuterFold?[] jobs = [null, .. validation.Folds];
        var results = work.Map(jobs, (FitResult? Final, FoldResult? Fold) (fold) =>
            fold is null ? (ModelFitter.Fit(study, set, set.All, split.Value, work), null) : (null, validation.Test(fold, work)), "Training");
        Evaluation? evaluation = jobs.Length == 1 ? null : validation.Gather([.. results[1..].Select(result => result.Fold!)]);
        (Model model, IReadOnlyList<Finding> findings) = results[0].Final!;
        Provenance origin = model.Provenance with
        {
            DataHash = set.Hash(),
            Split = evaluation is { Confound: null } ? evaluation.Split.Name() : "",
            BalancedAccuracy = evaluation is { Confound: null } ? (float)evaluation.BalancedAccuracy : 0,
        };
        return new TrainedModel(
            model.With(rule: WithScreeningScores(model.Rule, evaluation), provenance: origin), findings, evaluation);
    }

    private static DecisionRule WithScreeningScores(DecisionRule rule, Evaluation? evaluation) =>
        rule.Cohort is { } cohort && evaluation?.PeopleConfusion is { } people
            ? rule with
            {
                Cohort = cohort with
                {
                    Sensitivity = (float)people.Recall(cohort.Positive),
                    Specificity = (float)people.Recall(1 - cohort.Positive),
                    People = people.Total,
                    PositivePeople = people.Support(cohort.Positive),
                }
            }
            : rule;
}
