using Edge.Core;
using Edge.Core.Decisions;
using Edge.Core.Memory;
using Edge.Core.Models;
using Edge.Core.Numerics;
using Edge.Core.Windows;
using Edge.Training.Pipelines;
using Edge.Training.Windows;
using MathNet.Numerics.Statistics;

namespace Edge.Training.Fitting;

/// <summary>
/// Sets the evidence that a command needs, by playing the inner folds' idle decisions through the device's gate as one stream. A short
/// calibration holds too few false commands to count, so the evidence is first set where it gives m of them, and then raised by
///     ln((m + 1) / allowed),
/// since a cumulative sum of log odds passes a level e times less often for each unit that it is higher (Lorden 1971).
/// </summary>
internal static class CommandFitter
{
    private const int MinCounted = 2;
    private const float MinEvidence = 1, MaxEvidence = 200, Step = 1.04f;

    public static Model AddRule(Model model, CommandOptions options, FitContext context, HeldOutScores smoothed)
    {
        int idle = options.IdleAmong(context.Set.Classes);
        int[] rows = [.. context.Rows.Where(i => smoothed[i] is not null && context.Set.Trials[i].Class == idle)];
        if (rows.Length == 0 && options.KnowsRest)
        {
            // There is no rest to count in, so the evidence is what calibrated log odds need.
            int targets = context.Classes - (idle < 0 ? 0 : 1);
            CommandRule estimated = FlickerDetector.Rule(model.FrontEnd, model.Rule.Smoothing, targets, idle, options);
            return model.With(rule: model.Rule with { Commands = estimated });
        }

        if (rows.Length == 0)
        {
            throw new InputException(
                context.Set.Source, "has too little data to set a rate of false commands on", "Record more of every class.");
        }

        float[][] stream = [.. rows.Select(i => Probabilities(smoothed[i]!, model.Rule.Sharpness))];
        int overlap = Overlap(model.FrontEnd, model.Rule.Smoothing);
        CommandRule rule = options.Rule(model.FrontEnd, idle, MinEvidence, overlap);
        double allowed = options.FalsePerMinute * rows.Length * SecondsPerDecision(context.Set, context.Rows) / 60;
        int counted = Math.Max(MinCounted, (int)allowed);
        while (rule.Evidence < MaxEvidence && FalseCommands(rule, context.Set.Classes, stream) > counted)
        {
            rule = options.Rule(model.FrontEnd, idle, rule.Evidence * Step, overlap);
        }

        rule = options.Rule(model.FrontEnd, idle, rule.Evidence + (float)Math.Log((counted + 1) / allowed), overlap);
        FrontEnd frontEnd = model.FrontEnd;
        Epochs? epochs = frontEnd.Epochs is { } own ? own with { Triggers = [.. own.Triggers, .. options.Items] } : null;
        return model.With(frontEnd with { Epochs = epochs }, rule: model.Rule with { Commands = rule });
    }

    /// <inheritdoc cref="CommandRule.Overlap"/>
    public static int Overlap(FrontEnd frontEnd, int smoothing) => (int)Math.Round(frontEnd.Overlap()) + smoothing - 1;

    /// <summary>The hop, or the usual time from one stimulus to the next.</summary>
    public static double SecondsPerDecision(TrialSet set, int[] rows)
    {
        if (set.FrontEnd.Epochs is null)
        {
            return set.FrontEnd.Hop / set.FrontEnd.Rate;
        }

        Trial[] trials = [.. rows.Select(i => set.Trials[i])];
        double[] spacings =
        [
            .. trials.Zip(trials.Skip(1))
                .Where(pair => pair.First.Recording == pair.Second.Recording && pair.Second.Time > pair.First.Time)
                .Select(pair => pair.Second.Time - pair.First.Time),
        ];
        return spacings.Length == 0 ? set.FrontEnd.Length / set.FrontEnd.Rate : spacings.Median();
    }

    /// <summary>The commands that a stream of idle decisions gives. Items flash in turn.</summary>
    public static int FalseCommands(CommandRule rule, string[] classes, IEnumerable<float[]> stream)
    {
        var gate = new CommandGate(rule, classes, new MemoryPlan());
        return stream.Index().Count(one => gate.Add(one.Item, Flashed(one.Index)) is not null);

        string? Flashed(int index) => rule.Items.Length == 0 ? null : rule.Items[index % rule.Items.Length];
    }

    private static float[] Probabilities(float[] scores, float sharpness)
    {
        float[] probabilities = [.. scores];
        Softmax.Apply(probabilities, sharpness);
        return probabilities;
    }
}
