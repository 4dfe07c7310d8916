using Edge.Core;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Fitting;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Windows;

public class LabellingTests
{
    [Fact]
    public void WindowsLieWhollyWithinTheirBlock()
    {
        TrialSet set = With(new(1, 4, "open"), new(5, 1, "rest"), new(6, 4, "closed"))
            .Study("lda", new StudyOptions { Events = "open,closed" }).Set;
        Assert.Null(set.FrontEnd.Epochs);
        Assert.Equal(["closed", "open"], set.Classes);
        Assert.All(set.Trials, trial => Assert.InRange(trial.Time, trial.Class == 1 ? 2 : 7, trial.Class == 1 ? 5 : 10));
    }

    [Fact]
    public void ACueWithoutADurationLastsUntilTheNext()
    {
        TrialSet set = With(new(0, 0, "a"), new(6, 0, "b")).Study("lda").Set;
        Assert.All(set.Trials, trial => Assert.Equal(trial.Time > 6 ? 1 : 0, trial.Class));
        Assert.DoesNotContain(set.Trials, trial => trial.Time is > 6 and < 6.99);
    }

    [Fact]
    public void ChosenStimuliAreCutIntoEpochsAndNamed()
    {
        Study study = With(new(1, 0, "1"), new(2, 0, "2"), new(3, 0, "9"), new(4, 0, "3"), new(11.9, 0, "1")).Study(
            "lda", new StudyOptions { Events = "1=house,2=face,3=face" });
        Assert.Equal(
            [(1, "house"), (2, "face"), (4, "face")], study.Set.Trials.Select(trial => ((int)trial.Time, study.Set.Classes[trial.Class])));
        Assert.Contains(study.Notes, note => note.StartsWith("1 epochs are left out", StringComparison.Ordinal));
    }

    [Fact]
    public void StretchesMarkedBadAreFlagged()
    {
        TrialSet set = With(new(0, 6, "a"), new(3, 0.5, "BAD_lead-off C3"), new(6, 6, "b")).Study("lda").Set;
        Assert.All(
            set.Trials.Where(trial => trial.Time is > 3.1 and < 4.5), trial => Assert.Equal(Core.Signal.SignalFault.LeadOff, trial.Fault));
        Assert.All(set.Trials.Where(trial => trial.Time is < 3 or > 5.1), trial => Assert.True(trial.IsClean));
    }

    [Fact]
    public void WhatCannotBeStudiedIsRefusedWithTheReason()
    {
        Assert.Contains("only one class, 'task0'", Refusal(Synthetic.Tasks(classes: 1), new()));
        Assert.Contains("has no subject 'x'. Choose one of s0", Refusal(Synthetic.Tasks(), new() { Subject = "x" }));
        Assert.Contains("has no channel Oz", Refusal(Synthetic.Tasks(), new() { Channels = ["C3", "Oz"] }));
        Assert.Contains("has no event '7' (it has 'a' ×1)", Refusal(With(new Marker(0, 0, "a")), new() { Events = "7" }));
        Assert.Contains("under 3 times: b", Refusal(With(new(1, 0, "a"), new(2, 0, "a"), new(3, 0, "a"), new(4, 0, "b")), new()));
        Assert.Contains("neither a label nor events", Refusal(With(), new()));
        Assert.Contains("would need about", Refusal(Synthetic.Tasks(), new() { MemoryLimit = 1 << 20 }));

        static string Refusal(Dataset data, StudyOptions options) =>
            Assert.Throws<InputException>(() => data.Study("lda", options)).Message;
    }

    private static Dataset With(params Marker[] events) =>
        new("one", [new DatasetEntry("one", "s", "1", "1", null, () => Synthetic.Record(12, 1, (_, _) => 0, events))]);
}
