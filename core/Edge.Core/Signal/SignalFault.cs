namespace Edge.Core.Signal;

/// <summary>Why a stretch of signal cannot be trusted, gravest first.</summary>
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
}

/// <summary>The names of faults in JSON and in recordings.</summary>
internal static class SignalFaults
{
    /// <summary>The name of the gravest fault.</summary>
    public static string Name(SignalFault faults) => Gravest(faults) switch
    {
        SignalFault.Gap => "gap",
        SignalFault.LeadOff => "lead-off",
        SignalFault.Railed => "railed",
        SignalFault.Flat => "flat",
        SignalFault.Mains => "mains",
        SignalFault.Blink => "blink",
        SignalFault.Muscle => "muscle",
        SignalFault.LateMarker => "late-marker",
        SignalFault.Marked => "marked-bad",
        _ => "none",
    };

    public static SignalFault Gravest(SignalFault faults) => (SignalFault)((int)faults & -(int)faults);

    /// <summary>The fault with this name; <see cref="SignalFault.Marked"/> for any other text.</summary>
    public static SignalFault Parse(ReadOnlySpan<char> name)
    {
        var fault = SignalFault.Gap;
        while (fault != SignalFault.Marked && !name.SequenceEqual(Name(fault)))
        {
            fault = (SignalFault)((int)fault << 1);
        }

        return fault;
    }
}

/// <summary>The gravest fault seen so far, and the channel that had it (−1 for all).</summary>
internal readonly record struct FaultSite(SignalFault Fault, int Channel)
{
    public static FaultSite Everywhere(SignalFault fault) => new(fault, -1);

    public FaultSite Or(FaultSite other)
    {
        SignalFault gravest = SignalFaults.Gravest(other.Fault);
        return gravest != SignalFault.None && (Fault == SignalFault.None || gravest < Fault) ? other with { Fault = gravest } : this;
    }
}
