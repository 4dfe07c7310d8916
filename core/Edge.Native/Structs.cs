using System.Runtime.InteropServices;

namespace Edge.Native;

// These mirror include/edge.h and python/edge.py. Add fields only at the end, and in all three.

/// <summary><c>enum edge_result</c>.</summary>
internal enum Result
{
    Ok = 0,
    Ignored = 1,
    BadArgument = -1,
    BadModel = -2,
    BadSource = -3,
    Busy = -4,
    OutOfMemory = -5,
    Internal = -6,
}

/// <summary><c>edge_model_info</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ModelInfo
{
    public nint Size;
    public nint ChannelCount;
    public byte** Channels;
    public nint ClassCount;
    public byte** Classes;
    public nint TriggerCount;
    public byte** Triggers;
    public double Rate;
    public double WindowSeconds;
    public double HopSeconds;
    public nint CommandCount;
    public byte** Commands;
}

/// <summary><c>edge_decision</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct DecisionInfo
{
    public nint Size;
    public double Time;
    public int Status;
    public int ClassIndex;
    public byte* Label;
    public nint ProbabilityCount;
    public float* Probabilities;
    public byte* Fault;
    public byte* FaultChannel;
    public byte* Event;
    public double EventTime;
    public nint WithoutCount;
    public byte** Without;
    public byte* Command;
}

/// <summary><c>edge_screening</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ScreeningInfo
{
    public nint Size;
    public byte* Outcome;
    public byte* Positive;
    public double Score;
    public double Low;
    public double High;
    public int TrialsUsed;
    public int TrialsRejected;
    public byte* Summary;
}
