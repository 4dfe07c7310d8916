using System.Runtime.CompilerServices;

namespace Edge.Simulation.Chips;

/// <summary>What one chip makes of its inputs at one moment.</summary>
internal struct Conversion
{
    public ChipCodes Codes;

    /// <summary>Bit i is set if channel i looks off.</summary>
    public int LeadOff;

    /// <summary>A replayed file has no sample here.</summary>
    public bool IsPause;
}

[InlineArray(8)]
internal struct ChipCodes
{
    private int _first;
}
