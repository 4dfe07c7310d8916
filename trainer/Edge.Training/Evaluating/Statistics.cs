using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Edge.Training.Evaluating;

/// <summary>A 95 % interval, and what was counted as independent to get it.</summary>
internal sealed record Interval(double Low, double High, string Over);

/// <summary>Intervals and tests. Every p is two-sided.</summary>
internal static class Statistics
{
    private const double Z = 1.959964;

    public static Interval Wilson(double share, int count, string over)
    {
        double centre = share + (Z * Z / (2 * count)),
            reach = Z * Math.Sqrt((share * (1 - share) / count) + (Z * Z / (4.0 * count * count)));
        return new Interval((centre - reach) / (1 + (Z * Z / count)), (centre + reach) / (1 + (Z * Z / count)), over);
    }

    /// <summary>The chance that a positive outranks a negative, ties counting half; null without both.</summary>
    public static double? Auc(IReadOnlyList<(double Score, bool Positive)> cases)
    {
        double[] ranks = cases.Select(item => item.Score).Ranks();
        double positives = cases.Count(item => item.Positive), pairs = positives * (cases.Count - positives);
        return pairs == 0 ? null : (ranks.Where((_, i) => cases[i].Positive).Sum() - (positives * (positives + 1) / 2)) / pairs;
    }

    /// <summary>Wolpaw's bits per decision.</summary>
    public static double Bits(double accuracy, int classes) => accuracy <= 1.0 / classes ? 0
        : Math.Log2(classes) + (accuracy * Math.Log2(accuracy))
            + (accuracy < 1 ? (1 - accuracy) * Math.Log2((1 - accuracy) / (classes - 1)) : 0);

    /// <summary>
    /// Wilcoxon's signed-rank test, exact with ties too: it counts the sign patterns whose rank sum is as extreme. Zeros are dropped.
    /// </summary>
    public static double Wilcoxon(IEnumerable<double> differences)
    {
        double[] values = [.. differences.Select(value => Math.Round(value, 12)).Where(value => value != 0)];
        int[] ranks = [.. values.Select(Math.Abs).Ranks().Select(rank => (int)Math.Round(2 * rank))];
        double[] chances = new double[ranks.Sum() + 1];
        chances[0] = 1;
        foreach (int rank in ranks)
        {
            for (int sum = chances.Length - 1; sum >= 0; sum--)
            {
                chances[sum] = (chances[sum] + (sum >= rank ? chances[sum - rank] : 0)) / 2;
            }
        }

        int positive = ranks.Where((_, i) => values[i] > 0).Sum();
        return Math.Min(1, 2 * chances.Take(1 + Math.Min(positive, ranks.Sum() - positive)).Sum());
    }

    /// <summary>Welch's test of equal means.</summary>
    public static (double T, double P) Welch(double[] a, double[] b)
    {
        double errorA = a.Variance() / a.Length, errorB = b.Variance() / b.Length, t = (a.Mean() - b.Mean()) / Math.Sqrt(errorA + errorB);
        double freedom = Math.Pow(errorA + errorB, 2) / ((errorA * errorA / (a.Length - 1)) + (errorB * errorB / (b.Length - 1)));
        return double.IsFinite(t + freedom) ? (t, 2 * StudentT.CDF(0, 1, freedom, -Math.Abs(t))) : (0, 1);
    }

    /// <summary>The F test of equal variances.</summary>
    public static (double F, double P) VarianceRatio(double[] a, double[] b)
    {
        double ratio = a.Variance() / b.Variance();
        double below = double.IsFinite(ratio) ? FisherSnedecor.CDF(a.Length - 1, b.Length - 1, ratio) : 0.5;
        return (double.IsFinite(ratio) ? ratio : 1, 2 * Math.Min(below, 1 - below));
    }

    /// <summary>
    /// The half-width of a 95 % interval for balanced accuracy when only whole groups are independent (the cluster-robust estimate).
    /// Group u's influence is z_u = mean over classes of (right_uk − recall_k · n_uk) / n_k, and the variance is U / (U − 1) · Σ z_u².
    /// </summary>
    public static double ClusteredReach(Confusion[] groups, Confusion all)
    {
        int[] classes = [.. Enumerable.Range(0, all.Counts.Length).Where(k => all.Support(k) > 0)];
        double squares = groups.Sum(group =>
            Math.Pow(classes.Average(k => (group.Counts[k][k] - (all.Recall(k) * group.Support(k))) / all.Support(k)), 2));
        return StudentT.InvCDF(0, 1, groups.Length - 1, 0.975) * Math.Sqrt(squares * groups.Length / (groups.Length - 1));
    }
}
