using Edge.Core;
using Edge.Recordings.Tables;

namespace Edge.Training.Windows;

/// <summary>The stretch that an event labels, in seconds after it.</summary>
internal sealed record TrialSpan(double From, double To)
{
    /// <summary>A model keeps no more signal than this from before an event, and starts an epoch no later than this after one.</summary>
    public const double MaxEpochOffset = 5;

    private const double MinSeconds = 0.1, MaxSeconds = 86_400;

    public double Seconds => To - From;

    /// <summary>From "0.5:4".</summary>
    public static TrialSpan Parse(string text) =>
        text.Split(':', StringSplitOptions.TrimEntries) is [string first, string last]
        && Numbers.TryParse(first, out double from) && Numbers.TryParse(last, out double to)
        && to - from >= MinSeconds - 1e-9 && Math.Max(-from, to) <= MaxSeconds
            ? new TrialSpan(from, to)
            : throw new InputException(
                "--trial",
                $"'{text}' is not a stretch of {MinSeconds} s or more",
                "Give FROM:TO in seconds after each event, as in --trial 0.5:4.");

    public override string ToString() => $"from {From + 0:0.###} to {To:0.###} s after";
}
