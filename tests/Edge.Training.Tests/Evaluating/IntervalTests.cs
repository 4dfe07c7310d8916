using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;
using Edge.Training.Windows;
using MathNet.Numerics.Distributions;

namespace Edge.Training.Tests.Evaluating;

public class IntervalTests
{
    [Fact]
    public void BorrowingWidensTheIntervalOfTheSameScores()
    {
        Recipe borrowing = RecipeBook.Parse("""{ "classifier": { "type": "borrowed", "classifier": { "type": "lda" } } }""", "inline");
        Dataset people = new("people", [.. Enumerable.Range(0, 6).SelectMany(person =>
            Enumerable.Range(0, 6).Select(i => Synthetic.Task(person, i / 2, i % 2, amplitude: person / 2.0)))]);
        Evaluation alone = new CrossValidation(people.Study("lda")).Run(new Work());

        var together = new Evaluation(alone.Study with { Recipe = borrowing }, alone.Split, pooled: false, alone.Folds, []);

        Assert.Equal(Math.Sqrt(1 + (6.0 / 5)), Margin(together) / Margin(alone), 1e-9);

        static double Margin(Evaluation evaluation) => evaluation.BalancedAccuracy - evaluation.Interval.Low;
    }

    [Fact]
    public void TrialsOfOneWindowEachCountWhateverTheHop()
    {
        Marker[] cues = [.. Enumerable.Range(0, 40).Select(i => new Marker(2 + (3 * i), 2, $"task{i % 2}"))];
        Dataset data = new("cues", [new DatasetEntry("cues", "s", "1", "1", null, () => Synthetic.Record(123, 1, Rhythm, cues))]);

        Assert.Equal(Low(hop: 1), Low(hop: 0.25), 0.04);
        Assert.InRange(Low(hop: 0.25), 0.8, 1);

        static double Rhythm(double t, int channel) => channel == (int)((t - 1.5) / 3) % 2 ? 12 * Math.Sin(2 * Math.PI * 6 * t) : 0;

        double Low(double hop)
        {
            Study study = data.Study("lda", new StudyOptions { Window = 2, Hop = hop, Cut = Cut.Windows });
            return new CrossValidation(study).Run(new Work()).Interval.Low;
        }
    }

    /// <summary>With one case of each kind the variance is θ (1 − θ), and the interval is Wilson's.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void TheAucIntervalOfOnePairIsWilsons(double auc)
    {
        (double low, double high) = Statistics.AucInterval(auc, 1, 1);

        Assert.Equal(Statistics.Wilson(auc, 1, "").Low, low, 1e-4);
        Assert.Equal(Statistics.Wilson(auc, 1, "").High, high, 1e-4);
    }

    /// <summary>Normal groups that lie d apart have an AUC of Φ(d / √2).</summary>
    [Theory]
    [InlineData(0, 10, 10)]
    [InlineData(1, 6, 14)]
    [InlineData(2.5, 25, 29)]
    public void TheAucIntervalCoversTheTruth(double distance, int m, int n)
    {
        var normal = new Normal(new Random(1));
        double truth = Normal.CDF(0, 1, distance / Math.Sqrt(2));

        double covered = Enumerable.Range(0, 1000).Average(_ =>
        {
            (double, bool)[] cases = [.. Enumerable.Range(0, m + n).Select(i => (normal.Sample() + (i < m ? distance : 0), i < m))];
            (double low, double high) = Statistics.AucInterval(Statistics.Auc(cases)!.Value, m, n);
            return low <= truth && truth <= high ? 1.0 : 0;
        });

        Assert.InRange(covered, 0.93, 0.99);
    }

    [Fact]
    public void ACohortsVerdictLeadsWithItsPeople()
    {
        Evaluation evaluation = new CrossValidation(Synthetic.Cohort(12).Study("lda")).Run(new Work());

        Assert.Matches(
            @"^Taking each person's windows together, it placed 12 of 12 people in the right group \(AUC 1.00, 95 % interval 0.\d+ to 1.00",
            Verdict.Of(evaluation).Detail);
    }
}
