using Edge.Core.Quality;
using Edge.Core.Signal;
using Edge.Core.Stages;

namespace Edge.Core.Windows;

/// <summary>Everything that turns a stream of samples into windows. Lengths are in samples at <paramref name="Rate"/>.</summary>
/// <param name="Channels">The electrodes, in the order of a window's columns.</param>
/// <param name="Rate">The rate that the source is resampled to.</param>
/// <param name="OffsetHertz">The corner of the offset removal.</param>
/// <param name="Mains">The hum to remove.</param>
/// <param name="Bands">A window has one column per band and channel, band by band.</param>
/// <param name="Limits">What counts as an artefact.</param>
/// <param name="Length">A window's rows.</param>
/// <param name="Hop">From one sliding window to the next.</param>
/// <param name="Epochs">Set when windows are locked to events instead.</param>
internal sealed record FrontEnd(
    string[] Channels, double Rate, double OffsetHertz, Mains Mains, Band[] Bands, SignalLimits Limits, int Length, int Hop,
    Epochs? Epochs = null)
{
    public const int MaxChannels = 256, MaxBands = 16;
    public const double MinRate = 8, MaxRate = 32_000;

    /// <summary>The model format whose signal path this is.</summary>
    public int Format { get; init; } = 2;

    /// <summary>How many lost electrodes a window may have and still be decided.</summary>
    public int SpareElectrodes { get; init; }

    /// <summary>Set when sliding windows are whitened by the running signal.</summary>
    public RecentreRule? Recentre { get; init; }

    /// <summary>Whether each window comes with its <see cref="Signature"/>, which a <see cref="FamiliarSignal"/> needs.</summary>
    public bool TakesSignatures { get; init; }

    public Shape Window => new(Length, Bands.Length * Channels.Length);
}

/// <summary>How windows are locked to events.</summary>
/// <param name="Triggers">The markers that start one.</param>
/// <param name="Start">Seconds from the stimulus to the first sample; negative to include a baseline.</param>
/// <param name="Latency">Seconds from the marker to the stimulus.</param>
/// <param name="Average">How many clean epochs of one marker are averaged into a window.</param>
internal sealed record Epochs(string[] Triggers, double Start, double Latency = 0, int Average = 1)
{
    /// <summary>The marker of a trigger line, which cannot say which stimulus it means.</summary>
    public const string AnyTrigger = "trigger";

    public const int MaxTriggers = 256;

    public EarlyLooks Early { get; init; }

    /// <summary>False where averaging a trigger line's epochs would mix different stimuli into one window.</summary>
    public bool AcceptsAnyTrigger => Average == 1 || Triggers.Length <= 1;
}

/// <summary>The windows that an epoch gives before it is whole.</summary>
/// <param name="Count">How many.</param>
/// <param name="Rows">From each to the next, and from the last to the whole epoch.</param>
internal readonly record struct EarlyLooks(int Count, int Rows);
