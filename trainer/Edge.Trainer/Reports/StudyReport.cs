using Edge.Core.Models;
using Edge.Trainer.Pages;
using Edge.Training.Evaluating;
using Edge.Training.Explaining;
using Edge.Training.Fitting;
using Edge.Training.Maths;

namespace Edge.Trainer.Reports;

/// <summary>The page of `evaluate` and `train`: the verdict first, then the evidence, then what the models learnt and cost.</summary>
internal static class StudyReport
{
    public static string Of(Evaluation evaluation, PermutationTest? test, Work work) =>
        Write("Evaluation", evaluation.Study, evaluation, test, null, work);

    public static string Of(Study study, TrainedModel trained, Work work) =>
        Write("Training", study, trained.Evaluation, null, trained, work);

    private static string Write(string kind, Study study, Evaluation? evaluation, PermutationTest? test, TrainedModel? trained, Work work)
    {
        work.Report("Writing the report", 0, 1);
        FoldResult[] folds = evaluation?.Folds ?? [];
        var findings = new PooledFindings(evaluation is null ? trained!.Findings : folds.SelectMany(fold => fold.FitResult.Findings));
        ValueRange[] reliance = Reliance.Of(
            evaluation is null
                ? [(trained!.Model.Pipeline, study.Set.As(trained.Model), study.Set.All)]
                : [.. folds.Select(fold => (fold.FitResult.Model.Pipeline, fold.Outer.Set.As(fold.FitResult.Model), fold.Outer.Fold.Test))],
            work);
        Model model = trained?.Model ?? folds.Select(fold => fold.FitResult.Model).MaxBy(one => ModelFile.ToBytes(one).Length)!;
        string subject = study.Options.Subject is { } id ? $", subject {id}" : "";
        string page = Page.Write(kind, $"{study.Recipe.Name} on {Words.Dataset(study.Set)}{subject}",
        [
            .. Scores(study, evaluation, test),
            ControlSections.Commands(evaluation),
            ControlSections.Electrodes(evaluation, work),
            EvokedSection.Of(study.Set, findings.Components),
            study.Set.IsCohort ? CohortSections.Groups(study.Set.Classes, GroupFeatures.Of(study, work)) : Markup.None,
            FitSections.Weights(findings, reliance, study.Set.FrontEnd.Channels),
            FitSections.Searches(findings, trained?.Findings, folds.Length),
            ModelSections.Cost(model, isFinal: trained is not null),
            ModelSections.Method(study, evaluation, model),
        ]);
        work.Report("Writing the report", 1, 1);
        return page;
    }

    private static Markup[] Scores(Study study, Evaluation? evaluation, PermutationTest? test) => evaluation switch
    {
        null => [VerdictSection.Unscored(study.Notes)],
        { Confound: not null } => [VerdictSection.Of(evaluation, test)],
        _ =>
        [
            VerdictSection.Of(evaluation, test),
            CohortSections.People(evaluation),
            ClassSection.Of(evaluation),
            ScoreSections.Units(evaluation),
            ScoreSections.Curves(evaluation, test),
        ],
    };
}
