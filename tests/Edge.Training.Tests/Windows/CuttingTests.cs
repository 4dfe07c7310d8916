using Edge.Core;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Tests.Windows;

/// <summary>Designs of experiments, each written as one trial's events: "onset+duration:label", with # for its class, 1 or 2.</summary>
public class CuttingTests
{
    private const int Trials = 8;

    [Theory]
    [InlineData("0:#", 1, "1=a,2=b", "epochs from 0 to 0.8 s after each event")]
    [InlineData("0:#", 3, "1=a,2=b", "epochs")]
    [InlineData("0:#", 3, "1=left,2=right", "from each event to the next (typically 3 s)")]
    [InlineData("0:#", 8, "1=a,2=b", "from each event to the next (typically 8 s)")]
    [InlineData("0:#", 8, "1=target,2=standard", "epochs")]
    [InlineData("0:# 1:standard 2:standard", 8, "1=a,2=b", "epochs")]
    [InlineData("0:# 1:beep 4:TrialEnd", 8, "1=a,2=b", "to the marker that stops it (typically 4 s)")]
    [InlineData("0:# 4:rest", 8, "1=a,2=b", "to the marker that stops it (typically 4 s)")]
    [InlineData("0:# 0.3:stim_off", 8, "1=a,2=b", "epochs")]
    [InlineData("0:fixation 2:# 6:stop", 8, null, "to the marker that stops it (typically 4 s)")]
    [InlineData("0+7:t 2+1:#", 8, "1=a,2=b", "to the end of the trial around it (typically 5 s)")]
    [InlineData("0+1:#", 8, "1=a,2=b", "epochs")]
    [InlineData("0+1:#", 8, "1=left,2=right", "from each event to the next (typically 8 s)")]
    [InlineData("0+3:# 7:stop", 8, "1=a,2=b", "for the duration of each event (typically 3 s)")]
    [InlineData("0+7.5:768 2+1.25:77#", 8, null, "from 0.5 to 4 s after each cue")]
    [InlineData("0:768 3:77# 4.25:781 8:800", 10, "771,772", "from 0.5 to 5 s after each cue")]
    public void TheCutFollowsTheDesign(string trial, double period, string? events, string cut)
    {
        Study study = Design(trial, period).Study("lda", new StudyOptions { Events = events });

        Assert.Contains(cut, study.HowCut, StringComparison.Ordinal);
        Assert.Contains(study.HowCut, study.Notes);
        Assert.Equal(2, study.Set.Classes.Length);
    }

    [Theory]
    [InlineData("1:4", null, 1, 4)]
    [InlineData("-2:0", null, -2, 0)]
    [InlineData("1.03:3.03", 2.0, 0.93, 3.13)]
    public void EveryTrialGivesWindowsWithinItsStretch(string trial, double? window, double from, double to)
    {
        TrialSet set = Design("3:#", 8).Study("lda", new StudyOptions { Trial = TrialSpan.Parse(trial), Window = window }).Set;

        Assert.Equal(Trials, set.Trials.DistinctBy(one => one.Block).Count());
        Assert.All(set.Trials, one => Assert.InRange(one.Time - 3 - (8 * one.Block), from + (window ?? 1) - 0.01, to + 0.01));
        Assert.All(set.Trials, one => Assert.Equal(one.Block % 2, one.Class));
    }

    [Fact]
    public void CommandsThatAreCalledStartAndStopStayClasses() => Assert.Equal(
        ["left", "right", "start", "stop"], Design("0+3:start 3+3:left 6+3:stop 9+3:right", 12).Study("lda").Set.Classes);

    [Fact]
    public void ABriefStretchIsAnEpoch() => Assert.Equal(
        "Cut into epochs from -0.25 to 0.5 s after each event.",
        Design("3:#", 8).Study("lda", new StudyOptions { Trial = TrialSpan.Parse("-0.25:0.5") }).HowCut);

    [Theory]
    [InlineData("4")]
    [InlineData("4:1")]
    [InlineData("a:b")]
    public void AStretchMustBeTwoRisingNumbers(string text) => Assert.Throws<InputException>(() => TrialSpan.Parse(text));

