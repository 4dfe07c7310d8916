using Edge.Core.Models;
using Edge.Core.Stages;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>Fits what turns scores into an answer, on the inner folds' held-out scores.</summary>
internal static class RuleFitter
{
    private const int MaxTrainingScores = 200;

    /// <param name="study">The settings.</param>
    /// <param name="context">The training trials.</param>
    /// <param name="fitted">The whole pipeline, from a window to scores.</param>
    public static DecisionRule Fit(Study study, FitContext context, Fitted fitted)
    {
        float[]?[] heldOut = fitted.HeldOut;
        float[]?[] smoothed = Smoothed(study, context, heldOut);
        float sharpness = context.Calibrate(smoothed).Sharpness;
        double threshold = study.Recipe.Threshold ?? Threshold(study, context, fitted.Stage, smoothed, sharpness);
        CohortRule? cohort = context.Set.IsCohort && context.Classes == 2 ? Cohort(study, context, heldOut) : null;
        return new DecisionRule(context.Set.Classes, sharpness, (float)threshold, study.Smoothing, cohort);
    }

    /// <summary>The held-out scores as the device would average them.</summary>
    public static float[]?[] Smoothed(Study study, FitContext context, float[]?[] heldOut)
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

        return smoothed;
    }

    private static double Threshold(Study study, FitContext context, Stage pipeline, float[]?[] scores, float sharpness)
    {
        int[] scored = [.. context.Rows.Where(i => scores[i] is not null)];
        var curve = new RejectionCurve([.. scored.Select(i => scores[i]!)], context.Labels(scored), sharpness);
        if (study.Recipe.MaxError is { } maxError)
        {
            return curve.ThresholdForError(maxError, context.Set.FrontEnd.Overlap() + study.Smoothing - 1);
        }

        // A fit to all the trials can give smaller scores than the inner folds' fits did, and would then be refused too often.
        int[] sample = context.Rows.Evenly(MaxTrainingScores);
        float[][] own = [.. sample.Select(i => Table.Apply(pipeline, context.Set.Windows[i].Span))];
        var ownCurve = new RejectionCurve(own, context.Labels(sample), sharpness);
        return Math.Min(curve.DefaultThreshold(context.Classes), ownCurve.DefaultThreshold(context.Classes));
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
        return new CohortRule(study.Positive, calibration.Sharpness, minTrials, 0, 0, 0)
        {
            Profile = ProfileFitter.Fit(context.Set, context.Rows),
        };
    }
}
