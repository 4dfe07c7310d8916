using Edge.Core.Memory;

namespace Edge.Core.Signal;

/// <summary>The latest raw frames of a segment, each with the faults that its source reported.</summary>
internal sealed class FrameRing(int channels, int capacity, MemoryPlan memory)
{
    private readonly float[] _values = memory.Allocate<float>("recent samples", capacity * channels);
    private readonly SignalFault[] _flags = memory.Allocate<SignalFault>("recent samples", capacity * channels);

    public int Channels => channels;

    /// <summary>Frames since the segment began.</summary>
    public long Count { get; private set; }

    public Span<float> this[long frame] => _values.AsSpan(Offset(frame), channels);

    public Span<SignalFault> Flags(long frame) => _flags.AsSpan(Offset(frame), channels);

    /// <summary>Makes room for a frame, and returns its index.</summary>
    public long Append() => Count++;

    /// <summary>Keeps the first frames only.</summary>
    public void Truncate(long count) => Count = count;

    private int Offset(long frame) => (int)(frame % capacity) * channels;
}
