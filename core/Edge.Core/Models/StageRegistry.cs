using Edge.Core.Features;
using Edge.Core.Kernels;
using Edge.Core.Scoring;
using Edge.Core.Stages;

namespace Edge.Core.Models;

/// <summary>Every stage that a model file may name.</summary>
internal static class StageRegistry
{
    public static Func<ModelReader, Shape, Stage>? Find(string name) => name switch
    {
        Chain.Id => Chain.Read,
        Branches.Id => Branches.Read,
        Crop.Id => Crop.Read,
        SelectColumns.Id => SelectColumns.Read,
        MixBands.Id => MixBands.Read,
        Baseline.Id => Baseline.Read,
        IntervalMeans.Id => IntervalMeans.Read,
        LogPower.Id => LogPower.Read,
        PacketEntropy.Id => PacketEntropy.Read,
        WaveletStatistics.Id => WaveletStatistics.Read,
        ApproximateEntropy.Id => ApproximateEntropy.Read,
        Covariance.Id => Covariance.Read,
        TangentMap.Id => TangentMap.Read,
        GuardedTangentMap.Id => GuardedTangentMap.Read,
        FlickerCorrelation.Id => FlickerCorrelation.Read,
        DelayFilter.Id => DelayFilter.Read,
        FlickerTemplates.Id => FlickerTemplates.Read,
        ThetaMode.Id => ThetaMode.Read,
        P300Features.Id => P300Features.Read,
        GrangerCausality.Id => GrangerCausality.Read,
        Scale.Id => Scale.Read,
        Pool.Id => Pool.Read,
        Linear.Id => Linear.Read,
        SquaredLength.Id => SquaredLength.Read,
        KernelMachine.Id => KernelMachine.Read,
        PairVote.Id => PairVote.Read,
        Minimum.Id => Minimum.Read,
        Winner.Id => Winner.Read,
        _ => null,
    };
}
