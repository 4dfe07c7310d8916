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
        (double f, double p) = Statistics.Anova([a[..5], a[5..], b]);
        Close.All(Scipy["anova"], [f, p], 1e-7);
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
    public void ForACohortTheIntervalIsWelchs()
    {
        // Balanced accuracy is (mean of a + mean of −b) / 2 here, so its interval is half of that for the difference of means.
        double[] first = Scipy["a"][..5];
        ClassTally[][] people =
        [
            .. first.Select(ClassTally[] (recall, i) => [new($"a{i}", 0, 1, recall)]),
            .. Scipy["b"].Select(ClassTally[] (recall, i) => [new($"b{i}", 1, 1, -recall)]),
        ];

        double halfWidth = new BalancedScore(people.SelectMany(tallies => tallies)).HalfWidth(people);

        Assert.Equal(Scipy["welchHalfWidth"][0] / 2, halfWidth, 1e-6);
    }
}
