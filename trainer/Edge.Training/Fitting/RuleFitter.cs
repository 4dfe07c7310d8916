using Edge.Core.Models;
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
        HeldOutScores heldOut = fitted.HeldOut;
        HeldOutScores smoothed = Smoothed(study, context, heldOut);
        int[] sample = context.Rows.Evenly(MaxTrainingScores);
        float[][] own = [.. sample.Select(i => Table.Apply(fitted.Stage, context.Set.Windows[i].Span))];
        var training = new ScoredTrials(own, context.Labels(sample));

        // With nothing held out there is nothing to calibrate on, and the scores are only brought to unit scale.
        float sharpness = context.Folds.Length > 0
            ? context.Calibrate(smoothed).Sharpness
            : (float)(1 / new Calibration(training.Scores, training.Labels).ScoreScale);
        double threshold = study.Recipe.Threshold ?? Threshold(study, context, training, smoothed, sharpness);
        CohortRule? cohort = context.Set.IsCohort && context.Classes == 2 ? Cohort(study, context, heldOut) : null;
        return new DecisionRule(context.Set.Classes, sharpness, (float)threshold, study.Smoothing, cohort);
    }

    /// <summary>The held-out scores as the device would average them.</summary>
    public static HeldOutScores Smoothed(Study study, FitContext context, HeldOutScores heldOut)
    {
        HeldOutScores smoothed = new float[heldOut.Length][];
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

    private static double Threshold(Study study, FitContext context, ScoredTrials training, HeldOutScores scores, float sharpness)
    {
        int[] scored = [.. context.Rows.Where(i => scores[i] is not null)];
        var curve = new RejectionCurve([.. scored.Select(i => scores[i]!)], context.Labels(scored), sharpness);
        if (study.Recipe.MaxError is { } maxError)
        {
            return curve.ThresholdForError(maxError, context.Set.FrontEnd.Overlap() + study.Smoothing - 1);
        }

        if (scored.Length == 0)
        {
            return 1.0 / context.Classes;
        }

        // A fit to all the trials can give smaller scores than the inner folds' fits did, and would then be refused too often.
        var ownCurve = new RejectionCurve(training.Scores, training.Labels, sharpness);
        return Math.Min(curve.DefaultThreshold(context.BadSignalShare), ownCurve.DefaultThreshold(context.BadSignalShare));
    }

    /// <summary>
    /// The slope is calibrated on held-out people's mean scores. Sensitivity and specificity come later, from the outer folds.
    /// </summary>
    private static CohortRule Cohort(Study study, FitContext context, HeldOutScores heldOut)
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
            Condition = ChosenCondition.Blocks(study),
            Profile = ProfileFitter.Fit(context.Set, context.Rows),
        };
    }

    private sealed record ScoredTrials(float[][] Scores, int[] Labels);
}
