using Edge.Core.Models;
using Edge.Host.Outputs;
using Edge.Host.Scoring;
using Edge.Host.Sources;

namespace Edge.Host.Sessions;

/// <summary>All that the command line says about a session.</summary>
internal sealed record SessionPlan(Rig Rig)
{
    public Model? Model { get; init; }

    public string ModelPath { get; init; } = "";

    public long MemoryBudget { get; init; } = long.MaxValue;

    public string? RecordingPath { get; init; }

    public double? Seconds { get; init; }

    public bool AsJson { get; init; }

    public bool WithSamples { get; init; }

    public bool WithQuality { get; init; }

    public bool StopsOnEndOfInput { get; init; }

    public PinPlan Pins { get; init; } = new();

    public string? Osc { get; init; }

    public double DwellSeconds { get; init; }

    public AccuracyCheck? Accuracy { get; init; }

    /// <summary>The samples after which it ends.</summary>
    public long Limit => Math.Min(
        Rig.Signal?.Length ?? long.MaxValue, Seconds is double seconds ? (long)Math.Round(seconds * Rig.Board.Rate) : long.MaxValue);
}
