using Edge.Recordings;
using Edge.Trainer.Reports;
using Edge.Training.Classifiers;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Tests;

namespace Edge.Trainer.Tests.Reports;

public class StudyReportTests
{
    private const string Hostile = "</svg><script>\"'&\u202E x^{y}_{z} 脳波 WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW";

    [Fact]
    public void TheVerdictComesFirstAndOnlyWhatAppliesFollows()
    {
        Evaluation evaluation = Evaluate(Synthetic.Tasks(classes: 3), "wpe-mkl");

        var sheet = new Sheet(StudyReport.Of(evaluation, new PermutationTest([0.3, 0.35, 0.4], 0.25), new Work()));

        Assert.Equal(Verdict.Of(evaluation).Headline, sheet.Headings[0]);
        sheet.Says($"{100 * evaluation.BalancedAccuracy:0.0} %");
        sheet.Says("0 of 3 evaluations scored as well");
        sheet.Has("Confusion matrix", "Scores by run", "Accuracy against decision time", "Calibration");
        sheet.Has("Kernel weights", "Electrodes on the head", "By stage");
        sheet.Lacks("ROC", "Average responses", "Person by person", "How the groups differ");
    }

    [Fact]
    public void ThePageDoesNotDependOnTheRunOrTheThreads()
    {
        Assert.Equal(Write(1), Write(3));

        static string Write(int threads) =>
            StudyReport.Of(Evaluate(Synthetic.Tasks(subjects: 2, amplitude: 2), "lda"), null, new Work(threads: threads));
    }

    [Fact]
    public void EventLockedDataAddsResponsesComponentWindowsAndTheRoc()
    {
        Sheet sheet = new(Page(Synthetic.Stimuli(3, 30, 2, (label, t, _) => -6 * (1 + label) * Synthetic.Bump(t, 0.17)), "erp-fusion"));

        sheet.Has("Average responses", "O2, where the components were found", "ROC");
        sheet.Says("held-out trials of one class");
        Assert.Contains(sheet.Elements, element => element.Name.LocalName == "text" && element.Value == "P2b");
    }

    [Fact]
    public void ACohortAddsPeopleNetworksAndGroupStatistics()
    {
        Sheet sheet = new(Page(StimulusCohort(), "granger-svm"));

        sheet.Has("Person by person", "Mean causal networks", "affected (2 people)", "control (2 people)", "Group statistics");
        sheet.Says("of 4, each held out\nAUC of people");
        sheet.Says("of 2 in “affected”");
        sheet.Says("Nothing here was held out");
    }

    [Fact]
    public void AnEvolvedKernelIsShownAsTheWrittenModelsFormula()
    {
        Study study = StimulusCohort().Study("""
            { "signal": { "cut": "epochs" }, "features": [{ "type": "p300" }, { "type": "standardise", "unitLength": true }],
              "classifier": { "type": "evolved-kernel", "population": 8, "generations": 3 } }
            """);
        var trained = TrainedModel.Train(study, new Work());

        var sheet = new Sheet(StudyReport.Of(study, trained, new Work()));

        Choice kernel = trained.Findings.OfType<Choice>().Single(choice => choice.Title == EvolvedKernelClassifier.FormulaTitle);
        sheet.Says($"K(x, y) = {kernel.Value}");
        sheet.Lacks("Mean causal networks");
    }

    [Fact]
    public void FeatureWeightsGetAHeadForEachClass() =>
        new Sheet(Page(Synthetic.Tasks(classes: 3, seconds: 4), "apen-ifwsvm")).Has("Feature weights: task0", "Feature weights: task2");

    [Fact]
    public void AModelWithNothingHeldOutSaysSoAndShowsNoScore()
    {
        Study study = Synthetic.Tasks(runs: 1, seconds: 2).Study("auto");

        var sheet = new Sheet(StudyReport.Of(study, TrainedModel.Train(study, new Work()), new Work()));

        Assert.Equal("This model has no score.", sheet.Headings[0]);
        sheet.Has("Size, memory and work");
        sheet.Lacks("Confusion matrix", "Calibration");
    }

