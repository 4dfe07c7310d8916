using Edge.Core.Signal;
using Edge.Core.Stages;

namespace Edge.Core.Quality;

/// <summary>
/// What a model's training signal looked like, as limits on its <see cref="Traits"/>. Like a potato field (Barthélemy et al. 2019) it
/// watches several sides of the covariance apart. Each has its own tolerance, and gives its own reason.
/// </summary>
internal sealed record FamiliarSignal(
    UsualCorrelations Correlations, Bounds Size, Bounds Slow, Bounds Fast, Bounds Surprise, float MinCoupling, float MaxSwapGain,
    float MaxCloseness)
{
    public static FamiliarSignal Read(ModelReader reader, int channels) => new(
        new UsualCorrelations(channels, [.. Enumerable.Range(0, Signature.Pairs(channels)).Select(_ => reader.Float(-1, 1))]),
        Size: Bounds.Read(reader),
        Slow: Bounds.Read(reader),
        Fast: Bounds.Read(reader),
        Surprise: Bounds.Read(reader),
        MinCoupling: reader.Float(),
        MaxSwapGain: reader.Float(0),
        MaxCloseness: reader.Float(0));

    public void Write(ModelWriter writer) => writer.Raw<float>(Correlations.Pairs).Raw<Bounds>([Size, Slow, Fast, Surprise])
        .Float(MinCoupling).Float(MaxSwapGain).Float(MaxCloseness);

    /// <summary>The reasons are tried in an order in which each can explain those after it.</summary>
    public FaultSite Judge(in Traits traits)
    {
        if (traits.Closeness > MaxCloseness)
        {
            return new FaultSite(SignalFault.Bridged, traits.Closest);
        }

        if (Slow.Excludes(traits.Slow) || Fast.Excludes(traits.Fast))
        {
            return FaultSite.Everywhere(SignalFault.UnfamiliarSpectrum);
        }

        if (Size.Excludes(traits.Size))
        {
            return FaultSite.Everywhere(SignalFault.UnfamiliarSize);
        }

        // One noisy electrode also fits better in another place, but no exchange makes its pattern a usual one.
        bool fitsBetterSwapped = traits.SwapGain > MaxSwapGain, isUncoupled = traits.Coupling < MinCoupling;
        if (fitsBetterSwapped && !isUncoupled && traits.Surprise + MathF.Log(1 - traits.SwapGain) < Surprise.High / 2)
        {
            return new FaultSite(SignalFault.Swapped, traits.Swapped);
        }

        return fitsBetterSwapped || isUncoupled || Surprise.Excludes(traits.Surprise)
            ? FaultSite.Everywhere(SignalFault.UnfamiliarPattern)
            : default;
    }
}

/// <summary>The lowest and highest value that is accepted.</summary>
internal readonly record struct Bounds(float Low, float High)
{
    public static Bounds Any => new(float.MinValue, float.MaxValue);

    public static Bounds Read(ModelReader reader)
    {
        float low = reader.Float();
        return new Bounds(low, reader.Float(low));
    }

    public bool Excludes(float value) => value < Low || value > High;
}
