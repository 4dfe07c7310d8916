using Edge.Core;
using Edge.Core.Models;
using Edge.Core.Scoring;
using Edge.Core.Stages;
using Edge.Core.Windows;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>
/// Spare electrodes: the recipe is fitted again without each electrode that may be lost. Guessing a lost signal from the others would
/// be smaller, but leaves covariances singular and costs far more accuracy.
/// </summary>
internal static class FallbackFitter
{
    private const string Flag = "--spare-electrodes";
    private const double MaxRescale = 10;

    public static void Check(FrontEnd frontEnd, int channels, int spares)
    {
        if (spares > 0 && spares >= channels)
        {
            throw new InputException(Flag, $"would leave none of the {channels} electrodes", $"Give at most {channels - 1}.");
        }

        if (Fallback.CountFor(channels, spares) > Fallback.MaxCount)
        {
            throw new InputException(
                Flag,
                $"{spares} of {channels} electrodes can be lost in more ways than the limit of {Fallback.MaxCount}, and each needs a fit",
                "Spare fewer, or use fewer --channels.");
        }

        if (spares > 0 && frontEnd.Epochs is { Average: > 1 })
        {
            throw new InputException(Flag, "cannot be used with --average, whose epochs must share their electrodes", "Leave one out.");
        }
    }

    /// <param name="context">What the main pipeline was fitted to.</param>
    /// <param name="main">That pipeline.</param>
    /// <param name="spares">How many electrodes may be lost.</param>
    /// <param name="fit">Fits the recipe.</param>
    public static Fallback[] Fit(FitContext context, Fitted main, int spares, Func<FitContext, Fitted> fit)
    {
        FrontEnd frontEnd = context.Set.FrontEnd;
        int[] all = [.. Enumerable.Range(0, frontEnd.Channels.Length)];
        int[][] losses = [.. Enumerable.Range(1, spares).SelectMany(count => Combinations(all, count))];
        return context.Work.Map(losses, lost =>
        {
            int[] kept = [.. all.Except(lost)];
            Fitted fitted = fit(context.WithChannels(kept) with { Findings = [] });

            // One rule serves all pipelines, so equal scores must mean equal confidence.
            double ratio = (double)context.Calibrate(fitted.HeldOut).Sharpness / context.Calibrate(main.HeldOut).Sharpness;
            double scale = Math.Clamp(ratio, 1 / MaxRescale, MaxRescale);
            Linear rescale = Linear.Of(fitted.Stage.Output, context.Classes, (j, k) => j == k ? scale : 0);
            var pipeline = new Chain(frontEnd.Window, TrialSet.Selection(frontEnd, kept), fitted.Stage, rescale);
            return new Fallback(lost, LinearMerger.Simplify(pipeline));
        });
    }

    private static IEnumerable<int[]> Combinations(int[] items, int count) => count == 0
        ? [[]]
        : items.SelectMany((item, i) => Combinations(items[(i + 1)..], count - 1).Select(rest => (int[])[item, .. rest]));
}
