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
/// With a <see cref="Judge"/>, the inner folds choose one of the signal's bands, the baseline and a delay.
/// </summary>
[Named("components")]
internal sealed class ComponentsStep : Step, IHasParts
{
    private const double FlankSeconds = 0.1, SearchSeconds = 0.05;
    private const double EarliestP1 = 0.06, EarliestN1 = 0.13, LatestN1 = 0.25;
    private static readonly string[] Components = ["P1", "N1", "P2a", "P2b"];
    private readonly BaselineStep _baseline = new();

    public string[] Use { get; set; } = Components;

    /// <summary>PO8 if there is one, else the most posterior electrode.</summary>
    public string? Reference { get; init; }

    [Range(0.001, 1)]
    public double[] Widths { get; init; } = [0.04, 0.06, 0.07, 0.08];

    /// <summary>Seconds, to overrule the search.</summary>
    [Range(-5.0, 60)]
    public double[]? Centres { get; init; }

    /// <summary>Whether to subtract the baseline first.</summary>
    public bool[] Baseline { get; init; } = [false];

    /// <summary>Seconds by which to move all the windows, for classes that differ after the visual components.</summary>
    [Range(-1.0, 5)]
    public double[] Delays { get; init; } = [0];

    /// <summary>A quick classifier that scores each combination. Without one, all bands and the first of each list are used.</summary>
    public Classifier? Judge { get; init; }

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

        Candidate chosen = Judge is null ? Candidates(flow, "", Baseline[0], context).First() : Choose(flow, Judge, context);
        context.Findings.Add(chosen.Windows);
        return chosen.Features;
    }

    private Candidate Choose(Flow flow, Classifier judge, FitContext context)
    {
        Candidate[] candidates =
        [
            .. from band in flow.Layout.Groups.Index()
               from baseline in Baseline
               from candidate in Candidates(BandStep.Pick(flow, band.Index), band.Item.Name, baseline, context)
               select candidate,
        ];
        HeldOutScores[] scores = context.Work.Search(candidates, candidate =>
            judge.Fit(candidate.Features.Branch(), context with { Findings = [], Others = [] }).HeldOut);
        Candidate best = candidates[context.Best(scores)];
        context.Findings.Add(new Choice("Band, baseline and delay of the components", best.Description));
        return best;
    }

    /// <summary>One for each delay.</summary>
    private IEnumerable<Candidate> Candidates(Flow flow, string band, bool baseline, FitContext context)
    {
        Flow signal = baseline ? _baseline.Fit(flow, context) : flow;
        string[] electrodes = [.. signal.Layout.Names.Select(name => Layout.ElectrodeOf(name, context.Set.FrontEnd.Channels) ?? name)];
        int reference = FindReference(electrodes, context);
        int[] used = PartNames.Find(Use, Components, context);
        double[] centres = Centres ?? Peaks(signal.Table, context.Rows, signal.Layout, reference);
        foreach (double delay in Delays)
        {
            (string Name, double Start, double End)[] windows =
                [.. used.Select(c => (Components[c], centres[c] + delay - (Widths[c] / 2), centres[c] + delay + (Widths[c] / 2)))];
            string description = $"{band}, {(baseline ? "with" : "without")} baseline, {1000 * delay:0} ms later";
            yield return new Candidate(Means(signal, windows), new ComponentWindows(electrodes[reference], windows), description);
        }
    }

    private static Flow Means(Flow signal, (string Name, double Start, double End)[] windows)
    {
        Layout layout = signal.Layout;
        int channels = layout.Names.Length;
        return signal.Then(
            new IntervalMeans(signal.Shape, [.. windows.Select(window => layout.Rows(window.Start, window.End, signal.Shape.Rows))]),
            layout.As(DataKind.Features, windows.SelectMany(window => layout.Names.Select(name => $"{name} {window.Name}"))) with
            {
                Groups = [.. windows.Select((window, w) => (window.Name, w * channels, (w + 1) * channels))],
            });
    }

    private int FindReference(string[] electrodes, FitContext context)
    {
        int index = ChannelNames.IndexOf(electrodes, Reference ?? "PO8");
        if (index >= 0)
        {
            return index;
        }

        return Reference is null
            ? electrodes.IndexOfMax(Posteriority)
            : throw new InputException(
                context.Recipe, $"its reference {Reference} is not among the channels", $"Choose one of {string.Join(", ", electrodes)}.");

        // Of two that are as far back, the right one wins, as PO8 does.
        static double Posteriority(string name) => Electrodes.Position(name) is var (x, y) ? (1e-3 * x) - y : -2;
    }

    private double[] Peaks(Table table, int[] rows, Layout layout, int reference)
    {
        float[] wave = [.. Matrices.Mean(table.Rows(rows)).Where((_, at) => at % table.Shape.Columns == reference)];
        int flank = (int)(FlankSeconds * layout.Rate);
        double n1 = Best(EarliestN1, LatestN1, Prominence);
        double p1 = Peak(EarliestP1, n1 - Apart(0));
        double p2a = Peak(n1 + Apart(1), n1 + Apart(1) + SearchSeconds);
        double p2b = Peak(p2a + Apart(2), p2a + Apart(2) + SearchSeconds);
        return [p1, n1, p2a, p2b];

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

    private sealed record Candidate(Flow Features, ComponentWindows Windows, string Description);
}
