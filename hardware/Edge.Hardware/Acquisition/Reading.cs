using System.Runtime.CompilerServices;
using Edge.Hardware.Boards;

namespace Edge.Hardware.Acquisition;

internal delegate void ReadingHandler(in Reading reading);

internal enum ReadingKind
{
    Frame,

    /// <summary>Samples that the device should have delivered.</summary>
    Lost,

    /// <summary>Samples that a replayed file does not have.</summary>
    Pause,

    Fault,
}

/// <summary>One step of a stream. Frames, losses and pauses follow each other without a hole in their indices.</summary>
internal struct Reading
{
    public ReadingKind Kind;
    public DeviceFault Fault;

    /// <summary>The first sample that it is about, gaps counted.</summary>
    public long Index;

    /// <summary>The number of samples that it covers; 0 for a fault.</summary>
    public long Count;

    /// <summary>When that first sample was ready, or was due, by the link's clock.</summary>
    public long Time;

    /// <summary>Bit i is set if the electrode in slot i is off.</summary>
    public int LeadOff;

    /// <summary>By slot.</summary>
    public FrameCodes Codes;

    /// <summary>Gives the codes of the slots that are in use, by input.</summary>
    /// <returns>Their lead-off flags, by input too.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Select(ReadOnlySpan<BoardInput> inputs, Span<int> codes)
    {
        int leadOff = 0;
        for (int i = 0; i < inputs.Length; i++)
        {
            codes[i] = Codes[inputs[i].Slot];
            leadOff |= ((LeadOff >> inputs[i].Slot) & 1) << i;
        }

        return leadOff;
    }
}

[InlineArray(BoardProfile.MaxInputs)]
internal struct FrameCodes
{
    private int _first;
}