    [Theory]
    [InlineData(Cut.Windows, 7.5)]
    [InlineData(Cut.Windows, 0)]
    [InlineData(Cut.Epochs, 7.5)]
    internal void ARejectedTrialIsLeftOut(Cut cut, double duration)
    {
        Study study = Design("0+7.5:768 2+1.25:77#", 8, new Marker(16, duration, "1023")).Study("lda", new StudyOptions { Cut = cut });

        Assert.Equal([0, 1, 3, 4, 5, 6, 7], study.Set.Trials.Select(trial => (int)(trial.Time / 8)).Distinct());
        Assert.Contains(study.Notes, note => note.StartsWith("1 of the 8 trials are marked as rejected", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("look,2,#", "\"look,2,1\"=a,\"look,2,2\"=b", "a b")]
    [InlineData("look,2,#", "look,2,1=a, look\\,2\\,2=b", "a b")]
    [InlineData("look,2,#", "look,*,1=a,look,*,2=b", "a b")]
    [InlineData("look,2,#", "look,2,1,look,2,2", "look,2,1 look,2,2")]
    [InlineData("class=#", "class=1=a,class=2=b", "a b")]
    [InlineData("img#_@.png", "img1*=a,*=b", "a b")]
    [InlineData("cue_#", "cue_?", "cue_1 cue_2")]
    [InlineData("{'n':@,'cue':'on#'}", "on1=a,cue:on2=b", "a b")]
    [InlineData("{\"n\":@,\"side\":#}", "side=1=a,side=2=b", "a b")]
    [InlineData("{\"n\":@,\"side\":#}", "side:*", "1 2")]
    [InlineData("{\"n\":@,\"label\":\"on#\"}", null, "on1 on2")]
    public void EventsAreChosenAsPeopleWriteThem(string label, string? events, string classes)
    {
        foreach (Cut cut in (Cut[])[Cut.Windows, Cut.Epochs])
        {
            TrialSet set = Design($"0:{label}", 2).Study("lda", new StudyOptions { Events = events, Cut = cut }).Set;

            Assert.Equal(classes, string.Join(' ', set.Classes));
            Assert.Equal([0, 1, 0, 1, 0, 1, 0, 1], set.Trials.DistinctBy(trial => trial.Block).Select(trial => trial.Class));
        }
    }

    [Theory]
    [InlineData("look,2,#", "\"look,3\"=a", "has no event '\"look,3\"=a'", "--events '\"look,2,1\"=CLASS")]
    [InlineData("{'n':@,'cue':'on#'}", "up", "field 'cue' has on1, on2", "--events 'cue:on1=CLASS")]
    public void AWrongChoiceIsShownTheRightSpelling(string label, string events, string cause, string fix)
    {
        string message = Assert.Throws<InputException>(
            () => Design($"0:{label}", 2).Study("lda", new StudyOptions { Events = events })).Message;

        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.Contains(fix, message, StringComparison.Ordinal);
    }

    [Fact]
    public void NearChanceTheAdviceStartsWithTheCutAndAnUnusedElectrode()
    {
        static DatasetEntry Run(int run)
        {
            using Recording noise = Synthetic.Record(62, run, (_, _) => 0);
            float[] values = new float[noise.Samples * 4];
            noise.Read(0, values);
            Channel[] channels = [new("C3"), new("C4"), new("Right AUX", ChannelKind.Other), new("Accel X", ChannelKind.Other)];
            Marker[] events = [.. Enumerable.Range(0, 20).Select(i => new Marker(1 + (3 * i), 0, $"{i % 2}"))];
            return new($"{run}", "s", "1", $"{run}", null, () => new MemoryRecording("noise", Synthetic.Rate, channels, values, events));
        }

        string[] advice = Verdict.Of(Evaluate(new Dataset("noise", [Run(1), Run(2), Run(3)]).Study("lda"))).Advice;

        Assert.Contains("--trial 0.5:3", advice[0], StringComparison.Ordinal);
        Assert.Contains("--channels \"C3,C4,Right AUX\"", advice[1], StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("gdf-competition-codes/a.gdf", "769=left,770=right", null, "left right", 14)]
    [InlineData("gdf-competition-codes/a.gdf", "769=left,770=right", "1:4", "left right", 14)]
    [InlineData("gdf-competition-codes/a.gdf", null, null, "left right", 14)]
    [InlineData("flicker-cues-cut-as-epochs/a.xdf", "8Hz,10Hz,12Hz", null, "10Hz 12Hz 8Hz", 18)]
    [InlineData("event-names-with-commas/a.xdf", "\"look,2,0\"=10Hz,\"look,2,1\"=12Hz", "0:4", "10Hz 12Hz", 16)]
    [InlineData("xdf-json-markers/a.xdf", "on_10=10Hz,on_12=12Hz", null, "10Hz 12Hz", 16)]
    [InlineData("xdf-json-markers/a.xdf", null, null, "on_10 on_12", 16)]
    public void ACaseIsCutRightlyAndScores(string file, string? events, string? trial, string classes, int trials)
    {
        Study study = DatasetFile.Open(Repository.PublicData($"cases/{file}"))
            .Study("auto", new StudyOptions { Events = events, Trial = trial is null ? null : TrialSpan.Parse(trial) });

        Assert.Equal((classes, trials), (string.Join(' ', study.Set.Classes), study.Set.Trials.DistinctBy(one => one.Block).Count()));
        Assert.InRange(Evaluate(study).BalancedAccuracy, 0.95, 1);
    }

    private static Evaluation Evaluate(Study study) => new CrossValidation(study).Run(new Work());

    // @ stands for the trial's number.
    private static Dataset Design(string trial, double period, params Marker[] more)
    {
        Marker[] events =
        [
            .. (from i in Enumerable.Range(0, Trials)
                from written in trial.Split(' ')
                let parts = written.Split(':', 2)
                let times = Array.ConvertAll(parts[0].Split('+'), time => double.Parse(time, null))
                let label = parts[1].Replace("#", $"{1 + (i % 2)}").Replace("@", $"{i}")
                select new Marker((i * period) + times[0], times.ElementAtOrDefault(1), label))
                .Concat(more).OrderBy(marker => marker.Onset),
        ];
        return new(
            "design",
            [new DatasetEntry("one", "s", "1", "1", null, () => Synthetic.Record(Trials * period, 1, (_, _) => 0, events))]);
    }
}
