using System.ComponentModel.DataAnnotations;
using Edge.Core;
using Edge.Core.Features;
using Edge.Core.Signal;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Steps;

/// <summary>
/// Each channel's mean in windows centred on P1, N1, P2a and P2b of the training average at a reference electrode; a group per component.
/// N1 is the most prominent trough from 130 to 250 ms, P1 the highest before it, P2a the highest after it, and P2b the highest after that.
/// </summary>
[Named("components")]
internal sealed class ComponentsStep : Step, IHasParts
{
    private const double FlankSeconds = 0.1;
    private static readonly string[] Components = ["P1", "N1", "P2a", "P2b"];

    public string[] Use { get; set; } = Components;

    /// <summary>PO8 if there is one, else the most posterior electrode.</summary>
    public string? Reference { get; init; }

    [Range(0.001, 1)]
    public double[] Widths { get; init; } = [0.04, 0.06, 0.07, 0.08];

    /// <summary>Seconds, to overrule the search.</summary>
    [Range(-5.0, 60)]
    public double[]? Centres { get; init; }

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        if (Widths.Length != Components.Length || (Centres ?? Widths).Length != Components.Length)
        {
            throw new InputException(
                context.Recipe,
                "\"widths\" and \"centres\" need four values each",
                "Give them for P1, N1, P2a and P2b, and choose with \"use\".");
        }

        Layout layout = flow.Layout;
        int reference = FindReference(layout.Names, context), channels = layout.Names.Length;
        int[] used = PartNames.Find(Use, Components, context);
        double[] centres = Centres ?? Peaks(flow.Table, context.Rows, layout, reference);
        (string Name, double Start, double End)[] windows =
            [.. used.Select(c => (Components[c], centres[c] - (Widths[c] / 2), centres[c] + (Widths[c] / 2)))];
        context.Findings.Add(new ComponentWindows(layout.Names[reference], windows));
        return flow.Then(
            new IntervalMeans(flow.Shape, [.. windows.Select(window => layout.Rows(window.Start, window.End, flow.Shape.Rows))]),
            layout.As(DataKind.Features, windows.SelectMany(window => layout.Names.Select(name => $"{name} {window.Name}"))) with
            {
                Groups = [.. windows.Select((window, w) => (window.Name, w * channels, (w + 1) * channels))],
            });
    }

    private int FindReference(string[] names, FitContext context)
    {
        int index = ChannelNames.IndexOf(names, Reference ?? "PO8");
        return index >= 0 ? index
            : Reference is null ? names.IndexOfMax(name => Electrodes.Position(name) is var (x, y) ? (1e-3 * x) - y : -2)
            : throw new InputException(
                context.Recipe, $"its reference {Reference} is not among the channels", $"Choose one of {string.Join(", ", names)}.");
    }

    private double[] Peaks(Table table, int[] rows, Layout layout, int reference)
    {
        float[] wave = [.. Matrices.Mean(table.Rows(rows)).Where((_, at) => at % table.Shape.Columns == reference)];
        int flank = (int)(FlankSeconds * layout.Rate);
        double n1 = Best(0.13, 0.25, Prominence), p1 = Peak(0.06, n1 - Apart(0)), p2a = Peak(n1 + Apart(1), n1 + Apart(1) + 0.05);
        return [p1, n1, p2a, Peak(p2a + Apart(2), p2a + Apart(2) + 0.05)];

        double Apart(int first) => (Widths[first] + Widths[first + 1]) / 2;

        // Depth below the lower flank. The lowest point alone would be the range's edge whenever the wave rides on a slope.
        double Prominence(int t) => Math.Min(wave[Math.Max(0, t - flank)..(t + 1)].Max(), wave.Skip(t).Take(flank + 1).Max()) - wave[t];

        double Peak(double from, double to) => Best(from, to, t => wave[t]);

        double Best(double from, double to, Func<int, double> merit)
        {
            (int start, int end) = layout.Rows(from, to, wave.Length);
            return layout.Start + ((start + Enumerable.Range(start, end - start).IndexOfMax(merit)) / layout.Rate);
        }
    }
}
