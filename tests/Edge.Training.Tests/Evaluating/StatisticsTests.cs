using Edge.Training.Evaluating;

namespace Edge.Training.Tests.Evaluating;

public class StatisticsTests
{
    private static readonly Reference Scipy = new("Edge.Training.Tests", "statistics");

    [Fact]
    public void TestsAndIntervalsMatchScipy()
    {
        (double[] a, double[] b) = (Scipy["a"], Scipy["b"]);
        Interval wilson = Statistics.Wilson(0.74, 50, "");
        Close.All(Scipy["wilcoxon"], [Statistics.Wilcoxon(a.Zip(b, (x, y) => x - y))], 1e-8);
        Close.All(Scipy["welch"], [Statistics.Welch(a, b).T, Statistics.Welch(a, b).P], 1e-7);
        Close.All(Scipy["f"], [Statistics.VarianceRatio(a, b).P], 1e-7);
        Close.All(Scipy["wilson"], [wilson.Low, wilson.High], 1e-7);
        Close.All(
            Scipy["auc"],
            [Statistics.Auc([.. a.Select(x => (Math.Round(x), true)), .. b.Select(x => (Math.Round(x), false))])!.Value],
            1e-8);
    }

    [Fact]
    public void MeasuresMatchScikitLearn()
    {
        var confusion = new Confusion(3, Scipy.Integers("truth").Zip(Scipy.Integers("chosen")));
        int[] classes = [0, 1, 2];
        Close.All([.. Scipy["kappa"], .. Scipy["balanced"]], [confusion.Kappa, confusion.BalancedAccuracy], 1e-8);
        Close.All(
            Scipy["perClass"],
            [.. classes.Select(confusion.Precision), .. classes.Select(confusion.Recall), .. classes.Select(confusion.FMeasure)],
            1e-8);
    }

    [Fact]
    public void WolpawsBitsRunFromZeroToTheClassesEntropy() =>
        Close.All([0, 0.5310044, 2], [Statistics.Bits(0.2, 4), Statistics.Bits(0.9, 2), Statistics.Bits(1, 4)], 1e-7);

    [Fact]
    public void WithEqualGroupsTheClusteredIntervalIsStudents()
    {
        // Three runs that score 0.5, 0.7 and 0.9: deviation 0.2, and t = 4.302653.
        (int, int)[][] runs =
        [
            .. Enumerable.Range(0, 3)
                .Select(run => Enumerable.Range(0, 20).Select(i => (i % 2, i / 2 < 5 + (2 * run) ? i % 2 : 1 - (i % 2))).ToArray()),
        ];
        double reach = Statistics.ClusteredReach(
            [.. runs.Select(run => new Confusion(2, run))], new Confusion(2, runs.SelectMany(run => run)));
        Assert.Equal(4.302653 * 0.2 / Math.Sqrt(3), reach, 1e-5);
    }
}