    [Fact]
    public void ConfoundedDataShowsWhyAndNoScore()
    {
        Evaluation evaluation = Evaluate(Synthetic.Tasks(runs: 1, seconds: 20), "lda");
        Sheet[] sheets = [new(StudyReport.Of(evaluation, null, new Work())), new(ComparisonReport.Of([[("lda", evaluation)]]))];

        Assert.All(sheets, sheet =>
        {
            Assert.StartsWith("No verdict", sheet.Headings[0], StringComparison.Ordinal);
            sheet.Says("Record each class at least three times");
            sheet.Lacks("Confusion matrix", "Ranking");
            Assert.DoesNotContain("Accuracy", sheet.Text, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void NamesStayTextAndUnknownElectrodesGetNoHead()
    {
        Dataset cohort = StimulusCohort();
        Sheet sheet = new(Page(
            new Dataset("<img>", [.. cohort.Entries.Select((entry, p) =>
                new DatasetEntry(entry.Name, $"{Hostile}{p}", "1", "1", $"{Hostile}{p % 2}", () => Record(p)))]),
            "granger-svm"));

        sheet.Says("</svg><script>\"'&");
        Assert.DoesNotContain('\u202E', sheet.Text);
        sheet.Has("Reliance by electrode", "Mean causal networks");
        sheet.Lacks("Electrodes on the head");

        static Recording Record(int seed) => new MemoryRecording(
            "synthetic",
            Synthetic.Rate,
            [new("<script>"), new("\"/><img"), new("ch 3")],
            Array.ConvertAll(Synthetic.Points(1, 3 * 14 * Synthetic.Rate, seed)[0].ToArray(), value => 5 * value),
            [.. Enumerable.Range(1, 12).Select(second => new Marker(second, 0, "go"))]);
    }

    [Fact]
    public void SixtyFourClassesGiveAPictureAndTheCommonestMistakes()
    {
        string page = Page(Synthetic.Stimuli(3, 128, 64, (label, t, _) => 15 * Synthetic.Bump(t, 0.1 + (label / 110.0))), """
            { "signal": { "cut": "epochs" }, "features": [{ "type": "bins" }], "classifier": { "type": "lda" } }
            """);

        var sheet = new Sheet(page);

        sheet.Has("Confusion matrix", "Commonest mistakes");
        sheet.Says("Only the first 6 classes are drawn");
        Assert.InRange(page.Length, 0, 250_000);
    }

    [Fact]
    public void AHundredSubjectsAreAllListed()
    {
        string page = Page(Synthetic.Tasks(subjects: 100, runs: 2, seconds: 3, amplitude: 4), "lda");

        Assert.Equal(100, new Sheet(page).Elements.Count(cell => cell.Name == "td" && cell.Value is ['s', >= '0' and <= '9', ..]));
        Assert.InRange(page.Length, 0, 250_000);
    }

    [Fact]
    public void AComparisonClaimsALeadOnlyWhenThePairedTestShowsIt()
    {
        Sheet few = new(Compare(subjects: 3)), many = new(Compare(subjects: 8));

        Assert.Equal("good scored highest, but its lead could be luck.", few.Headings[0]);
        few.Says("With so few subjects, no difference can reach");
        Assert.Equal("good is ahead of the rest.", many.Headings[0]);
        many.Has("Ranking", "Paired tests", "Scores by subject");

        static string Compare(int subjects) => ComparisonReport.Of(
        [[
            ("good", Evaluate(Synthetic.Tasks(subjects, seconds: 4), "lda")),
            (Hostile, Evaluate(Synthetic.Tasks(subjects, seconds: 4, amplitude: 0), "lda")),
        ]]);
    }

    private static Dataset StimulusCohort()
    {
        Dataset runs = Synthetic.Stimuli(4, 12, 1, (_, t, _) => 8 * Synthetic.Bump(t, 0.3, 0.05));
        string[] groups = ["affected", "control"];
        return new Dataset("cohort", [.. runs.Entries.Select((entry, p) => entry with { Subject = $"p{p}", Label = groups[p % 2] })]);
    }

    private static Evaluation Evaluate(Dataset dataset, string recipe) => new CrossValidation(dataset.Study(recipe)).Run(new Work());

    private static string Page(Dataset dataset, string recipe) => StudyReport.Of(Evaluate(dataset, recipe), null, new Work());
}
