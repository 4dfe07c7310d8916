using Edge.Core.Quality;
using Edge.Core.Signal;

namespace Edge.Core.Windows;

/// <summary>One window or epoch. Its samples are valid only during the call that delivers it.</summary>
internal readonly ref struct Window
{
    /// <summary>Filtered samples by columns. Empty when there are none to give, and then <see cref="Fault"/> says why.</summary>
    public ReadOnlySpan<float> Samples { get; init; }

    /// <summary>Seconds from the stream's first sample to the window's end.</summary>
    public double Time { get; init; }

    public FaultSite Fault { get; init; }

    /// <summary>Whether it is unlike the model's training signal, even if <see cref="Fault"/> names an artefact.</summary>
    public bool IsUnfamiliar { get; init; }

    /// <summary>What <see cref="Fault"/> was judged from, by electrode. Empty without samples, and in format 1.</summary>
    public ReadOnlySpan<ElectrodeQuality> Quality { get; init; }

    /// <summary>What the signal up to its end looks like. Empty unless <see cref="FrontEnd.TakesSignatures"/>.</summary>
    public ReadOnlySpan<float> Signature { get; init; }

    /// <summary>Whether its trial is still going on. The rows that have not come are zeros.</summary>
    public bool IsEarly { get; init; }

    /// <summary>The marker that an epoch is locked to.</summary>
    public string? Event { get; init; }

    public double EventTime { get; init; }
}
