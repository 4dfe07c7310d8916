namespace Edge.Recordings;

/// <summary>A recording held whole in memory, frame after frame.</summary>
internal sealed class MemoryRecording(
    string source,
    double rate,
    IReadOnlyList<Channel> channels,
    ReadOnlyMemory<float> values,
    IReadOnlyList<Marker>? events = null,
    IReadOnlyList<Segment>? segments = null,
    IReadOnlyList<string>? warnings = null) : Recording
{
    public override string Source => source;

    public override double Rate => rate;

    public override IReadOnlyList<Channel> Channels => channels;

    public override IReadOnlyList<Segment> Segments { get; } = segments ?? [new Segment(0, values.Length / channels.Count, 0)];

    public override IReadOnlyList<Marker> Events { get; } = events ?? [];

    public override IReadOnlyList<string> Warnings { get; } = warnings ?? [];

    public override void Read(long start, Span<float> frames) =>
        values.Span.Slice(checked((int)start * channels.Count), frames.Length).CopyTo(frames);
}
