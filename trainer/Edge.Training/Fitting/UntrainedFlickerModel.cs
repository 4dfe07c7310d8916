using Edge.Core;
using Edge.Core.Features;
using Edge.Core.Models;
using Edge.Core.Scoring;
using Edge.Core.Signal;
using Edge.Core.Stages;
using Edge.Core.Windows;
using Edge.Training.Recipes;
using Edge.Training.Steps;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>
/// A flicker model from frequencies and electrodes alone. Each frequency is held against the spectrum beside it, so no level has to be
/// learnt. With ρ the canonical correlation, H harmonics, C electrodes and T seconds,
///     z = Σ_h (ln ρ(hf) − mean of ln ρ(hf ± 2/T, hf ± 4/T)) / (σ √H),     σ = 0.65 / √C
/// is close to a standard normal without flicker. For a response that moves it by d, the log odds against rest are d (z − d / 2).
/// </summary>
internal static class UntrainedFlickerModel
{
    public const string Rest = "rest";

    private const int Harmonics = 2;
    private const double NoiseScale = 0.65, Response = 3, DefaultFalsePerMinute = 1, Overshoot = 4;
    private static readonly int[] BesideBins = [-4, -2, 2, 4];

    public static Model Make(Recipe recipe, StudyOptions options)
    {
        (double[] frequencies, string[] channels) = Check(options);
        recipe = options.Overrule(recipe);
        SignalSettings signal = recipe.Signal with { Bands = recipe.Signal.Bands[..1] };
        FrontEnd frontEnd = FrontEndDesign.Sliding(signal, recipe.Source, channels);
        string[] classes = [.. frequencies.Select(FlickerNames.Of), Rest];
        int smoothing = Math.Clamp((int)Math.Round(recipe.Smooth * frontEnd.Rate / frontEnd.Hop), 1, DecisionRule.MaxSmoothing);
        int overlap = (int)Math.Round(frontEnd.Overlap()) + smoothing - 1;

        // A sum of true log odds passes a level h at most once in e^h independent decisions (Lorden 1971). On resting EEG
        // it does so about four times less often than that, since it overshoots the level.
        double falsePerMinute = options.Commands?.FalsePerMinute ?? DefaultFalsePerMinute;
        double chancesPerMinute = frequencies.Length * 60 * frontEnd.Rate / (overlap * frontEnd.Hop);
        float evidence = (float)Math.Max(1, Math.Log(chancesPerMinute / Overshoot / falsePerMinute));
        var rule = new DecisionRule(classes, (float)Response, (float)(recipe.Threshold ?? 0.2 + (0.8 / classes.Length)), smoothing)
        {
            Commands = new CommandRule(frequencies.Length, evidence, overlap, [], (float)falsePerMinute),
        };
        options.Commands?.Check(frontEnd, classes, isCohort: false);
        var model = new Model(frontEnd, Pipeline(frontEnd, frequencies), rule, new Provenance(recipe.Name));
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

        if (options.SpareElectrodes > 0 || options.BestChannels is not null || options.Recentre is not null || options.MaxError is not null
            || options.Subject is not null || options.Events is not null || options.Commands?.Idle is not (null or Rest))
        {
            throw new InputException(
                "train",
                "has no DATASET, which --subject, --events, --idle, --max-error, --recentre, --best-channels and --spare-electrodes need",
                "Give one, or leave those out.");
        }

        return frequencies.Length <= MaxFrequencies ? (frequencies, channels) : throw new InputException(
            "--flicker", $"has {frequencies.Length} frequencies", $"Give at most {MaxFrequencies} for a model without recordings.");
    }

    private static Chain Pipeline(FrontEnd frontEnd, double[] frequencies)
    {
        double bin = frontEnd.Rate / frontEnd.Length;
        List<(double Hertz, int Class, double Weight)> terms = [];
        foreach ((int k, double hertz) in frequencies.Index())
        {
            double[] lines = FlickerLines.Harmonics([hertz], Harmonics, frontEnd.Rate);
            double weight = Math.Sqrt((double)frontEnd.Channels.Length / lines.Length) / NoiseScale;
            foreach (double line in lines)
            {
                double[] beside = [.. BesideBins.Select(bins => line + (bins * bin)).Where(one => one > 0 && one < frontEnd.Rate / 2)];
                terms.Add((line, k, weight));
                terms.AddRange(beside.Select(one => (one, k, -weight / beside.Length)));
            }
        }

        double[] radians = [.. terms.Select(term => Math.Tau * term.Hertz / frontEnd.Rate)];
        var correlations = new FlickerCorrelation(frontEnd.Window, radians, FlickerLines.DefaultRidge, logarithm: true);
        Linear scores = Linear.Of(
            correlations.Output,
            frequencies.Length + 1,
            (j, k) => terms[j].Class == k ? terms[j].Weight : 0,
            k => k == frequencies.Length ? Response / 2 : 0);
        return new Chain(frontEnd.Window, correlations, scores);
    }
}
