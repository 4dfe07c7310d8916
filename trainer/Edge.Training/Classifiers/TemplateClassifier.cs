using System.ComponentModel.DataAnnotations;
using System.Numerics.Tensors;
using Edge.Core.Numerics;
using Edge.Core.Scoring;
using Edge.Core.Signal;
using Edge.Core.Stages;
using Edge.Core.Windows;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Classifiers;

/// <summary>
/// For flicker trials that start at a known phase: fits <see cref="FlickerTemplates"/>, and calibrates them on the inner folds. Like
/// TDCA (Liu et al. 2021) it filters delayed copies of the electrodes, but to whiten the noise, which makes its scores likelihoods.
/// </summary>
[Named("templates")]
internal sealed class TemplateClassifier : Classifier
{
    // Before this, little but the onset's own response has reached the cortex.
    private const double FirstLookSeconds = 0.35;

    // What real recordings give, for when nothing can be held out. Noise that was exactly white would have a gain of 1.
    private const float UsualSize = 0.85f, UsualGain = 0.6f, MinSize = 0.1f;

    // Gains are tried in steps of 8 % down to 0.005. Most lie within a factor of two of the usual one.
    private const int GainSteps = 64;
    private const double GainStep = 0.92, GainSpread = 0.7;

    // In nats. Templates also know rest and stop early, so they stay unless they are clearly beaten.
    private const double MinGain = 0.1;

    /// <summary>How far back the noise is predicted from, in seconds.</summary>
    [Range(0.0, 0.5)]
    public double Memory { get; init; } = 0.096;

    /// <summary>Seconds between the moments at which a trial may stop.</summary>
    [Range(0.02, 10)]
    public double Look { get; init; } = 0.1;

    /// <summary>Takes over if it does better, as it does when markers are too unsteady for the response to keep its phase.</summary>
    public Member? Unlocked { get; init; }

    public override Fitted Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        if (context.Set.FrontEnd.Epochs is null)
        {
            throw new CannotLearnException("templates need an event at the start of each trial");
        }

        Fitted locked = FitTemplates(flow, context);
        if (Unlocked is null || context.Folds.Length == 0 || FlickerNames.Frequencies(context.Set.Classes).Length == 0)
        {
            return locked;
        }

        Fitted other = Unlocked.Fit(flow, context, []);
        Calibration calibration = context.Calibrate(other.HeldOut);
        if (calibration.Loss + MinGain >= context.Calibrate(locked.HeldOut).Loss)
        {
            return locked;
        }

