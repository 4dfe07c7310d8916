using Edge.Core.Models;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>Fits what turns scores into an answer, on the inner folds' held-out scores.</summary>
internal static class RuleFitter
{
    public static DecisionRule Fit(Study study, FitContext context, float[]?[] heldOut)
    {
        float[]?[] smoothed = new float[heldOut.Length][];
        foreach (Fold fold in context.Folds)
        {
            float[][] scores = Smoothing.Apply(
                [.. fold.Test.Select(i => context.Set.Trials[i])],
                [.. fold.Test.Select(i => heldOut[i]!)],
                study.Smoothing,
                study.HopSeconds);
            for (int i = 0; i < scores.Length; i++)
            {
                smoothed[fold.Test[i]] = scores[i];
            }
        }

        double threshold = study.Recipe.Threshold ?? 0.2 + (0.8 / context.Classes);
        CohortRule? cohort = context.Set.IsCohort && context.Classes == 2 ? Cohort(study, context, heldOut) : null;
        return new DecisionRule(context.Set.Classes, context.Calibrate(smoothed).Sharpness, (float)threshold, study.Smoothing, cohort);
    }

    /// <summary>
    /// The slope is calibrated on held-out people's mean scores. Sensitivity and specificity come later, from the outer folds.
    /// </summary>
    private static CohortRule Cohort(Study study, FitContext context, float[]?[] heldOut)
    {
        int[][] people =
        [
            .. context.Rows.Where(i => heldOut[i] is not null).GroupBy(i => context.Set.Trials[i].Subject)
                .Select(person => person.ToArray()),
        ];
        var calibration = new Calibration(
            [.. people.Select(person => Matrices.Mean([.. person.Select(i => (ReadOnlyMemory<float>)heldOut[i])]))],
            context.Labels([.. people.Select(person => person[0])]));
        double overlap = context.Set.FrontEnd is { Epochs: null } sliding ? Math.Max(1, (double)sliding.Length / sliding.Hop) : 1;
        return new CohortRule(study.Positive, calibration.Sharpness, (int)Math.Round(study.Recipe.MinTrials * overlap), 0, 0, 0);
    }
}
