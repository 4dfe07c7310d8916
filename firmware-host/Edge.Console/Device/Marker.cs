using System.Diagnostics;
using System.Globalization;
using Edge.Core;

namespace Edge.Console.Device;

/// <summary>An event at a moment of the device's clock.</summary>
internal sealed record Marker(string Label, double At, double Duration)
{
    private const int MaxLabelLength = 64, MaxSecondsAway = 10, MaxSeconds = 3600;

    /// <summary>CLOCK_MONOTONIC in seconds, which edge-host stamps its samples with.</summary>
    public static double Now => (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;

    /// <summary>As edge-host reads it.</summary>
    public string Line => Duration > 0
        ? string.Create(CultureInfo.InvariantCulture, $"{Label}\tat={At:F6}\tduration={Duration:F3}")
        : string.Create(CultureInfo.InvariantCulture, $"{Label}\tat={At:F6}");

    public static Marker Checked(string? label, double? at, double duration)
    {
        if (label is not { Length: > 0 and <= MaxLabelLength } || label.Any(char.IsControl))
        {
            throw new InputException(
                "marker", "has no usable label", $"Use 1 to {MaxLabelLength} characters, without tabs or line breaks.");
        }

        if (at is { } time && !(Math.Abs(time - Now) <= MaxSecondsAway))
        {
            throw new InputException(
                "marker", $"is over {MaxSecondsAway} s from now", "Take 'at' from the clock in a pong, or leave it out.");
        }

        return duration is >= 0 and <= MaxSeconds
            ? new Marker(label, at ?? Now, duration)
            : throw new InputException("marker", "has no usable duration", $"Use 0 to {MaxSeconds} seconds.");
    }
}
