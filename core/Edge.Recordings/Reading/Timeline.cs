namespace Edge.Recordings.Reading;

/// <summary>Gathers stored samples into segments, and remembers where in the file each segment starts.</summary>
internal sealed class Timeline(ReadContext context, double rate)
{
    private double _end = double.NaN;
    private long _storedEnd;

    public List<Segment> Segments { get; } = [];

    /// <summary>For each segment, the position of its first sample among those stored.</summary>
    public List<long> Stored { get; } = [];

    /// <param name="stored">The position of the first of these samples in the file.</param>
    /// <param name="count">How many follow without a gap.</param>
    /// <param name="position">The time of the first, in samples from the start of the recording.</param>
    public void Add(long stored, long count, double position)
    {
        if (count <= 0)
        {
            return;
        }

        if (!((position + count) / rate <= Limits.Seconds) || Segments.Count >= Limits.Segments)
        {
            throw context.Error($"spans more than 31 days or {Limits.Segments:N0} gaps", "Check its times and rate, or split it.");
        }

        Segment last = Segments.Count > 0 ? Segments[^1] : default;
        if (stored == _storedEnd && Math.Abs(position - _end) < 0.01)
        {
            Segments[^1] = last with { Length = last.Length + count };
        }
        else
        {
            Segments.Add(new Segment(last.Start + last.Length, count, position / rate));
            Stored.Add(stored);
        }

        _end = position + count;
        _storedEnd = stored + count;
    }
}
