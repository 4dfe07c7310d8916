using Edge.Recordings.Formats;

namespace Edge.Recordings.Tests;

/// <summary>Synthetic files in the layouts of other headsets and programs, which lie beside the public recordings.</summary>
public sealed class CaseTests
{
    [SkippableTheory]
    [InlineData("bdf-analogue-trigger/a.bdf", 125, 2, 500, 12.5, "")]
    [InlineData("brainflow-extra-column/labelled.csv", 125, 16, 375, 12.5, "0+1.504 0; 1.504+1.496 1")]
    [InlineData("brainflow-extra-column/pandas.txt", 125, 16, 375, 12.5, "")]
    [InlineData("brainflow-unicorn-shifted/uni.csv", 250, 8, 1024, 12.5, "3 1")]
    [InlineData("brainvision-ahdr/a.ahdr", 250, 2, 1000, 12.5, "0 New Segment; 1 S  1")]
    [InlineData("emotiv-edf-date-version/a.edf", 128, 5, 384, 4200, "1 7; 2 9")]
    [InlineData("emotiv-labels-in-title/testbench.csv", 128, 5, 384, 4212.5, "1 7; 2 9")]
    [InlineData("events-label-column/rec.csv", 125, 2, 1000, 12.5, "1 0; 2 1; 3 0; 4 1")]
    [InlineData("events-unused-rows-win/rec.csv", 125, 2, 1000, 12.5, "1 house; 2 face; 3 house; 4 face")]
    [InlineData("marker-columns-merged/a.csv", 125, 2, 500, 12.5, "1 1; 2 2")]
    [InlineData("mat-trigger-variable/rec.mat", 250, 8, 1000, 12.5, "0.4 -1; 1.2 1; 2 -1; 2.8 -1")]
    [InlineData("mat-usual-names/a.mat", 256, 4, 1024, -2.63, "")]
    [InlineData("muselsl-unnamed-marker/a.csv", 256, 4, 768, 12.5, "1 1; 2 2")]
    [InlineData("neurosity-csv/crown.csv", 250, 8, 500, 12.5, "")]
    [InlineData("neurosky-scores-as-eeg/a.csv", 512, 1, 1024, 12.5, "")]
    [InlineData("openbci-microsecond-bursts/gui5.txt", 250, 8, 720, 12, "")]
    [InlineData("openvibe-joined-events/a.csv", 256, 3, 1024, 12.5, "1 768; 1 786; 2 769; 3 33282; 3 770")]
    [InlineData("title-lines-with-spaces/u.csv", 250, 8, 500, 12.5, "")]
    [InlineData("unicorn-validation-as-eeg/u.csv", 250, 8, 500, 12.5, "")]
    [InlineData("xdf-marker-stream-twice/a.xdf", 256, 4, 1024, 12.5, "1 1; 2 2; 3 1")]
    public void ACaseGivesItsRightValues(string file, int rate, int eeg, int samples, double first, string events)
    {
        string path = Repository.PublicData($"cases/{file}"), log = Path.Combine(Path.GetDirectoryName(path)!, "log.csv");
        using Recording recording = RecordingFile.Open(path, new() { EventsFile = File.Exists(log) ? log : null });

        Assert.Equal((rate, eeg), (recording.Rate, recording.EegNames().Length));
        Assert.Equal(($"{samples}@0", events), (recording.SegmentText(), recording.EventText()));
        Assert.Equal(first, recording.All()[Array.IndexOf(recording.Names(), recording.EegNames()[0])], 0.03);
    }

    [SkippableTheory]
    [InlineData("mat-fieldtrip-trials/a.mat", "", 128, "C3 Cz C4", 12, 256, "1 2")]
    [InlineData("mat-four-dimensions/a.mat", "targets channels samples blocks", 256, "ch1 ch2 ch3 ch4", 15, 256, "1 2 3")]
    [InlineData("mat-trials-first/a.mat", "", 128, "ch1 ch2 ch3 ch4", 20, 256, "1 2")]
    [InlineData("unsupported-formats/a-epo.fif", "", 128, "C3 Cz C4", 12, 128, "left right")]
    public void ACaseOfTrialsHasItsClassesInTurn(string file, string axes, int rate, string names, int trials, int samples, string classes)
    {
        using Recording recording = Open(file, axes == "" ? new() : new() { Rate = rate, Axes = axes.Split(' ') });
        string[] turn = classes.Split(' ');

        Assert.Equal((rate, names), (recording.Rate, string.Join(' ', recording.EegNames())));
        Assert.Equal(Enumerable.Repeat<long>(samples, trials), recording.Segments.Select(segment => segment.Length));
        Assert.Equal(recording.Segments.Select((segment, i) => new Marker(segment.Onset, 0, turn[i % turn.Length])), recording.Events);
    }

    [SkippableTheory]
    [InlineData("mat-runs-in-cells/a.mat", "data{2}.X", 125, 3, 1500, "1.8 4; 5.8 3; 9.8 4")]
    [InlineData("mat-usual-names/b.mat", "EEG_MI_train.x", 250, 3, 4000, "0.8 1; 4 2; 7.2 2; 10.4 1")]
    [InlineData("unsupported-formats/bci2000.dat", null, 160, 2, 1280, "1+1 1; 3+1 2; 5+1 1; 7+1 2")]
    [InlineData("unsupported-formats/xlsx/a.xlsx", null, 250, 4, 500, "")]
    [InlineData("unsupported-formats/npy/left/1700000001.npy", null, 250, 4, 250, "")]
    public void ACaseHasItsSizeAndItsOwnEvents(string file, string? variable, int rate, int eeg, int samples, string events)
    {
        using Recording recording = Open(file, new() { Rate = 250, Variable = variable });

        Assert.Equal(
            (rate, eeg, $"{samples}@0", events),
            (recording.Rate, recording.EegNames().Length, recording.SegmentText(), recording.EventText()));
    }

    [SkippableFact]
    public void TheRightBoardIsAcceptedAfterPandasRowNumbers()
    {
        using Recording recording = Open("brainflow-extra-column/pandas.txt", new() { BrainFlowBoard = "cyton-daisy" });

        Assert.Equal((16, 12.5f), (recording.Channels.Count, recording.All()[0]));
    }

    private static Recording Open(string file, ReadOptions options) => RecordingFile.Open(Repository.PublicData($"cases/{file}"), options);
}
