using Edge.Core;
using Edge.Core.Models;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Resuming;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Evaluating;

public class CrossValidationTests
{
    [Fact]
    public void RunsAreHeldOutWithinEachSubjectAndEveryWindowIsTestedOnce()
    {
        Study study = Synthetic.Tasks(subjects: 2).Study("lda");
        var validation = new CrossValidation(study);
        Assert.Equal(6, validation.Folds.Length);
        Assert.Equal(study.Set.Trials.Length, validation.Folds.Sum(outer => outer.Fold.Test.Length));
        Assert.All(validation.Folds, outer =>
        {
            Assert.Single(outer.Set.People);
            Assert.Empty(
                outer.Fold.Train.Select(i => outer.Set.Trials[i].Run).Intersect(outer.Fold.Test.Select(i => outer.Set.Trials[i].Run)));
        });
    }

    [Fact]
    public void OneRunIsSplitIntoTimeBlocksWithAGapAndSaysSo()
    {
        var validation = new CrossValidation(Synthetic.Tasks(runs: 1, seconds: 30).Study("lda"));
        Assert.All(validation.Folds, outer => Assert.DoesNotContain(
            outer.Fold.Train.SelectMany(i => outer.Fold.Test.Select(j => (Train: outer.Set.Trials[i], Test: outer.Set.Trials[j]))),
            pair => pair.Train.Recording == pair.Test.Recording && Math.Abs(pair.Train.Time - pair.Test.Time) < 2));
        Evaluation evaluation = validation.Run(new Work());
        Assert.Equal(SplitKind.Blocks, evaluation.Split);
        Assert.Contains(evaluation.Notes, note => note.Contains("blocks of time"));
    }

    [Fact]
    public void OnNoiseAShuffledSplitLeaksAndAHeldOutRunDoesNot()
    {
        Study study = Synthetic.Tasks(seconds: 20, amplitude: 0).Study("svm-rbf");
        Evaluation shuffled = new CrossValidation(study, SplitKind.Shuffled).Run(new Work()),
            heldOut = new CrossValidation(study).Run(new Work());
        Assert.InRange(shuffled.BalancedAccuracy, heldOut.BalancedAccuracy + 0.05, 1);
        Assert.Contains("leaks", Verdict.Of(shuffled).Headline);
        Assert.StartsWith("Not shown", Verdict.Of(heldOut).Headline);
    }

    [Fact]
    public void SmoothingHelpsAWeakSignal()
    {
        var data = Synthetic.Tasks(seconds: 40, amplitude: 2);
        double single = new CrossValidation(data.Study("lda")).Run(new Work()).BalancedAccuracy;
        Assert.InRange(
            new CrossValidation(data.Study("lda", new StudyOptions { Smooth = 4 })).Run(new Work()).BalancedAccuracy, single + 0.08, 1);
    }

    [Fact]
    public void APermutationTestTellsSignalFromLuck()
    {
        Study study = Synthetic.Tasks(subjects: 3, classes: 3, seconds: 5).Study("lda");
        var runner = new StudyRunner(new StudyPlan([study.Recipe], _ => study, split: null) { Permutations = 19 }, null, new Work());
        PermutationTest test = runner.Permute(runner.Evaluate(new ValidationId()))!;
        Assert.Equal(0.05, test.P);
        Assert.Equal(1.0 / 3, test.Scores.Average(), 0.1);
    }

    [Fact]
    public void ACohortIsSplitBySubjectAndItsModelCarriesItsScores()
    {
        Study study = Synthetic.Cohort(8).Study("auto");
        Assert.Contains("belong to people", Assert.Throws<InputException>(() => new CrossValidation(study, SplitKind.Run)).Message);
        var trained = TrainedModel.Train(study, new Work());
        Assert.Equal(SplitKind.Subject, trained.Evaluation!.Split);
        CohortRule rule = trained.Model.Rule.Cohort!;
        Assert.Equal(("affected", 1, 1, 8), (trained.Model.Classes[rule.Positive], rule.Sensitivity, rule.Specificity, rule.People));
    }

    [Fact]
    public void ACohortScoreBelowChanceIsExplained()
    {
        var validation = new CrossValidation(Synthetic.Cohort(8).Study("lda"));
        Evaluation right = validation.Run(new Work());
        Evaluation wrong = validation.Gather(
            [.. right.Folds.Select(fold => fold with { Predictions = [.. fold.Predictions.Select(InTheOtherGroup)] })]);
        Assert.Contains(Verdict.Of(wrong).Advice, advice => advice.Contains("below chance"));
        Assert.DoesNotContain(Verdict.Of(right).Advice, advice => advice.Contains("below chance"));

        static Prediction InTheOtherGroup(Prediction real) => real with { Trial = real.Trial with { Class = 1 - real.Trial.Class } };
    }

    [Fact]
    public void ACancelledSearchStops()
    {
        using var stop = new CancellationTokenSource();
        var work = new Work((_, _, _) => stop.Cancel(), cancellation: stop.Token);
        Assert.ThrowsAny<OperationCanceledException>(() => new CrossValidation(Synthetic.Tasks().Study("apen-ifwsvm")).Run(work));
    }
}
