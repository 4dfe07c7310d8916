using System.ComponentModel.DataAnnotations;
using Edge.Core;
using Edge.Core.Features;
using Edge.Core.Numerics;
using Edge.Core.Signal;
using Edge.Training.Maths;
using Edge.Training.Pipelines;

namespace Edge.Training.Steps;

/// <summary>
/// Averages the electrodes into the five regions of Li et al. 2014. With under two of those regions, each electrode is its own.
/// </summary>
[Named("regions")]
internal sealed class RegionsStep : Step
{
    public static readonly (string Name, string[] Electrodes)[] Regions =
    [
        ("F", ["FP1", "FP2", "F7", "F3", "FZ", "F4", "F8"]), ("L", ["C3", "P3"]), ("C", ["CZ", "PZ"]), ("R", ["C4", "P4"]),
        ("O", ["O1", "O2"]),
    ];

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        int[] regions =
        [
            .. flow.Layout.Names.Select(name =>
                Array.FindIndex(Regions, region => region.Electrodes.Contains(ChannelNames.Canonical(name)))),
        ];
        int[] present = [.. regions.Where(region => region >= 0).Distinct().Order()];
        return present.Length < 2 ? flow : flow.Then(
            this,
            new Pool(flow.Shape, Array.ConvertAll(regions, region => (short)Array.IndexOf(present, region))),
            flow.Layout.As(DataKind.Signal, present.Select(region => Regions[region].Name)));
    }
}

/// <summary>
/// Spectral Granger causality in a band. The model order has the least mean BIC, ln det Σ + 4 p ln(n) / n, over training windows and pairs.
/// </summary>
[Named("granger")]
internal sealed class GrangerStep : Step
{
    public const string Arrow = "→";
    private const int MaxWindows = 64;

    [Range(0.0, 2000)]
    public double Low { get; init; } = 4;

    [Range(0.0, 2000)]
    public double High { get; init; } = 8;

    [Range(1, GrangerCausality.MaxOrder)]
    [FormerKey("mostOrder")]
    public int MaxOrder { get; init; } = 12;

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        (int rows, int columns) = flow.Shape;
        if (columns is < 2 or > GrangerCausality.MaxSignals || Low >= High || High > flow.Layout.Rate / 2)
        {
            throw new InputException(
                context.Recipe,
                $"'granger' is given {columns} signals and the band {Low}–{High} Hz",
                $"It needs 2 to {GrangerCausality.MaxSignals} signals (see 'regions'), and a band below half the rate.");
        }

        int order = BestOrder(flow.Table.Rows(context.Rows.Evenly(MaxWindows)), columns, Math.Min(MaxOrder, rows / 4));
        context.Findings.Add(new Choice("Autoregressive order", $"{order}"));
        string[] names = flow.Layout.Names;
        double radians = 2 * Math.PI / flow.Layout.Rate;
        return flow.Then(
            (this, order),
            new GrangerCausality(flow.Shape, order, Low * radians, High * radians),
            flow.Layout.As(
                DataKind.Features,
                names.SelectMany((a, i) => names[(i + 1)..].SelectMany(b => new[] { $"{a}{Arrow}{b}", $"{b}{Arrow}{a}" }))));
    }

    internal static int BestOrder(ReadOnlyMemory<float>[] windows, int columns, int max)
    {
        int rows = windows[0].Length / columns;
        double[] criterion = new double[max];
        double[] correlations = new double[(max + 1) * columns * columns];
        double[] workspace = new double[windows[0].Length + PairAutoregression.Workspace(max)];
        foreach (ReadOnlyMemory<float> window in windows)
        {
            PairAutoregression.Correlate(window.Span, columns, correlations, workspace);
            foreach ((int i, int j) in Enumerable.Range(0, columns).SelectMany(i => Enumerable.Range(0, i).Select(j => (i, j))))
            {
                for (int order = 1; order <= max; order++)
                {
                    var pair = new PairAutoregression(correlations, columns, i, j, order, workspace);
                    criterion[order - 1] += Math.Log(Math.Max(1e-300, (pair.NoiseX * pair.NoiseY) - (pair.NoiseXy * pair.NoiseXy)))
                        + (4 * order * Math.Log(rows) / rows);
                }
            }
        }

        return 1 + criterion.IndexOfMax(value => -value);
    }
}
