namespace Edge.Simulation.Wearers;

/// <summary>A synthetic person, and what they are asked to do. The same values always give the same signal.</summary>
public sealed record Wearer
{
    /// <summary>Picks the person: their alpha frequency, the strength of their rhythms, the size and latency of their responses.</summary>
    public string Name { get; init; } = "default";

    /// <summary>Picks the session: noise, offsets, hum, blinks and the order of stimuli.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Adds a synthetic cohort effect: a smaller, later P300 and more theta. It models no real condition.</summary>
    public bool IsPatient { get; init; }

    /// <summary>
    /// Gives them a cheap dry headset: about 300 µV of wandering hum, offsets of up to 140 mV that drift, movement, and lost samples.
    /// </summary>
    public bool IsRough { get; init; }

    /// <summary>Mental states with their seconds, repeated, such as <c>eyes-open:10,eyes-closed:10</c>.</summary>
    public string? Cues { get; init; }

    /// <summary>Stimuli with their odds, and the seconds between them, such as <c>standard:4,target:1@0.8</c>.</summary>
    public string? Stimuli { get; init; }

    /// <summary>Up to 16 electrodes; null for Fz, C3, C4, P3, Pz, P4, O1 and O2.</summary>
    public IReadOnlyList<string>? Electrodes { get; init; }
}
