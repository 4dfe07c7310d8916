using CsCheck;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Explaining;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Explaining;

public class CurveTests
{
    [Fact]
    public void TheAreaUnderARocIsTheRankStatisticWithTiesToo() =>
        Property.Check(
            Gen.Select(Gen.Int[0, 6], Gen.Bool, (score, positive) => ((double)score, positive)).Array[0, 40],
            cases =>
            {
                (double, double)[] curve = Roc.Curve(cases);
                Assert.Equal(Statistics.Auc(cases) is null, curve.Length == 0);
                Assert.Equal(Statistics.Auc(cases) ?? 0, Area(curve), 1e-9);
            });

    [Fact]
    public void TheMeanOfAPerfectAndABlindRocHasAreaThreeQuarters() =>
        Assert.Equal(0.75, Area(Roc.Mean([Roc.Curve([(1, true), (0, false)]), Roc.Curve([(0, true), (0, false)])])), 1e-9);

    [Fact]
    public void ReliabilityWeighsClassesEquallyAndIgnoresBadSignal()
    {
        Prediction[] always = [.. Enumerable.Repeat(Says(0.95f, truth: 0), 9), Says(0.95f, truth: 1)];
        Prediction damaged = Says(0.55f, truth: 0) with { Trial = always[0].Trial with { Fault = Core.Signal.SignalFault.Flat } };

        var reliability = Reliability.Of([.. always, damaged]);

        Assert.Equal(0.5, Assert.Single(reliability.Bins).Right, 1e-9);
        Assert.Equal(0.45, reliability.Error, 1e-6);
    }

    [Fact]
    public void TheDecisionTimeCurvePassesThroughTheScoresThatSmoothingReallyGets()
    {
        Evaluation plain = Evaluate(0), smoothed = Evaluate(2);

        DecisionTime[] curve = DecisionTime.Curve(plain);

        Assert.Equal(plain.BalancedAccuracy, curve[0].BalancedAccuracy, 1e-9);
        DecisionTime point = curve.Single(point => point.Count == smoothed.Study.Smoothing);
        Assert.Equal(smoothed.BalancedAccuracy, point.BalancedAccuracy, 1e-9);
        Assert.Equal(smoothed.DecisionSeconds, point.Seconds);
        Assert.True(point.BalancedAccuracy > curve[0].BalancedAccuracy);

        static Evaluation Evaluate(double seconds) =>
            new CrossValidation(Synthetic.Tasks(subjects: 2, amplitude: 2).Study("lda", new StudyOptions { Smooth = seconds }))
                .Run(new Work());
    }

    [Fact]
    public void TheDecisionTimeCurveEndsWithTheTrial()
    {
        Marker[] cues = [.. Enumerable.Range(0, 10).Select(i => new Marker(1 + (4 * i), 4, $"task{i % 2}"))];
        DatasetEntry Run(int run) => new($"{run}", "s", "1", $"{run}", null, () => Synthetic.Record(42, run, (_, _) => 0, cues));
        Study study = new Dataset("cues", [Run(1), Run(2)]).Study("lda", new StudyOptions { Window = 2, Hop = 0.5 });

        DecisionTime[] curve = DecisionTime.Curve(new CrossValidation(study).Run(new Work()));

        Assert.Equal([2, 2.5, 3.5, 4], curve.Select(point => point.Seconds));
    }

    [Fact]
    public void AveragingTrialsHelpsAndStopsWhileEnoughDecisionsAreLeft()
    {
        Study study = Synthetic.Stimuli(3, 40, 2, (label, t, _) => label * 1.5 * Synthetic.Bump(t, 0.3, 0.05)).Study("xdawn");
        Evaluation evaluation = new CrossValidation(study).Run(new Work());

        DecisionTime[] curve = DecisionTime.Curve(evaluation);

        Assert.Equal([1, 2, 3, 4, 6], curve.Select(point => point.Count));
        Assert.Equal(evaluation.BalancedAccuracy, curve[0].BalancedAccuracy, 1e-9);
        Assert.True(curve[^1].BalancedAccuracy > curve[0].BalancedAccuracy);
    }

    private static double Area((double X, double Y)[] curve) => curve.Zip(curve.Skip(1), (a, b) => (b.X - a.X) * (a.Y + b.Y) / 2).Sum();

    private static Prediction Says(float first, int truth) =>
        new(new Trial(truth, "s", "1", "1", 0, 0, 0, 0, default), 0, [1, 0], [1, 0], [first, 1 - first], true);
}
