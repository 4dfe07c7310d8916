using Edge.Core.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;

namespace Edge.Training.Evaluating;

/// <summary>A 95 % interval, and what was counted as independent to get it.</summary>
internal sealed record Interval(double Low, double High, string Over);

/// <summary>Intervals and tests. Every p is two-sided.</summary>
internal static class Statistics
{
    public static Interval Wilson(double share, double count, string over)
    {
        (double low, double high) = WilsonInterval.Of(share, count);
        return new Interval(low, high, over);
    }

    /// <summary>The chance that a positive outranks a negative, ties counting half; null without both.</summary>
    public static double? Auc(IReadOnlyList<(double Score, bool Positive)> cases)
    {
        double[] ranks = cases.Select(item => item.Score).Ranks();
        double positives = cases.Count(item => item.Positive);
        double pairs = positives * (cases.Count - positives);
        return pairs == 0 ? null : (ranks.Where((_, i) => cases[i].Positive).Sum() - (positives * (positives + 1) / 2)) / pairs;
    }

    /// <summary>
    /// The values θ within 1.96 standard errors of an AUC, by Hanley and McNeil's variance at θ itself, so that an AUC of 1 has an
    /// interval too (Newcombe 2006): θ (1 − θ) [1 + ((m + n) / 2 − 1) ((1 − θ) / (2 − θ) + θ / (1 + θ))] / (m n), times the inflation.
    /// </summary>
    public static (double Low, double High) AucInterval(double auc, int m, int n, double inflation = 1)
    {
        const double Hair = 1e-9;
        double low = auc <= Hair ? 0 : Bisection.FindRoot(Excess, 0, auc - Hair, Hair);
        double high = auc >= 1 - Hair ? 1 : Bisection.FindRoot(Excess, auc + Hair, 1, Hair);
        return (low, high);

        double Excess(double theta)
        {
            double shape = 1 + ((((m + n) / 2.0) - 1) * (((1 - theta) / (2 - theta)) + (theta / (1 + theta))));
            return Math.Pow(theta - auc, 2) - (1.96 * 1.96 * inflation * theta * (1 - theta) * shape / m / n);
        }
    }

    /// <summary>Wolpaw's bits per decision.</summary>
    public static double Bits(double accuracy, int classes)
    {
        if (accuracy <= 1.0 / classes)
        {
            return 0;
        }

        double errors = accuracy < 1 ? (1 - accuracy) * Math.Log2((1 - accuracy) / (classes - 1)) : 0;
        return Math.Log2(classes) + (accuracy * Math.Log2(accuracy)) + errors;
    }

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
        double errorA = a.Variance() / a.Length;
        double errorB = b.Variance() / b.Length;
        double t = (a.Mean() - b.Mean()) / Math.Sqrt(errorA + errorB);
        double freedom = Math.Pow(errorA + errorB, 2) / ((errorA * errorA / (a.Length - 1)) + (errorB * errorB / (b.Length - 1)));
        return double.IsFinite(t + freedom) ? (t, 2 * StudentT.CDF(0, 1, freedom, -Math.Abs(t))) : (0, 1);
    }

    /// <summary>One-way analysis of variance: F is the mean square between the groups over that within them.</summary>
    public static (double F, double P) Anova(IReadOnlyList<double[]> groups)
    {
        double mean = groups.SelectMany(values => values).Mean();
        int betweenFreedom = groups.Count - 1;
        int withinFreedom = groups.Sum(values => values.Length - 1);
        double between = groups.Sum(values => values.Length * Math.Pow(values.Mean() - mean, 2)) / betweenFreedom;
        double within = groups.Sum(values => values.Length * values.PopulationVariance()) / withinFreedom;
        double ratio = between / within;
        return double.IsFinite(ratio) ? (ratio, 1 - FisherSnedecor.CDF(betweenFreedom, withinFreedom, ratio)) : (0, 1);
    }
}