        context.Findings.Add(new LeftOut(
            "templates",
            "the response does not keep its phase, so the model cannot stop early, and knows rest only if that is a class"));
        return AlwaysLooking(other, calibration.Sharpness, context.Classes);
    }

    /// <summary>Scores that say nothing about rest, as log odds that leave it no chance.</summary>
    private static Fitted AlwaysLooking(Fitted fitted, float sharpness, int classes)
    {
        const double Certain = 20;
        Linear odds = Linear.Of(fitted.Stage.Output, classes, (j, k) => sharpness * ((j == k ? 1 : 0) - (1.0 / classes)), _ => Certain);
        HeldOutScores heldOut = Array.ConvertAll(fitted.HeldOut, scores => scores is null ? null : Table.Apply(odds, scores));
        return new Fitted(new Chain(fitted.Stage.Input, fitted.Stage, odds), heldOut) { Trials = new TrialScores(default, []) };
    }

    /// <summary>How large held-out responses are, as a share of their templates.</summary>
    private static float Size(Templates[] folds, Flow flow, FitContext context)
    {
        double found = 0, expected = 0;
        foreach ((int f, Templates fold) in folds.Index())
        {
            foreach (int i in context.Folds[f].Test)
            {
                float[] white = Table.Apply(fold.Filter, flow.ByFold[f][i].Span), own = fold.Own[context.Set.Trials[i].Class];
                float weight = TemplateLearner.Weight(white);
                found += weight * (TensorPrimitives.Dot(white, own) - TensorPrimitives.Dot(fold.Shared, own));
                expected += weight * TensorPrimitives.SumOfSquares(own);
            }
        }

        return expected > 0 ? (float)Math.Clamp(found / expected, MinSize, 1) : UsualSize;
    }

    /// <summary>
    /// The gain that makes the held-out trials most likely, over all their looks. Where none of them is wrong, only the prior is left, and
    /// it keeps a strong response from being doubted.
    /// </summary>
    private static float Gain(HeldOutScores[] byLook, FitContext context)
    {
        int[] scored = [.. context.Rows.Where(i => byLook[0][i] is not null)];
        float[] copy = new float[context.Classes];
        return (float)Enumerable.Range(0, GainSteps).Select(step => Math.Pow(GainStep, step)).MinBy(gain =>
            byLook.Average(look => scored.Sum(i => Loss(look[i]!, gain, i))) + (Math.Pow(Math.Log(gain / UsualGain) / GainSpread, 2) / 2));

        double Loss(float[] scores, double gain, int i)
        {
            scores.CopyTo(copy, 0);
            return Softmax.Loss(copy, (float)gain, context.Set.Trials[i].Class);
        }
    }

    /// <summary>The held-out scores of trials whose last rows have not come yet.</summary>
    private static HeldOutScores HeldOut(Stage[] folds, int missingRows, Flow flow, FitContext context)
    {
        HeldOutScores scores = new float[context.Set.Trials.Length][];
        float[] window = new float[flow.Shape.Length];
        foreach ((int f, Stage fold) in folds.Index())
        {
            foreach (int i in context.Folds[f].Test)
            {
                flow.ByFold[f][i].Span[..^(missingRows * flow.Shape.Columns)].CopyTo(window);
                scores[i] = Table.Apply(fold, window);
            }
        }

        return scores;
    }

    private Fitted FitTemplates(Flow flow, FitContext context)
    {
        var learner = new TemplateLearner(flow, context, Memory);
        Templates[] folds = [.. context.Folds.Select((fold, f) => Learn(flow.ByFold[f], fold.Train))];
        float size = Size(folds, flow, context);
        double rate = flow.Layout.Rate, seconds = flow.Shape.Rows / rate;
        int lookRows = learner.Step * (int)Math.Ceiling(Math.Max(Look, seconds / (FlickerTemplates.MaxLooks - 1)) * rate / learner.Step);
        double spare = seconds + Math.Min(0, flow.Layout.Start) - FirstLookSeconds;

        // Only the device's own windows can end early: a step before this one would not pass their zeros on.
        var looks = new EarlyLooks(flow.Steps.Length == 0 ? Math.Max(0, (int)(spare * rate / lookRows)) : 0, lookRows);
        float gain = Gain(Trajectories(gain: 1), context);
        HeldOutScores[] scores = Trajectories(gain);
        return new Fitted(StageOf(Learn(flow.Table, context.Rows), gain), scores[^1]) { Trials = new TrialScores(looks, scores[..^1]) };

        Templates Learn(Table table, int[] rows)
        {
            context.Work.StopIfCancelled();
            return learner.Learn(table.Rows(rows), context.Labels(rows));
        }

        Stage StageOf(Templates templates, float gain)
        {
            Shape shape = templates.Filter.Output;
            float[] own = [.. templates.Own.SelectMany(one => one).Select(value => size * value)];
            var set = TemplateSet.Of(learner.Radians, templates.Shared, shape.Columns, own);
            int apart = lookRows / learner.Step, count = Math.Min(looks.Count + 1, FlickerTemplates.LooksIn(shape, apart));
            return new Chain(flow.Shape, templates.Filter, new FlickerTemplates(shape, set, gain, count, apart));
        }

        HeldOutScores[] Trajectories(float gain)
        {
            Stage[] stages = Array.ConvertAll(folds, fold => StageOf(fold, gain));
            return [.. Enumerable.Range(0, looks.Count + 1).Reverse().Select(left => HeldOut(stages, left * lookRows, flow, context))];
        }
    }
}
