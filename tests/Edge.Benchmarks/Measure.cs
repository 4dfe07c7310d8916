using System.Diagnostics;
using System.Globalization;
using Edge.Core.Decisions;

namespace Edge.Benchmarks;

internal static class Measure
{
    private const int Rounds = 5;

    /// <summary>Microseconds per call. The contestants take turns and each keeps its best round, so a busy moment favours nobody.</summary>
    public static double[] InTurns(params Action[] contestants)
    {
        double[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(contestants, ModelBenchmark.Time))];
        return [.. contestants.Select((_, i) => rounds.Min(round => round[i]))];
    }

    public static double Seconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>Runs a whole command, and gives its output, wall time and peak resident memory.</summary>
    public static (Outcome Outcome, double Seconds, double Megabytes) Command(params string[] command)
    {
        Outcome outcome = Programs.Run(new ProcessStartInfo("/usr/bin/time", ["-f", "%e %M", .. command])).Succeeded();
        double[] figures =
            [.. outcome.Error.TrimEnd().Split('\n')[^1].Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        return (outcome, figures[0], figures[1] * 1024 / 1e6);
    }

    /// <summary>A ratio means nothing unless both sides did the same work.</summary>
    public static void RequireSame(string what, IEnumerable<double> ours, IEnumerable<double> theirs, double tolerance)
    {
        double worst = ours.Zip(theirs, (a, b) => Math.Abs(a - b) / Math.Max(1, Math.Abs(b))).Max();
        if (!(worst <= tolerance))
        {
            throw new InvalidOperationException($"Edge and {what} differ by {worst:G3}.");
        }
    }

    /// <summary>Synthetic values with mean 0 and variance 1.</summary>
    public static float[] Noise(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => (random.NextSingle() - 0.5f) * MathF.Sqrt(12))];
    }
}
