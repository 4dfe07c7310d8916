namespace Edge.Recordings.Formats;

/// <summary>A recording with events from elsewhere in place of its own.</summary>
internal sealed class RelabelledRecording : Recording
{
    private readonly Recording _inner;

    public RelabelledRecording(Recording inner, IReadOnlyList<Marker> events)
    {
        _inner = inner;
        Events = events;
        Format = inner.Format;
        StartTime = inner.StartTime;
        IsSynthetic = inner.IsSynthetic;
    }

    public override string Source => _inner.Source;

    public override double Rate => _inner.Rate;

    public override IReadOnlyList<Channel> Channels => _inner.Channels;

    public override IReadOnlyList<Segment> Segments => _inner.Segments;

    public override IReadOnlyList<Marker> Events { get; }

    public override IReadOnlyList<string> Warnings => _inner.Warnings;

    public override void Read(long start, Span<float> frames) => _inner.Read(start, frames);

    private protected override void Close() => _inner.Dispose();
}
