using Edge.Core.Windows;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Windows;

public class CohortSampleTests
{
    [Theory]
    [InlineData(1.0, 100)]
    [InlineData(0.25, 25)]
    [InlineData(0.001, 1)]
    public void AStoreKeepsAnEvenShareWithEachWindowsOwnSamples(double share, int kept)
    {
        FrontEnd frontEnd = Synthetic.Tasks().Study("tangent").Set.FrontEnd;
        var store = new WindowStore(frontEnd, expected: 100, share);

        for (int i = 0; i < 100; i++)
        {
            store.Add(new Trial(0, "s", "1", "1", 0, i, 0, i * frontEnd.Hop / frontEnd.Rate, default), "class", Window(i));
        }

        Assert.Equal((kept, share < 1), (store.Kept.Count, store.IsThinned));
        Assert.All(store.Kept, window => Assert.Equal(Window(window.Trial.Block), window.Samples.ToArray()));
        Assert.All(store.Kept.Zip(store.Kept.Skip(1)), pair => Assert.Equal(100 / kept, pair.Second.Trial.Block - pair.First.Trial.Block));

        float[] Window(int i) => [.. Enumerable.Range(i * frontEnd.Hop * frontEnd.Window.Columns, frontEnd.Window.Length)];
    }

    [Fact]
    public void WhatIsKeptOfACohortDoesNotGrowWithItsSize()
    {
        Study study = Synthetic.Cohort(4).Study("resting");
        Assert.InRange(Bytes(people: 100, minutes: 30), 150 << 20, 160 << 20);
        Assert.InRange(Bytes(people: 1000, minutes: 30), 150 << 20, 160 << 20);

        // Only the recordings' lengths are read, so one stands for all.
        long Bytes(int people, int minutes)
        {
            var recording = Synthetic.Record(60 * minutes, 1, (_, _) => 0);
            DatasetEntry[] entries =
                [.. Enumerable.Range(0, people).Select(i => new DatasetEntry($"{i}", $"{i}", "1", "1", $"{i % 2}", () => recording))];
            var survey = new Survey(new Dataset("large", entries), new Work());
            return TrialLoader.Estimate(survey, study.Set.FrontEnd, new Labelling(survey, null, Cut.Windows, [])).Bytes;
        }
    }

    [Fact]
    public void APersonWhoIsCutAgainGetsTheScoresOfTheirKeptWindows()
    {
        Dataset cohort = Synthetic.Cohort(8);
        Study study = cohort.Study("resting");
        var validation = new CrossValidation(study);
        FoldResult kept = validation.Test(validation.Folds[0], new Work());
        var labelling = new Labelling(new Survey(cohort, new Work()), null, Cut.Windows, []);
        TrialSet all = study.Set;
        var thinned = new TrialSet(all.Source, all.FrontEnd, all.Classes, all.Trials, all.Windows)
        {
            Recordings = [.. all.Recordings.Select(source => source with { Thinned = labelling })],
        };
        int[] firstWindows = [.. kept.Outer.Fold.Test.DistinctBy(i => all.Trials[i].Recording)];

        Prediction[] again = CrossValidation.Predict(
            study, new OuterFold(thinned, new Fold([], firstWindows), SplitKind.Subject), kept.FitResult.Model, 0);

        Assert.Equal(kept.Predictions.Select(Outcome), again.Select(Outcome));

        static object Outcome(Prediction one) => (one.Trial.Subject, one.Trial.Class, one.Trial.Time, one.Trial.Fault, one.Margin);
    }
}
