using Edge.Recordings;

namespace Edge.Simulation;

/// <summary>What happened in one run of a <see cref="TestBench"/>.</summary>
public sealed class BenchResult
{
    internal BenchResult()
    {
    }

    /// <summary>Frames delivered.</summary>
    public long Samples { get; internal set; }

    /// <summary>Samples that the driver lost or discarded. A replayed file's own gaps do not count.</summary>
    public long LostSamples { get; internal set; }

    /// <summary>
    /// What the driver reported, in order, by the names of <c>edge-host</c>'s fault lines: <c>brown-out</c>, <c>recovered</c> and so on.
    /// </summary>
    public IReadOnlyList<(double Time, string Name)> Faults { get; internal set; } = [];

    /// <summary>The recording's events, or the wearer's cues and stimuli, on the board's sample clock.</summary>
    public IReadOnlyList<Marker> Markers { get; internal set; } = [];

    /// <summary>Each kind of thing that the driver did against the datasheet. It should be empty.</summary>
    public IReadOnlyList<string> ProtocolViolations { get; internal set; } = [];
}
