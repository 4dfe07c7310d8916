namespace Edge.Training.Explaining;

/// <summary>Receiver operating characteristics, as points from (0, 0) to (1, 1).</summary>
internal static class Roc
{
    private const int Columns = 200;

    /// <summary>A point for each distinct score, so ties make a slope. Empty without both kinds of case.</summary>
    public static (double FalseAlarms, double Hits)[] Curve(IReadOnlyList<(double Score, bool Positive)> cases)
    {
        double positives = cases.Count(item => item.Positive);
        double negatives = cases.Count - positives;
        int hits = 0;
        int alarms = 0;
        List<(double, double)> points = [(0, 0)];
        foreach (var tied in cases.GroupBy(item => item.Score).OrderByDescending(group => group.Key))
        {
            hits += tied.Count(item => item.Positive);
            alarms += tied.Count(item => !item.Positive);
            points.Add((alarms / negatives, hits / positives));
        }

        return positives * negatives == 0 ? [] : [.. points];
    }

    /// <summary>
    /// The mean hit rate at evenly spaced false-alarm rates. Its area is the mean of the curves' areas, up to that spacing.
    /// </summary>
    public static (double FalseAlarms, double Hits)[] Mean(IReadOnlyList<(double FalseAlarms, double Hits)[]> curves) =>
    [
        (0, 0),
        .. Enumerable.Range(0, Columns + 1).Select(i => (double)i / Columns).Select(x => (x, curves.Average(curve => HitsAt(curve, x)))),
    ];

    private static double HitsAt((double X, double Y)[] curve, double x)
    {
        int next = Array.FindIndex(curve, point => point.X > x);
        return next < 0 ? 1 : double.Lerp(curve[next - 1].Y, curve[next].Y, (x - curve[next - 1].X) / (curve[next].X - curve[next - 1].X));
    }
}
