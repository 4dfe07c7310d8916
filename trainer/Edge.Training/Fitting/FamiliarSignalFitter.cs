using Edge.Core.Quality;
using Edge.Core.Windows;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using MathNet.Numerics.Statistics;

namespace Edge.Training.Fitting;

/// <summary>
/// Fits a <see cref="FamiliarSignal"/>. Each limit lies a margin beyond nearly all the training windows of every class. One sitting cannot
/// show how the next will differ, so the margins are fixed: a little over what the public sets differ by between days and people.
/// </summary>
internal static class FamiliarSignalFitter
{
    private const int MaxWindows = 800, MinWindows = 8;
    private const double Tail = 0.02;

    // Natural logarithms. A margin of 0.9 lets the size change by a factor of 2.5.
    private const double SizeMargin = 0.9, SlowMargin = 1, FastMargin = 0.8, SurpriseMargin = 0.6, ClosenessMargin = 1;

    // A swap's gain is near 0 for one person. The more the training people differ, the further a new one may differ from them all.
    private const double SwapMargin = 0.05, SwapGrowth = 2;

    // Noise has a coupling of 0, so the limit lies about halfway from there to the training windows.
    private const double CouplingShare = 0.55, MinUsefulCoupling = 0.2;

    /// <summary>Null if the recipe turns it off, or if there are too few windows to go by.</summary>
    public static FamiliarSignal? Fit(FitContext context)
    {
        FrontEnd frontEnd = context.Set.FrontEnd;
        int channels = frontEnd.Channels.Length;
        float[][][] classes =
        [
            .. context.ByClass([.. context.Rows.Where(i => context.Set.Trials[i].Signature.Length > 0)])
                .Where(rows => rows.Length > 0)
                .Select(rows => rows.Evenly(MaxWindows / context.Classes).Select(i => context.Set.Trials[i].Signature).ToArray()),
        ];
        ReadOnlyMemory<float>[] pairs = [.. classes.SelectMany(own => own).Select(one => one.AsMemory(Signature.Bands * channels))];
        if (pairs.Length < MinWindows)
        {
            return null;
        }

        var correlations = new UsualCorrelations(channels, Array.ConvertAll(Matrices.Mean(pairs), mean => Math.Clamp(mean, -1, 1)));
        float[] scratch = new float[correlations.Scratch];
        Traits[][] traits = Array.ConvertAll(classes, own => Array.ConvertAll(own, one => correlations.Measure(one, [], scratch)));
        float coupling = Widened(one => one.Coupling, 0).Low;
        return new FamiliarSignal(
            correlations,
            Size: Widened(one => one.Size, SizeMargin),
            Slow: Reads(Signature.Slow) ? Widened(one => one.Slow, SlowMargin) : Bounds.Any,
            Fast: Reads(Signature.Fast) ? Widened(one => one.Fast, FastMargin) : Bounds.Any,
            Surprise: Widened(one => one.Surprise, SurpriseMargin),
            MinCoupling: coupling > MinUsefulCoupling ? (float)(CouplingShare * coupling) : float.MinValue,
            MaxSwapGain: (float)((SwapGrowth * Widened(one => one.SwapGain, 0).High) + SwapMargin),
            MaxCloseness: Widened(one => one.Closeness, ClosenessMargin).High);

        // Recordings are often stored filtered, and the device's signal must not be refused for a band that the model ignores.
        bool Reads(int band) => frontEnd.Bands.Any(own => own.Low < Signature.Edges(band).High && own.High > Signature.Edges(band).Low);

        Bounds Widened(Func<Traits, float> trait, double margin) => new(
            (float)(traits.Min(own => own.Select(trait).Quantile(Tail)) - margin),
            (float)(traits.Max(own => own.Select(trait).Quantile(1 - Tail)) + margin));
    }
}
