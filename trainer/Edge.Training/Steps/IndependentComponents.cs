using System.ComponentModel.DataAnnotations;
using System.Numerics.Tensors;
using Edge.Core.Features;
using Edge.Core.Scoring;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Edge.Training.Steps;

/// <summary>
/// An ICA of the training windows. Sources run from the strongest down, in microvolts at the electrode that sees each best.
/// </summary>
internal sealed class IndependentComponents
{
    private const int MaxSamples = 16_000, MaxBlinks = 2;
    private const double BlinkKurtosis = 3, BlinkSlowness = 0.7, SlowSeconds = 0.04;

    public IndependentComponents(Flow flow, FitContext context)
    {
        ReadOnlyMemory<float>[] frames = SignalSamples.Centred(flow.Table, context.Rows, MaxSamples);
        Matrix<double> mixing = Infomax.Unmix(frames).PseudoInverse();
        Mixing = Matrix<double>.Build.DenseOfColumnVectors(
            mixing.EnumerateColumns().OrderByDescending(map => map.L2Norm()).Select(map => map / map[map.AbsoluteMaximumIndex()]));
        Unmixing = Mixing.PseudoInverse();
        Blinks = [.. Enumerable.Range(0, Mixing.ColumnCount).Where(IsBlink).Take(Math.Min(MaxBlinks, Mixing.ColumnCount - 1))];
        context.Findings.Add(new Choice("Blink components removed", $"{Blinks.Length}"));

        // A blink is rare and large, slow, and strongest at the front, if there is a frontal electrode to tell.
        bool IsBlink(int source)
        {
            float[] filter = [.. Unmixing.Row(source).Select(weight => (float)weight)];
            double[] series = Array.ConvertAll(frames, frame => (double)TensorPrimitives.Dot(frame.Span, filter));
            int lag = Math.Max(1, (int)Math.Round(SlowSeconds * flow.Layout.Rate));
            bool frontal = Electrodes.IsFrontal(flow.Layout.Names[Mixing.Column(source).AbsoluteMaximumIndex()])
                || !flow.Layout.Names.Any(Electrodes.IsFrontal);
            return frontal && series.Kurtosis() > BlinkKurtosis && Correlation.Pearson(series[lag..], series[..^lag]) > BlinkSlowness;
        }
    }

    /// <summary>Channels by sources.</summary>
    public Matrix<double> Mixing { get; }

    /// <summary>Sources by channels.</summary>
    public Matrix<double> Unmixing { get; }

    public int[] Blinks { get; }
}

/// <summary>Removes blink components, as one fixed matrix from electrodes to electrodes.</summary>
[Named("remove-blinks")]
internal sealed class RemoveBlinksStep : Step
{
    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        var ica = new IndependentComponents(flow, context);
        return flow.Then(Linear.Of(flow.Shape, flow.Shape.Columns, WithoutBlinks));

        double WithoutBlinks(int from, int to) => (from == to ? 1 : 0) - ica.Blinks.Sum(b => ica.Mixing[to, b] * ica.Unmixing[b, from]);
    }
}

/// <summary>Unmixes into components, drops the blinks, and keeps one empirical mode of each of the rest (Li et al. 2013).</summary>
[Named("ica-emd")]
internal sealed class IcaEmdStep : Step
{
    [Range(1, ThetaMode.MaxModes)]
    public int Modes { get; init; } = 5;

    [Range(1, ThetaMode.MaxPasses)]
    public int Passes { get; init; } = 8;

    [Range(-5.0, 60)]
    public double PeakStart { get; init; } = 0.2;

    [Range(-5.0, 60)]
    public double PeakEnd { get; init; } = 0.45;

    /// <summary>Whether to mix the modes back to the electrodes.</summary>
    public bool ToElectrodes { get; init; }

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        var ica = new IndependentComponents(flow, context);
        int[] kept = [.. Enumerable.Range(0, ica.Mixing.ColumnCount).Except(ica.Blinks)];
        Layout electrodes = flow.Layout;
        Layout sources = electrodes.As(
            DataKind.Signal, kept.Select(s => $"{electrodes.Names[ica.Mixing.Column(s).AbsoluteMaximumIndex()]} component {s + 1}"));
        flow = flow.Then(Linear.Of(flow.Shape, kept.Length, (channel, s) => ica.Unmixing[kept[s], channel]), sources);
        flow = flow.Then(new ThetaMode(flow.Shape, Modes, Passes, sources.ThetaLevels, sources.Rows(PeakStart, PeakEnd, flow.Shape.Rows)));
        return ToElectrodes
            ? flow.Then(Linear.Of(flow.Shape, electrodes.Names.Length, (s, channel) => ica.Mixing[channel, kept[s]]), electrodes)
            : flow;
    }
}
