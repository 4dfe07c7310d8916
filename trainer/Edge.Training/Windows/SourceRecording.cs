namespace Edge.Training.Windows;

/// <summary>A recording that trials were cut from.</summary>
/// <param name="Entry">What it holds, and how to open it.</param>
/// <param name="MissedClasses">
/// The class of each window or epoch that was due but had no samples to give, as in a gap. The device refuses those, so they count
/// against the share answered.
/// </param>
internal sealed record SourceRecording(Survey.Entry Entry, string[] MissedClasses)
{
    /// <summary>Set if only a <see cref="CohortSample"/> of its windows was kept: how to cut them all again.</summary>
    public Labelling? Thinned { get; init; }
}
