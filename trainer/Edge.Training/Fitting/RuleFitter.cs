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
            Trial[] trials = [.. fold.Test.Select(i => context.Set.Trials[i])];
            float[][] scores = Smoothing.Apply(trials, [.. fold.Test.Select(i => heldOut[i]!)], study.Smoothing, study.HopSeconds);
            for (int i = 0; i < scores.Length; i++)
            {
                smoothed[fold.Test[i]] = scores[i];
            }
        }

        float sharpness = context.Calibrate(smoothed).Sharpness;
        double threshold = study.Recipe.Threshold ?? Threshold(study, context, smoothed, sharpness);
        CohortRule? cohort = context.Set.IsCohort && context.Classes == 2 ? Cohort(study, context, heldOut) : null;
        return new DecisionRule(context.Set.Classes, sharpness, (float)threshold, study.Smoothing, cohort);
    }

    private static double Threshold(Study study, FitContext context, float[]?[] scores, float sharpness)
    {
        int[] scored = [.. context.Rows.Where(i => scores[i] is not null)];
        var curve = new RejectionCurve([.. scored.Select(i => scores[i]!)], context.Labels(scored), sharpness);
        return study.Recipe.MaxError is { } maxError
            ? curve.ThresholdForError(maxError, context.Set.FrontEnd.Overlap() + study.Smoothing - 1)
            : curve.DefaultThreshold(context.Classes);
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
        int minTrials = (int)Math.Round(study.Recipe.MinTrials * context.Set.FrontEnd.Overlap());
        return new CohortRule(study.Positive, calibration.Sharpness, minTrials, 0, 0, 0);
    }
}
