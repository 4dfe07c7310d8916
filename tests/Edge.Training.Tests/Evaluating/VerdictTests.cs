using Edge.Core.Models;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Evaluating;

public class VerdictTests
{
    private static readonly Lazy<Study> Weak = new(() => Synthetic.Tasks(classes: 4, seconds: 60, amplitude: 1.2).Study("lda"));

    [Fact]
    public void TheIntervalOverPeopleIsStudentsHoweverMuchEachRecorded()
    {
        double[] scores = [0.35, 0.28, 0.52, 0.46];
        int[] counts = [4000, 100, 300, 1000];
        ClassTally[][] people =
        [
            .. Enumerable.Range(0, 4).Select(person => Enumerable.Range(0, 4)
                .Select(k => new ClassTally($"s{person}", k, counts[person], scores[person] * counts[person])).ToArray()),
        ];

        var score = new BalancedScore(people.SelectMany(tallies => tallies));

        Close.All([0.4025, 3.182446 * 0.107819 / 2], [score.Accuracy, score.HalfWidth(people)], 1e-5);
    }

    [Fact]
    public void AnEvaluationOfPersonalModelsReportsThatInterval()
    {
        double[] amplitudes = [1, 2, 3, 5];
        DatasetEntry[] entries =
        [
            .. from person in Enumerable.Range(0, 4)
               from run in Enumerable.Range(0, 2)
               from label in Enumerable.Range(0, 3)
               select Synthetic.Task(person, run, label, seconds: person == 0 ? 40 : 6, amplitudes[person] - 0.5),
        ];

        Evaluation evaluation = Evaluate(new Dataset("unequal", entries).Study("lda"));

        double[] scores = [.. evaluation.Subjects.Select(subject => subject.BalancedAccuracy)];
        double deviation = Math.Sqrt(scores.Sum(score => Math.Pow(score - scores.Average(), 2)) / 3);
        Assert.Equal(scores.Average() - (3.182446 * deviation / 2), evaluation.Interval.Low, 1e-5);
    }

    [Fact]
    public void ThreePeopleAGroupProveNothingEvenIfAllArePlacedRightly()
    {
        Evaluation evaluation = Evaluate(Synthetic.Cohort(6).Study("lda"));

        Assert.Equal(1, evaluation.PeopleConfusion.Accuracy);
        Assert.Equal(VerdictKind.NotShown, Verdict.Of(evaluation).Result.Verdict);
    }

    [Fact]
    public void AModelOfSeveralPeopleIsScoredAsOneModelEvenByRun()
    {
        // The second person's classes are the first's, swapped: personal models are perfect, and a shared one cannot be.
        Dataset data = Synthetic.Tasks(subjects: 2);
        DatasetEntry[] entries =
            [.. data.Entries.Select((entry, i) => entry.Subject == "s0" ? entry : entry with { Label = data.Entries[i ^ 1].Label })];
        Study study = new Dataset("opposed", entries).Study("lda");

        var trained = TrainedModel.Train(study, new Work(), SplitKind.Run);

        Assert.InRange(Evaluate(study).BalancedAccuracy, 0.95, 1);
        Assert.InRange(trained.Model.Provenance.BalancedAccuracy, 0, 0.6);
    }

    [Fact]
    public void AWeakModelStillAnswersMostWindowsAndTheVerdictSaysHowMany()
    {
        Evaluation evaluation = Evaluate(Weak.Value);

        Assert.InRange(evaluation.Answers.Share, 0.7, 0.9);
        Assert.InRange(evaluation.Answers.Accuracy!.Value, evaluation.BalancedAccuracy, 1);
        Assert.Contains($"would answer {100 * evaluation.Answers.Share:0} %", Verdict.Of(evaluation).Detail);
    }

    [Fact]
    public void AModelWithTooLittleDataForInnerFoldsAnswersAllTheSame()
    {
        Evaluation evaluation = Evaluate(Synthetic.Tasks(runs: 2, seconds: 3).Study("tangent", new StudyOptions { Smooth = 1 }));

        Assert.Equal(1, evaluation.Answers.Share);
    }

    [Fact]
    public void MaxErrorHoldsOnHeldOutRuns()
    {
        Study study = Synthetic.Tasks(seconds: 100, amplitude: 1.9).Study("lda");

        Answers all = Evaluate(study with { Recipe = study.Recipe with { Threshold = 0 } }).Answers;
        Answers sure = Evaluate(study with { Recipe = study.Recipe with { MaxError = 0.1 } }).Answers;

        Assert.InRange(all.Accuracy!.Value, 0.6, 0.87);
        Assert.InRange(sure.Accuracy!.Value, 0.9, 1);
        Assert.InRange(sure.Share, 0.1, 0.9);
    }

    [Fact]
    public void AModelThatWouldHardlyEverAnswerSaysSoFirst()
    {
        var verdict = Verdict.Of(Evaluate(Weak.Value with { Recipe = Weak.Value.Recipe with { MaxError = 0.02 } }));

        Assert.StartsWith("This model would hardly ever answer.", verdict.Headline);
        Assert.Contains("--max-error", verdict.Advice[0]);
        Assert.False(verdict.IsGood);
    }

    [Fact]
    public void APermutationTestThatFindsLuckOverrulesTheInterval()
    {
        Evaluation evaluation = Evaluate(Synthetic.Tasks().Study("lda"));

        Assert.True(Verdict.Of(evaluation, new PermutationTest(new double[99], 0.01)).IsBetterThanChance);
        Assert.True(Verdict.Of(evaluation, new PermutationTest(new double[3], 0.25)).IsBetterThanChance);
        Assert.False(Verdict.Of(evaluation, new PermutationTest(new double[99], 0.25)).IsBetterThanChance);
    }

    [Fact]
    public void TheScaleAndOffsetOfAFoldsScoresDoNotMoveTheAuc()
    {
        var validation = new CrossValidation(Synthetic.Tasks(amplitude: 2).Study("lda"));
        Evaluation plain = validation.Run(new Work());

        Evaluation rescaled = validation.Gather(
            [.. plain.Folds.Select(fold => fold with { Predictions = [.. fold.Predictions.Select(Rescaled)] })]);

        Assert.InRange(plain.Auc!.Value, 0.55, 0.95);
        Assert.Equal(plain.Auc.Value, rescaled.Auc!.Value, 1e-9);

        static Prediction Rescaled(Prediction one) => one with { Smoothed = [0, (float)(one.Margin * Math.Pow(10, one.Fold)) + one.Fold] };
    }

    private static Evaluation Evaluate(Study study) => new CrossValidation(study).Run(new Work());
}
