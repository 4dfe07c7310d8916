using Edge.Core.Decisions;

namespace Edge.Host.Reporting;

/// <summary>A session's totals. docs/device.md explains each; a null one does not apply to the session.</summary>
internal sealed class Summary
{
    public double Seconds { get; set; }

    public long Samples { get; set; }

    public long LostSamples { get; set; }

    public long DroppedSamples { get; set; }

    public long ReplayGapSamples { get; set; }

    public long Decisions { get; set; }

    public long Uncertain { get; set; }

    public long BadSignal { get; set; }

    public long Commands { get; set; }

    public long Markers { get; set; }

    public long AllocatedBytes { get; set; }

    public long Collections { get; set; }

    public long Reloads { get; set; }

    public long ReloadAllocatedBytes { get; set; }

    public long? PeakRssBytes { get; set; }

    public double MeasuredRate { get; set; }

    public long Resets { get; set; }

    public long? ClockSlips { get; set; }

    public long? ProtocolViolations { get; set; }

    public bool RealTimePriority { get; set; }

    public bool MemoryLocked { get; set; }

    public (double P50, double P99, double Max)? LatencyMs { get; set; }

    public long DroppedLines { get; set; }

    public string? Recording { get; set; }

    public long UnrecordedSamples { get; set; }

    public long UnrecordedMarkers { get; set; }

    public long? UnpublishedSamples { get; set; }

    public AccuracyResult? Accuracy { get; set; }

    public void Count(in Decision decision)
    {
        Decisions++;
        Uncertain += decision.Status == DecisionStatus.Uncertain ? 1 : 0;
        BadSignal += decision.Status == DecisionStatus.BadSignal ? 1 : 0;
        Commands += decision.Command is null ? 0 : 1;
    }
}

/// <summary>How the decisions compared with the labels.</summary>
/// <param name="Balanced">The mean over classes of the share that was right; null if nothing was scored.</param>
/// <param name="Expected">The least that passes.</param>
/// <param name="Scored">Decisions that had a label and good signal.</param>
/// <param name="Refused">Decisions that had a label and bad signal.</param>
internal sealed record AccuracyResult(double? Balanced, double Expected, long Scored, long Refused)
{
    public bool Passed => Balanced >= Expected;

    public string Verdict => Balanced is null
        ? $"No decision could be scored ({Refused} labelled ones had bad signal), so the expected accuracy is not met."
        : $"Balanced accuracy {Balanced:F3} over {Scored} decisions {(Passed ? "meets" : "is below")} the expected {Expected}.";
}
