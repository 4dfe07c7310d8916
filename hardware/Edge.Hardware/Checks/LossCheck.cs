using Edge.Core.Signal;

namespace Edge.Hardware.Checks;

/// <summary>Says what lost samples would cost in decisions: a few of them, well spread, can spoil every window.</summary>
internal static class LossCheck
{
    private const double WindowSeconds = 2, MaxLostSamples = 0.01, MaxLostWindows = 0.05;

    public static Check Run(int rate, params Capture[] captures)
    {
        bool[] isLost = [.. captures.SelectMany(LostSamples)];
        int lost = isLost.Count(sample => sample);
        double lostWindows = ShareOfWindowsLost(isLost, (int)(WindowSeconds * rate), GapBridge.MaxLength);
        double unbridged = ShareOfWindowsLost(isLost, (int)(WindowSeconds * rate), maxBridged: 0);
        string older = unbridged > lostWindows ? $" ({100 * unbridged:F0} % with a model from Edge 1.0, which bridges no gap)" : "";
        return new Check(
            "lost-samples",
            $"{lost} of {isLost.Length}, so {100 * lostWindows:F0} % of {WindowSeconds} s windows would be lost{older}",
            lost <= MaxLostSamples * isLost.Length && lostWindows <= MaxLostWindows
                ? null
                : "Close other programs, allow real-time priority, or lower the rate.");
    }

    /// <summary>The share of windows, one starting at each sample, that hold a gap too long to bridge. They wrap around the end.</summary>
    public static double ShareOfWindowsLost(bool[] isLost, int window, int maxBridged)
    {
        int spoiltUntil = -1, run = 0, spoilt = 0;

        // The first lap only finds the gaps that reach into the second.
        for (int n = 0; n < 2 * isLost.Length; n++)
        {
            run = isLost[n % isLost.Length] ? run + 1 : 0;
            if (run > maxBridged)
            {
                spoiltUntil = n + window;
            }

            spoilt += n >= isLost.Length && n < spoiltUntil ? 1 : 0;
        }

        return (double)spoilt / isLost.Length;
    }

    private static bool[] LostSamples(Capture capture)
    {
        bool[] isLost = [.. Enumerable.Repeat(true, (int)capture.Samples)];
        Array.ForEach(capture.Frames, frame => isLost[frame.Index] = false);
        return isLost;
    }
}
