using Edge.Recordings.Formats;
using static Edge.Recordings.Tests.Synthetic;

namespace Edge.Recordings.Tests;

/// <summary>BrainVision, XDF, and the MATLAB and EEGLAB files that tests/reference/matlab_files.py writes.</summary>
public sealed class LabFormatTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("BINARY", "MULTIPLEXED")]
    [InlineData("BINARY", "VECTORIZED")]
    [InlineData("ASCII", "MULTIPLEXED")]
    [InlineData("ASCII", "VECTORIZED")]
    public void BrainVisionLayoutsAgreeAndAPauseIsAGap(string format, string orientation)
    {
        short[][] frames = [.. Frames(2, 60).Select(value => (short)(2 * value)).Chunk(2)];
        short[][] lines = orientation == "MULTIPLEXED"
            ? frames
            : [[.. frames.Select(frame => frame[0])], [.. frames.Select(frame => frame[1])]];
        _folder.Write("run.vhdr", SampleFiles.BrainVisionHeader(format, orientation));
        _folder.Write("RUN.VMRK", SampleFiles.Markers);
        string data = format == "ASCII"
            ? _folder.Write("run.eeg", Lines(lines.Length, i => string.Join(' ', lines[i])))
            : _folder.Write("run.eeg", [.. lines.SelectMany(line => line).SelectMany(BitConverter.GetBytes)]);

        using Recording recording = RecordingFile.Open(data);

        Assert.Equal(Frames(2, 60), recording.All(), (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Equal("30@0 30@2.3", recording.SegmentText());
        Assert.Equal("0 New Segment; 0.1 S  1; 2.3 New Segment; 2.4+0.1 left, then right", recording.EventText());
    }

    [Fact]
    public void AMissingDataFileIsNamed() =>
        AssertRefused("'run.eeg', which is missing", () => _folder.Open(SampleFiles.BrainVisionHeader("BINARY", "MULTIPLEXED")));

    [Fact]
    public void XdfMarkersLandOnTheirSamplesDespiteOffsetDriftAndAnOutlier()
    {
        using Recording recording = _folder.Open(SampleFiles.Xdf());

        Assert.Equal([new Channel("C3"), new Channel("E1", ChannelKind.Eog)], recording.Channels);
        Assert.Equal(("100@0 200@2", "0.5 left; 2.5 right"), (recording.SegmentText(), recording.EventText()));
        Assert.Equal(Frames(2, [.. Enumerable.Range(0, 100), .. Enumerable.Range(200, 200)]), recording.All());
    }

    [Fact]
    public void OneOfSeveralXdfStreamsMustBeChosenAndACutFileKeepsItsStart()
    {
        AssertRefused("--xdf-stream one of 1 (amp & cap 1), 2", () => _folder.Open(SampleFiles.Xdf(2)));
        using Recording recording = _folder.Open(SampleFiles.Xdf(2)[..^500], new() { XdfStream = "amp & cap 2" });

        Assert.Equal(200, recording.Samples);
        recording.AssertWarns("cut short");
    }

    [Fact]
    public void AMatlabFileMayStateItsRateAndNames()
    {
        using Recording recording = RecordingFile.Open(Fixture("described.mat"));

        Assert.Equal(["C3", "C4", "Cz"], recording.Names());
        Assert.Equal(100, recording.Rate);
        Assert.Equal(Frames(3, 60), recording.All());
    }

    [Theory]
    [InlineData("counts", "0.5uV", "60@0")]
    [InlineData("trials", "uV", "20@0 20@1.2 20@2.4")]
    public void OneOfSeveralMatricesMustBeChosen(string variable, string unit, string segments)
    {
        AssertRefused("--variable one of counts (3×60), trials (3×20×3)", () => RecordingFile.Open(Fixture("several.mat")));
        using Recording recording = RecordingFile.Open(Fixture("several.mat"), new() { Variable = variable, Rate = 100, Unit = unit });

        Assert.Equal(segments, recording.SegmentText());
        Assert.Equal(Frames(3, 60), recording.All());
    }

    [Theory]
    [InlineData("continuous.set", "30@0 30@0.8", "0.1+0.1 go; 0.795 boundary; 0.9 7")]
    [InlineData("epoched.set", "20@0 20@1.2 20@2.4", "0.05 a; 1.25 b; 2.45 a")]
    public void EeglabBoundariesAndEpochsAreGaps(string file, string segments, string events)
    {
        using Recording recording = RecordingFile.Open(Fixture(file));

        Assert.Equal((segments, events, ChannelKind.Ecg), (recording.SegmentText(), recording.EventText(), recording.Channels[2].Kind));
        Assert.Equal(Frames(3, 60), recording.All());
    }

    [Theory]
    [InlineData("MATLAB 7.3 MAT-file, Platform: GLNXA64", "-v7")]
    [InlineData("PK\u0003\u0004", "save the sheet as CSV")]
    [InlineData("version https://git-lfs.github.com/spec/v1", "git lfs pull")]
    [InlineData("Dear diary", "no rows of numbers")]
    [InlineData("", "is empty")]
    public void OtherFilesAreRefusedWithWhatToDo(string content, string advice) => AssertRefused(advice, () => _folder.Open(content));
}
