using System.Runtime.CompilerServices;
using Edge.Hardware.Acquisition;

namespace Edge.Host.Sources;

/// <summary>One step of any source's stream: a <see cref="Reading"/> whose codes travel beside it, so that they can be many.</summary>
internal struct StreamItem
{
    public ReadingKind Kind;

    /// <summary>A frame that a network held up is too old to act on. On a fault, the frames that are due have not come.</summary>
    public bool IsLate;

    /// <summary>The first sample that it is about, gaps counted.</summary>
    public long Index;

    /// <summary>The number of samples that it covers; 0 for a fault.</summary>
    public long Count;

    /// <summary>When that first sample was ready, or was due, in nanoseconds.</summary>
    public long Time;

    /// <summary>Bit i is set if input i is off.</summary>
    public int LeadOff;

    public (string Name, string Message) Fault;
}

internal delegate void StreamHandler(in StreamItem item, ReadOnlySpan<int> codes);

/// <summary>A fixed queue of a stream, from one thread to one other. It takes no lock.</summary>
internal sealed class SampleQueue
{
    private readonly Ring<StreamItem> _items;
    private readonly int[] _codes;
    private readonly int _channels;
    private int _addAt, _takeAt;

    public SampleQueue(StreamLayout layout, double seconds)
    {
        _items = new Ring<StreamItem>((int)layout.SamplesIn(seconds));
        _channels = layout.Channels.Length;

        // One frame more than the ring holds, so that the one last taken is not overwritten while it is in use.
        _codes = new int[(_items.Capacity + 1) * _channels];
    }

    public int Count => _items.Count;

    public bool IsFull => _items.Count == _items.Capacity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(in StreamItem item, ReadOnlySpan<int> codes)
    {
        if (IsFull)
        {
            return false;
        }

        codes.CopyTo(Next(ref _addAt));
        return _items.TryAdd(item);
    }

    /// <summary>Takes the oldest item. A frame's codes are valid until the next call.</summary>
    public bool TryTake(out StreamItem item, out ReadOnlySpan<int> codes)
    {
        bool isTaken = _items.TryTake(out item);
        codes = isTaken ? Next(ref _takeAt) : [];
        return isTaken;
    }

    private Span<int> Next(ref int at)
    {
        Span<int> frame = _codes.AsSpan(at, _channels);
        at = at + _channels == _codes.Length ? 0 : at + _channels;
        return frame;
    }
}
