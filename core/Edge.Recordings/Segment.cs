namespace Edge.Recordings;

/// <summary>A stretch of a recording with no sample missing.</summary>
/// <param name="Start">Its first frame, counted without gaps.</param>
/// <param name="Length">Its number of frames.</param>
/// <param name="Onset">Seconds from the recording's first sample, gaps included.</param>
public readonly record struct Segment(long Start, long Length, double Onset);
