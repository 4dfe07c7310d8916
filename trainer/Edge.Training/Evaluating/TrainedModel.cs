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
        FitResult[] fits = work.Map(
            jobs, fold => fold is null ? ModelFitter.Fit(study, set, set.All, split.Value, work) : validation.Fit(fold, work), "Training");
        FitResult final = fits[0];
        FoldResult[] folds = work.Map([.. validation.Folds.Zip(fits.Skip(1))], fitted => validation.Test(fitted.First, fitted.Second));
        Evaluation? evaluation = folds.Length == 0 ? null : validation.Gather(folds);
        Model model = final.Model.With(provenance: final.Model.Provenance with { DataHash = set.Hash() });
        return new TrainedModel(evaluation is null ? model : WithScores(model, evaluation), final.Findings, evaluation);
    }

    /// <summary>Of a confounded study only the reason is stored, so that no reader of the file can show a score.</summary>
    private static Model WithScores(Model model, Evaluation evaluation)
    {
        HeldOutResult result = Verdict.Of(evaluation).Result;
        if (result.Verdict == VerdictKind.Confounded)
        {
            return model.With(provenance: model.Provenance with { HeldOut = result });
        }

        Provenance origin = model.Provenance with
        {
            Split = evaluation.Split.Name(),
            BalancedAccuracy = result.BalancedAccuracy,
            HeldOut = result,
        };
        if (model.Rule.Cohort is not { } cohort)
        {
            return model.With(provenance: origin);
        }

        Confusion people = evaluation.PeopleConfusion;
        CohortRule scored = cohort with
        {
            Sensitivity = (float)people.Recall(cohort.Positive),
            Specificity = (float)people.Recall(1 - cohort.Positive),
            People = people.Total,
            PositivePeople = people.Support(cohort.Positive),
        };
        return model.With(rule: model.Rule with { Cohort = scored }, provenance: origin);
    }
}
