using Edge.Core.Signal;
using Edge.Core.Windows;
using Edge.Training.Pipelines;
using Edge.Training.Steps;

namespace Edge.Training.Recipes;

/// <summary>Gives a recipe its own bands from a filter bank that it shares: each is the sum of those whose middle lies within it.</summary>
/// <param name="wanted">Pairs of low and high edge.</param>
internal sealed class RecipeBandsStep(double[][] wanted) : Step
{
    public override Flow Fit(Flow flow, FitContext context)
    {
        FrontEnd frontEnd = context.Set.FrontEnd;
        Band[] bank = frontEnd.Recentre is { FirstBand: > 0 } added ? frontEnd.Bands[..added.FirstBand] : frontEnd.Bands;
        if (flow.Layout.Kind != DataKind.Signal || flow.Shape != frontEnd.Window)
        {
            throw new CannotLearnException("a choice among \"recipes\" needs the whole signal, with no step before it");
        }

        int[][] mixes = [.. wanted.Select(edges => Within(bank, edges[0], edges[1])).Where(mix => mix.Length > 0)];
        if (mixes.Length == 0)
        {
            throw new CannotLearnException("the signal has none of its bands");
        }

        bool areNeighbours = mixes.Index().All(mix => mix.Item is [int band] && band == mixes[0][0] + mix.Index);
        Step step = areNeighbours ? new BandStep { From = mixes[0][0], To = mixes[^1][0] } : new MixBandsStep { Mixes = mixes };
        return step.Fit(flow, context);
    }

    /// <summary>Counted from 1.</summary>
    private static int[] Within(Band[] bank, double low, double high) =>
    [
        .. from band in bank.Index()
           let middle = (band.Item.Low + band.Item.High) / 2
           where middle >= low && middle <= high
           select band.Index + 1,
    ];
}
