using System.ComponentModel.DataAnnotations;
using Edge.Core;
using Edge.Core.Features;
using Edge.Training.Pipelines;

namespace Edge.Training.Steps;

/// <inheritdoc cref="PacketEntropy"/>
[Named("packet-entropy")]
internal sealed class PacketEntropyStep : Step
{
    /// <summary>Pairs of edges in hertz. Each is rounded to the nearest packet boundary, about 4 Hz apart.</summary>
    [Range(0.0, 2000)]
    public double[][] Bands { get; init; } = [[0, 4], [4, 8], [8, 12], [12, 32]];

    public bool Normalised { get; init; }

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        int levels = flow.Layout.ThetaLevels;
        double width = flow.Layout.Rate / (2 << levels);
        (int, int)[] packets = Array.ConvertAll(Bands, band =>
            band.Select(edge => (int)Math.Round(edge / width)).ToArray() is [int start, int end] && start < end && end <= 1 << levels
                ? (start, end)
                : throw new InputException(
                    context.Recipe, $"[{string.Join(", ", band)}] holds no wavelet packet",
                    $"Give [low, high] in steps of {width:0.##} Hz, up to {flow.Layout.Rate / 2} Hz."));
        return flow.Then(
            this,
            new PacketEntropy(flow.Shape, levels, packets, Normalised),
            flow.Layout.PerColumn(Bands.Select(band => $"entropy {band[0]}–{band[1]} Hz")));
    }
}

/// <inheritdoc cref="WaveletStatistics"/>
[Named("wavelet-statistics")]
internal sealed class WaveletStatisticsStep : Step
{
    private static readonly string[] Bands = ["delta", "theta", "alpha", "beta", "gamma"];
    private static readonly string[] Statistics = ["energy", "variance", "autocorrelation", "minimum", "maximum"];

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        int levels = flow.Layout.ThetaLevels;
        int bands = Math.Min(Bands.Length, levels + 1);
        Layout layout = flow.Layout.PerColumn(Bands[..bands].SelectMany(band => Statistics.Select(statistic => $"{band} {statistic}")));
        return flow.Then(this, new WaveletStatistics(flow.Shape, levels, bands), layout);
    }
}

/// <inheritdoc cref="ApproximateEntropy"/>
[Named("approximate-entropy")]
internal sealed class ApproximateEntropyStep : Step
{
    [Range(1, 6)]
    public int Dimension { get; init; } = 2;

    /// <summary>In standard deviations of the window.</summary>
    [Range(0.01, 2)]
    public double Tolerance { get; init; } = 0.2;

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        return flow.Then(
            this, new ApproximateEntropy(flow.Shape, Dimension, (float)Tolerance), flow.Layout.PerColumn("approximate entropy"));
    }
}

/// <inheritdoc cref="LogPower"/>
[Named("log-power")]
internal sealed class LogPowerStep : Step
{
    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        return flow.Then(this, new LogPower(flow.Shape), flow.Layout.PerColumn("log power") with { Groups = flow.Layout.Groups });
    }
}
