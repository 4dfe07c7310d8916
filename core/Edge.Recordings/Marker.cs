namespace Edge.Recordings;

/// <summary>An event in a recording.</summary>
/// <param name="Onset">Seconds from the recording's first sample, gaps included.</param>
/// <param name="Duration">Seconds; 0 for an instant.</param>
/// <param name="Label">Its text, or its code in digits.</param>
public readonly record struct Marker(double Onset, double Duration, string Label);
