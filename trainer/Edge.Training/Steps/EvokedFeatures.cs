using System.ComponentModel.DataAnnotations;
using Edge.Core;
using Edge.Core.Features;
using Edge.Training.Pipelines;

namespace Edge.Training.Steps;

/// <summary>Subtracts each channel's mean before the stimulus, or over the first moments of an epoch that has no such part.</summary>
[Named("baseline")]
internal sealed class BaselineStep : Step
{
    // No evoked response reaches the scalp this early.
    private const double MinSeconds = 0.04;

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        Layout layout = flow.Layout;
        return flow.Then(
            this, new Baseline(flow.Shape, layout.Rows(layout.Start, Math.Max(0, layout.Start + MinSeconds), flow.Shape.Rows).End));
    }
}

/// <summary>Each channel's mean in equal steps of time, from the stimulus on.</summary>
[Named("bins")]
internal sealed class BinsStep : Step
{
    private const int MaxBins = 1024;

    [Range(0.001, 10)]
    public double Seconds { get; init; } = 1.0 / 32;

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        Layout layout = flow.Layout;
        int first = layout.Rows(0, 0, flow.Shape.Rows).Start;
        int rows = flow.Shape.Rows - first;
        int width = Math.Clamp((int)Math.Round(Seconds * layout.Rate), (rows / MaxBins) + 1, rows);
        (int Start, int End)[] bins =
            [.. Enumerable.Range(0, rows / width).Select(bin => (first + (bin * width), first + ((bin + 1) * width)))];
        var names = bins.SelectMany(bin =>
            layout.Names.Select(name => $"{name} at {1000 * (layout.Start + (bin.Start / layout.Rate)):0} ms"));
        return flow.Then(this, new IntervalMeans(flow.Shape, bins), layout.As(DataKind.Features, names));
    }
}

/// <inheritdoc cref="P300Features"/>
[Named("p300")]
internal sealed class P300Step : Step, IHasParts
{
    private static readonly string[] Measures = ["latency", "amplitude", "rms", "theta"];

    public string[] Use { get; set; } = Measures;

    [Range(-5.0, 60)]
    public double PeakStart { get; init; } = 0.2;

    [Range(-5.0, 60)]
    public double PeakEnd { get; init; } = 0.45;

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        int[] used = PartNames.Find(Use, Measures, context);
        var stage = new P300Features(
            flow.Shape,
            (P300Measures)used.Sum(m => 1 << m),
            flow.Layout.ThetaLevels,
            flow.Layout.Rows(PeakStart, PeakEnd, flow.Shape.Rows));
        return flow.Then(this, stage, flow.Layout.PerColumn(used.Select(m => Measures[m])));
    }
}

internal static class PartNames
{
    /// <summary>The positions of the chosen parts among the known ones, rising.</summary>
    public static int[] Find(string[] chosen, string[] known, FitContext context)
    {
        return [.. chosen.Select(PositionOf).Distinct().Order()];

        int PositionOf(string name)
        {
            int index = Array.FindIndex(known, part => part.Equals(name, StringComparison.OrdinalIgnoreCase));
            return index >= 0
                ? index
                : throw new InputException(context.Recipe, $"\"use\" names '{name}'", $"Choose among {string.Join(", ", known)}.");
        }
    }
}
