using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Trainer.Reports;
using Edge.Training.Evaluating;
using Edge.Training.Maths;
using Edge.Training.Tests;

namespace Edge.Trainer.Tests.Reports;

public class ScreeningReportTests
{
    private static readonly Model Cohort = TrainedModel.Train(Synthetic.Cohort(4).Study("lda"), new Work()).Model;

    private static readonly ScreeningResult Clear = new()
    {
        Outcome = "affected",
        Positive = "affected",
        Score = 0.8,
        Low = 0.7,
        High = 0.9,
        TrialsUsed = 30,
        TrialsNeeded = 10,
        Sensitivity = 0.9,
        Specificity = 0.8,
        People = 20,
        PositivePeople = 10,
    };

    [Fact]
    public void AResultCarriesItsIntervalItsRejectionsAndTheModelsRecord()
    {
        var report = new ScreeningReport(Cohort);
        report.Count(new Decision { Status = DecisionStatus.Ok });
        report.Count(new Decision { Status = DecisionStatus.BadSignal, Fault = SignalFault.Blink, FaultChannel = "Fz" });
        report.Count(new Decision { Status = DecisionStatus.BadSignal, Fault = SignalFault.Gap });
        report.Count(new Decision { Status = DecisionStatus.BadSignal, Fault = SignalFault.Blink, FaultChannel = "Fz" });

        var sheet = new Sheet(report.Write(Clear with { TrialsRejected = 3 }, "/private/cohort.edge", "/private/<img>.bdf"));

        Assert.Equal("This session resembles the study's “affected” group more.", sheet.Headings[0]);
        sheet.Says("0.80, with a 95 % interval of 0.70 to 0.90");
        sheet.Says("not a diagnosis");
        sheet.Says("A blink or movement\nFz\n0.4 s\nSamples were missing\n0.2 s");
        sheet.Says("interval 60–98 %");
        sheet.Says("the study's 20 people");
        Assert.DoesNotMatch("private|guessing", sheet.Text);
    }

    [Fact]
    public void AnInconclusiveResultShowsNoScore()
    {
        Sheet sheet = Write(Clear with { Outcome = null, TrialsUsed = 3 });

        Assert.StartsWith("Inconclusive", sheet.Headings[0], StringComparison.Ordinal);
        Assert.DoesNotMatch("resembles|0\\.80", sheet.Text);
        sheet.Says("not a diagnosis");
    }

    [Fact]
    public void AnInconclusiveResultSaysWhy()
    {
        Write(Clear with { Outcome = null, Reason = InconclusiveReason.UnprovenModel }).Says("the study needs more people");
        Write(Clear with { Outcome = null, Reason = InconclusiveReason.UnfamiliarRecording }).Says("the reference and the unit");
    }

    [Fact]
    public void DoubtIsStatedWithTheResult()
    {
        Write(Clear with { Low = 0.4 }).Says("but its interval includes both groups");
        Write(Clear with { Score = 0.53, Low = 0.52, High = 0.54 }).Says("but only slightly");
        Write(Clear with { Sensitivity = 0.4 }).Says("not shown to do better than guessing");
    }

    private static Sheet Write(ScreeningResult result) => new(new ScreeningReport(Cohort).Write(result, "cohort.edge", "person.bdf"));
}
