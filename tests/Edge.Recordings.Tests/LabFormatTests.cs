using Edge.Recordings.Formats;
using static Edge.Recordings.Tests.Synthetic;

namespace Edge.Recordings.Tests;

/// <summary>BrainVision, XDF, and the files that matlab_files.py and lab_files.py in tests/reference write.</summary>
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

    [Theory]
    [InlineData(3)]
    [InlineData(2)]
    public void AnAhdrFileMayStoreOneChannelMoreThanItLists(int stored)
    {
        _folder.Write("run.eeg", [.. Frames(stored, 61).SelectMany(value => BitConverter.GetBytes((short)(2 * value)))]);
        using Recording recording = RecordingFile.Open(_folder.Write("run.ahdr", SampleFiles.BrainVisionHeader("BINARY", "MULTIPLEXED")));

        Assert.Equal(Frames(2, 61), recording.All(), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Theory]
    [InlineData("marked_raw.fif", "300@0", "0.5 1; 0.55 2; 1+0.5 eyes: closed; 2.25 fermé", ChannelKind.Eog)]
    [InlineData("plain_raw.fif.gz", "300@0", "0.25 7; 2 8", ChannelKind.Other)]
    [InlineData("paused_raw.fif", "100@0 100@2", "1+1 BAD_ACQ_SKIP; 2.5 go", ChannelKind.Eeg)]
    [InlineData("first.gdf", "300@0", "0.5+1.25 769; 2.25 770", ChannelKind.Eog)]
    [InlineData("second.gdf", "300@0", "0.5+1.25 left hand; 2.25 go", ChannelKind.Eog)]
    public void FifAndGdfFilesGiveTheirSamplesGapsAndEvents(string file, string segments, string events, ChannelKind third)
    {
        using Recording recording = RecordingFile.Open(Fixture(file));
        IEnumerable<int> rows = recording.Segments.SelectMany(part => Enumerable.Range((int)(part.Onset * 100), (int)part.Length));
        IEnumerable<float> firstThree = recording.All().Chunk(recording.Channels.Count).SelectMany(frame => frame[..3]);

        Assert.Equal((100, segments, events), (recording.Rate, recording.SegmentText(), recording.EventText()));
        Assert.Equal(third, recording.Channels[2].Kind);
        Assert.Equal(Frames(3, rows), firstThree, (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Theory]
    [InlineData("marked_raw.fif", 1000)]
    [InlineData("first.gdf", 100)]
    public void AFileThatIsCutShortKeepsItsStart(string file, int cut)
    {
        using Recording recording = _folder.Open(File.ReadAllBytes(Fixture(file))[..^cut]);

        Assert.Equal(200, recording.Samples);
        recording.AssertWarns("cut short");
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

    [Theory]
    [InlineData("described.mat", "")]
    [InlineData("described-7.3.mat", "0.1 -1; 0.4 2")]
    public void AMatlabFileMayStateItsRateNamesAndTriggers(string file, string events)
    {
        using Recording recording = RecordingFile.Open(Fixture(file));

        Assert.Equal(["C3", "C4", "Cz"], recording.Names());
        Assert.Equal((100, events), (recording.Rate, recording.EventText()));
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
    [InlineData("continuous-7.3.set", "30@0 30@0.8", "0.1+0.1 go; 0.795 boundary; 0.9 7")]
    [InlineData("epoched.set", "20@0 20@1.2 20@2.4", "0.05 a; 1.25 b; 2.45 a")]
    public void EeglabBoundariesAndEpochsAreGaps(string file, string segments, string events)
    {
        using Recording recording = RecordingFile.Open(Fixture(file));

        Assert.Equal((segments, events, ChannelKind.Ecg), (recording.SegmentText(), recording.EventText(), recording.Channels[2].Kind));
        Assert.Equal(Frames(3, 60), recording.All());
    }

    [Theory]
    [InlineData("MATLAB 7.3 MAT-file, Platform: GLNXA64", "HDF5 structure is corrupt")]
    [InlineData("PK\u0003\u0004", "zip archive that cannot be unpacked")]
    [InlineData("version https://git-lfs.github.com/spec/v1", "git lfs pull")]
    [InlineData("Dear diary", "no rows of numbers")]
    [InlineData("", "is empty")]
    public void OtherFilesAreRefusedWithWhatToDo(string content, string advice) => AssertRefused(advice, () => _folder.Open(content));
}
