using Edge.Core.Numerics;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Fitting;

/// <summary>A pipeline, and the training trials with just its electrodes.</summary>
internal sealed record ChannelSubset(FitContext Context, Fitted Fitted);

/// <summary>
/// Recursive elimination of electrodes (Guyon et al. 2002; Lal et al. 2004): fit, drop what the fit needs least, and fit again.
/// </summary>
internal static class ChannelElimination
{
    // Above this many, a quarter go at a time.
    private const int OneByOne = 8;
    private const int SampleWindows = 160;

    /// <summary>A fit for all the electrodes, and then for fewer and fewer, down to <paramref name="count"/>.</summary>
    public static IEnumerable<ChannelSubset> Path(FitContext context, int count, Func<FitContext, Fitted> fit)
    {
        int[] kept = [.. Enumerable.Range(0, context.Set.FrontEnd.Channels.Length)];
        while (true)
        {
            FitContext fewer = context.WithChannels(kept) with { Findings = [.. context.Findings] };
            var subset = new ChannelSubset(fewer, fit(fewer));
            yield return subset;
            if (kept.Length <= count)
            {
                yield break;
            }

            double[] losses = LossesWithout(subset);
            int next = Math.Max(count, kept.Length > OneByOne ? Math.Max(OneByOne, kept.Length * 3 / 4) : kept.Length - 1);
            kept = [.. kept.Zip(losses).OrderByDescending(pair => pair.Second).Take(next).Select(pair => pair.First).Order()];
        }
    }

    /// <summary>For each electrode, the loss on training windows when its samples come from a window of another class.</summary>
    private static double[] LossesWithout(ChannelSubset subset)
    {
        (FitContext context, Fitted fitted) = subset;
        int channels = context.Set.FrontEnd.Channels.Length;
        int perClass = Math.Max(1, SampleWindows / context.Classes);
        int[][] byClass = [.. context.ByClass(context.Rows).Select(members => members.Evenly(perClass))];
        float sharpness = context.Calibrate(fitted.HeldOut).Sharpness;
        return context.Work.Map([.. Enumerable.Range(0, channels)], channel =>
            byClass.Index().Sum(same => same.Item.Index().Average(member => Loss(channel, same.Index, member.Index))));

        double Loss(int channel, int label, int position)
        {
            int[] donors = byClass[(label + 1 + (position % (byClass.Length - 1))) % byClass.Length];
            ReadOnlySpan<float> own = context.Set.Windows[byClass[label][position]].Span;
            ReadOnlySpan<float> donor = context.Set.Windows[donors[position % donors.Length]].Span;
            float[] swapped = Table.WithChannelFrom(own, donor, channel, channels);
            return Softmax.Loss(Table.Apply(fitted.Stage, swapped), sharpness, label);
        }
    }
}
