using System.Runtime.CompilerServices;

namespace Edge.Hardware.Acquisition;

/// <summary>Accounts for every sample exactly once, in order, as a frame or as part of a gap, and says why a gap began.</summary>
/// <param name="timer">The time base of the stream.</param>
/// <param name="rate">Its nominal samples per second.</param>
/// <param name="deliver">Gets the stream.</param>
internal sealed class GapTracker(EdgeTimer timer, int rate, ReadingHandler deliver)
{
    private readonly long[] _quietUntil = new long[DeviceFaults.Count];
    private DeviceFault? _lossCause;

    /// <summary>The samples accounted for so far.</summary>
    public long Position { get; private set; }

    /// <summary>The position at which the stream ends.</summary>
    public long Limit { get; set; } = long.MaxValue;

    /// <summary>Why the stream has stopped; the next sample ends that.</summary>
    public DeviceFault? Outage { get; set; }

    /// <summary>Names the cause of the coming gap, unless it has one.</summary>
    public void Blame(DeviceFault? cause) => _lossCause ??= cause;

    /// <summary>Adds one sample, after a gap for any that are missing before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Reading sample)
    {
        LoseUntil(sample.Index);
        if (sample.Index != Position || Position == Limit)
        {
            return;
        }

        if (Outage is not null)
        {
            Announce(DeviceFault.Recovered, Position);
        }

        Outage = _lossCause = null;
        Position++;
        deliver(sample);
    }

    public void LoseUntil(long end)
    {
        end = Math.Min(end, Limit);
        if (end <= Position)
        {
            return;
        }

        if (Outage is null)
        {
            Report(_lossCause ?? DeviceFault.LostEdge);
        }

        var lost = new Reading { Kind = ReadingKind.Lost, Index = Position, Count = end - Position, Time = timer.TimeOf(Position) };
        Position = end;
        deliver(lost);
    }

    /// <summary>Announces a fault, unless it was announced within the last second.</summary>
    public void Report(DeviceFault fault)
    {
        if (Position >= _quietUntil[(int)fault])
        {
            _quietUntil[(int)fault] = Position + rate;
            Announce(fault, Position);
        }
    }

    public void Announce(DeviceFault fault, long index) => deliver(new Reading { Kind = ReadingKind.Fault, Fault = fault, Index = index });
}
