namespace Edge.Simulation.Faults;

/// <summary>
/// What can be made to go wrong. The order groups them: those that strike once, those that last, and those on an electrode.
/// </summary>
internal enum FaultKind
{
    BadId,
    DroppedWrite,
    LostEdge,
    LateRead,
    TornFrame,
    SpiError,
    Hang,
    BrownOut,
    Clock,
    Skew,
    FastCommands,
    LateEdge,
    Dropout,
    MisoLow,
    MisoHigh,
    ReferenceOff,
    LooseReference,
    BiasOff,
    LeadOff,
    Rail,
    NearRail,
    Offset,
    Flat,
    Mains,
    Hum,
    Blink,
    Muscle,
    Noise,
    GainError,
}
