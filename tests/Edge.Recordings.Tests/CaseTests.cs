using Edge.Recordings.Formats;

namespace Edge.Recordings.Tests;

/// <summary>Synthetic files in the layouts of other headsets and programs, which lie beside the public recordings.</summary>
public sealed class CaseTests
{
    [SkippableTheory]
    [InlineData("bdf-analogue-trigger/a.bdf", 125, 2, 500, 12.5, "")]
    [InlineData("brainflow-unicorn-shifted/uni.csv", 250, 8, 1024, 12.5, "3 1")]
    [InlineData("brainvision-ahdr/a.ahdr", 250, 2, 1000, 12.5, "0 New Segment; 1 S  1")]
    [InlineData("emotiv-edf-date-version/a.edf", 128, 5, 384, 4200, "1 7; 2 9")]
    [InlineData("emotiv-labels-in-title/testbench.csv", 128, 5, 384, 4212.5, "1 7; 2 9")]
    [InlineData("events-label-column/rec.csv", 125, 2, 1000, 12.5, "1 0; 2 1; 3 0; 4 1")]
    [InlineData("events-unused-rows-win/rec.csv", 125, 2, 1000, 12.5, "1 house; 2 face; 3 house; 4 face")]
    [InlineData("marker-columns-merged/a.csv", 125, 2, 500, 12.5, "1 1; 2 2")]
    [InlineData("mat-trigger-variable/rec.mat", 250, 8, 1000, 12.5, "0.4 -1; 1.2 1; 2 -1; 2.8 -1")]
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
}
