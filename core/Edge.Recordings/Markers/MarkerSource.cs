namespace Edge.Recordings.Markers;

/// <summary>The events of one column, channel, variable or stream.</summary>
/// <param name="Name">What <c>--marker-column</c> calls it.</param>
/// <param name="IsAnalogue">Whether it turned out to hold a measured signal, so that its events are none.</param>
internal sealed record MarkerSource(string Name, bool IsAnalogue = false)
{
    public List<Marker> Events { get; } = [];
}
