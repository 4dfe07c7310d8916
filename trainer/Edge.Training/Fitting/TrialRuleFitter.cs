using Edge.Core;
using Edge.Core.Models;
using Edge.Core.Numerics;
using Edge.Core.Windows;
using Edge.Training.Pipelines;

namespace Edge.Training.Fitting;

/// <summary>Sets when a trial ends and whether it gives a key, for a pipeline whose scores are calibrated log odds.</summary>
internal static class TrialRuleFitter
{
    // Stopping early gives up evidence that was to come, so it may use only this share of the errors that are allowed.
    private const double EarlyShare = 0.5;

    // Standard errors of margin. The inner folds' models had fewer trials than the one that is shipped, which is a margin too.
    private const double Margin = 0.5;

    public static Model AddRule(Model model, Study study, FitContext context, Fitted fitted)
    {
        double? maxError = study.Recipe.MaxError;
        Epochs epochs = model.FrontEnd.Epochs!;
        TrialScores scores = maxError is not null && epochs.Average == 1 ? fitted.Trials! : new TrialScores(default, []);
        var trials = new TrialRule(study.Commands?.IdleAmong(model.Rule.Classes) ?? IdleNames.IndexAmong(model.Rule.Classes), 1);
        double threshold = study.Recipe.Threshold ?? RejectionCurve.UsualThreshold(context.Classes);
        if (maxError is { } allowed)
        {
            trials = trials with { EarlyThreshold = (float)(1 - (EarlyShare * Math.Min(allowed, 1 - threshold))) };
            threshold = Threshold(allowed, trials.EarlyThreshold, [.. scores.Early, fitted.HeldOut], context);
        }

        return model.With(
            model.FrontEnd with { Epochs = epochs with { Early = scores.Looks } },
            rule: model.Rule with { Sharpness = 1, Threshold = (float)threshold, Trials = trials });
    }

    /// <summary>Refuses the options of gathered commands. A rate that 1.1 took, for data with an idle class, only gets a note.</summary>
    public static string Unused(CommandOptions asked, string[] classes)
    {
        const string Why = "does nothing here, since each trial gives at most one command", Fix = "--max-error sets how sure that is.";
        return asked.Repeats || (asked with { KnowsRest = true }).IdleAmong(classes) < 0
            ? throw new InputException(asked.Repeats ? "--repeat" : "--false-per-minute", Why, $"Leave it out. {Fix}")
            : $"--false-per-minute {Why}. {Fix}";
    }

    /// <summary>
    /// Few trials cannot prove a low error. But calibrated answers at a probability of 1 − maxError keep to it by themselves, so the
    /// threshold goes higher than that only if the held-out answers belie it.
    /// </summary>
    private static double Threshold(double maxError, float early, HeldOutScores[] byLook, FitContext context)
    {
        (float[] Probabilities, int Label)[] answers =
        [
            .. from i in context.Rows
               where byLook[^1][i] is not null
               let probabilities = Outcome(byLook.Select(look => look[i]!), early)
               where probabilities is not null
               select (probabilities, context.Set.Trials[i].Class),
        ];
        var curve = new RejectionCurve(
            [.. answers.Select(one => Array.ConvertAll(one.Probabilities, MathF.Log))], [.. answers.Select(one => one.Label)], 1);
        double proven = curve.ThresholdForError(maxError, 1, Margin);
        double unrefuted = answers.Length == 0 ? 0 : curve.ThresholdForError(maxError, 1, -Margin);
        return Math.Max(RejectionCurve.UsualThreshold(context.Classes), Math.Min(proven, Math.Max(1 - maxError, unrefuted)));
    }

    /// <summary>The probabilities that a trial ends with; null if it was more likely no look.</summary>
    private static float[]? Outcome(IEnumerable<float[]> looks, float early)
    {
        float[]? outcome = null;
        foreach (float[] scores in looks.TakeWhile(_ => !(outcome?.Max() >= early)))
        {
            float[] probabilities = [.. scores];
            outcome = TrialRule.AllowForRest(probabilities, Softmax.Apply(probabilities, 1)) ? probabilities : null;
        }

        return outcome;
    }
}
