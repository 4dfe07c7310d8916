namespace Edge.Core.Signal;

/// <summary>Why a stretch of signal cannot be trusted.</summary>
[Flags]
public enum SignalFault
{
    /// <summary>Nothing is wrong.</summary>
    None = 0,

    /// <summary>Samples are missing.</summary>
    Gap = 1,

    /// <summary>An electrode has come off.</summary>
    LeadOff = 2,

    /// <summary>An input is at or near the end of its range.</summary>
    Railed = 4,

    /// <summary>An input does not move.</summary>
    Flat = 8,

    /// <summary>Mains hum is far above the EEG.</summary>
    Mains = 16,

    /// <summary>A slow swing too large for EEG: a blink or a movement.</summary>
    Blink = 32,

    /// <summary>Fast activity too large for EEG.</summary>
    Muscle = 64,

    /// <summary>A marker came after its samples were gone, or too many were waiting.</summary>
    LateMarker = 128,

    /// <summary>A recording marks the stretch as bad for some other reason.</summary>
    Marked = 256,

    /// <summary>All inputs drift together, as they do when the reference electrode is loose.</summary>
    ReferenceOff = 512,

    /// <summary>Two electrodes carry the same signal, as they do when gel or sweat joins them.</summary>
    Bridged = 1024,

    /// <summary>Two electrodes seem to have changed places since the model was trained.</summary>
    Swapped = 2048,

    /// <summary>The signal is far larger or smaller than the model's training signal.</summary>
    UnfamiliarSize = 4096,

    /// <summary>The signal has far more or less slow or fast activity than the model's training signal.</summary>
    UnfamiliarSpectrum = 8192,

    /// <summary>The electrodes do not go together as they did in the model's training signal.</summary>
    UnfamiliarPattern = 16384,
}

/// <summary>The names of faults in JSON and in recordings.</summary>
internal static class SignalFaults
{
    /// <summary>The name of the gravest fault.</summary>
    public static string Name(SignalFault faults) => Gravest(faults) switch
    {
        SignalFault.Gap => "gap",
        SignalFault.LeadOff => "lead-off",
        SignalFault.ReferenceOff => "reference-off",
        SignalFault.Railed => "railed",
        SignalFault.Flat => "flat",
        SignalFault.Mains => "mains",
        SignalFault.Blink => "blink",
        SignalFault.Muscle => "muscle",
        SignalFault.LateMarker => "late-marker",
        SignalFault.Marked => "marked-bad",
        SignalFault.Bridged => "bridged",
        SignalFault.Swapped => "swapped",
        SignalFault.UnfamiliarSize => "unfamiliar-size",
        SignalFault.UnfamiliarSpectrum => "unfamiliar-spectrum",
        SignalFault.UnfamiliarPattern => "unfamiliar-pattern",
        _ => "none",
    };

    /// <summary>The lowest bit, except that a loose reference explains all but a gap and a detached electrode.</summary>
    public static SignalFault Gravest(SignalFault faults)
    {
        var lowest = (SignalFault)((int)faults & -(int)faults);
        return lowest > SignalFault.LeadOff && (faults & SignalFault.ReferenceOff) != 0 ? SignalFault.ReferenceOff : lowest;
    }

    public static bool IsGraver(SignalFault fault, SignalFault than) => Gravest(fault | than) != Gravest(than);

    /// <summary>The fault with this name; <see cref="SignalFault.Marked"/> for any other text.</summary>
    public static SignalFault Parse(ReadOnlySpan<char> name)
    {
        for (var fault = SignalFault.Gap; fault <= SignalFault.UnfamiliarPattern; fault = (SignalFault)((int)fault << 1))
        {
            if (name.SequenceEqual(Name(fault)))
            {
                return fault;
            }
        }

        return SignalFault.Marked;
    }
}

/// <summary>The gravest fault seen so far, and the channel that had it (−1 for all).</summary>
internal readonly record struct FaultSite(SignalFault Fault, int Channel)
{
    public static FaultSite Everywhere(SignalFault fault) => new(fault, -1);

    public FaultSite Or(FaultSite other)
    {
        if (!SignalFaults.IsGraver(other.Fault, Fault))
        {
            return this;
        }

        SignalFault gravest = SignalFaults.Gravest(other.Fault);
        return new FaultSite(gravest, gravest == SignalFault.ReferenceOff ? -1 : other.Channel);
    }
}
