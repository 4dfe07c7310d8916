using Edge.Core;
using Edge.Core.Models;
using Edge.Core.Scoring;
using Edge.Core.Signal;
using Edge.Core.Stages;
using Edge.Core.Windows;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>A model from frequencies and electrodes alone: the <see cref="FlickerDetector"/>, with rest as its last class.</summary>
internal static class UntrainedFlickerModel
{
    public const string Rest = "rest";

    public static Model Make(Recipe recipe, StudyOptions options)
    {
        (double[] frequencies, string[] channels) = Check(options);
        recipe = options.Overrule(recipe);
        SignalSettings signal = FlickerDesign.ForTargets(recipe.Signal with { Bands = recipe.Signal.Bands[..1] }, frequencies);
        if (FlickerDesign.Notched(signal, frequencies) is { } notched)
        {
            throw new InputException("--flicker", notched, "Set --mains, or use another frequency.");
        }

        FrontEnd frontEnd = FrontEndDesign.Sliding(signal, recipe.Source, channels);
        string[] classes = [.. options.FlickerClasses ?? frequencies.Select(FlickerNames.Of), Rest];
        CommandOptions commands = options.Commands ?? CommandOptions.Usual;
        commands.Check(frontEnd, classes, isCohort: false);
        int smoothing = Math.Clamp((int)Math.Round(recipe.Smooth * frontEnd.Rate / frontEnd.Hop), 1, DecisionRule.MaxSmoothing);
        var rule = new DecisionRule(classes, 1, (float)(recipe.Threshold ?? RejectionCurve.UsualThreshold(classes.Length)), smoothing)
        {
            Commands = FlickerDetector.Rule(frontEnd, smoothing, frequencies.Length, idle: frequencies.Length, commands),
        };
        Chain detector = FlickerDetector.Of(frontEnd, frequencies);
        var pipeline = new Chain(frontEnd.Window, detector, Linear.Of(detector.Output, classes.Length, (j, k) => j == k ? 1 : 0));
        var model = new Model(frontEnd, LinearMerger.Simplify(pipeline), rule, new Provenance(recipe.Name));
        return ModelFitter.AsShipped(BudgetFitter.Fit(model, options.Budget, [], []), recipe.Source);
    }

    private static (double[] Frequencies, string[] Channels) Check(StudyOptions options)
    {
        const int MaxFrequencies = 24;
        if (options is not { Flicker: { } frequencies, Channels: { Length: > 0 } channels })
        {
            throw new InputException(
                "train", "has no DATASET", "Give one; or, for a flicker model without recordings, give --flicker and --channels.");
        }

        OptionRules.CheckWithoutData(options);
        return frequencies.Length <= MaxFrequencies ? (frequencies, channels) : throw new InputException(
            "--flicker", $"has {frequencies.Length} frequencies", $"Give at most {MaxFrequencies} for a model without recordings.");
    }
}
