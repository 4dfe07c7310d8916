using static Edge.Recordings.Tests.Synthetic;

namespace Edge.Recordings.Tests;

public sealed class HeadsetTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(4, ", 0.1, 0.2, 0.3")]
    [InlineData(4, ", 0.1, 0.2, 0.3, 12:00:53.329")]
    [InlineData(8, "")]
    [InlineData(16, ", 0.1, 0.2, 0.3, 12:00:53.329, 1557936053329")]
    public void OldOpenBciFilesAreNotMiscountedForTheirExtraColumns(int channels, string extra)
    {
        using Recording recording = _folder.Open(
            "%OpenBCI Raw EEG Data\n%\n%Sample Rate = 200.0 Hz\n" + Lines(300, row => $"{row % 256}, {Row(channels, row, ", ")}{extra}"));

        Assert.Equal((200, "300@0"), (recording.Rate, recording.SegmentText()));
        Assert.Equal(Frames(channels, 300), recording.All());
    }

    [Fact]
    public void OpenBciMarkersAreEvents()
    {
        string names =
            $"Sample Index, {string.Concat(Enumerable.Range(0, 8).Select(c => $"EXG Channel {c}, "))}Other, Timestamp, Marker Channel\n";
        using Recording recording = _folder.Open(
            SampleFiles.OpenBciTitles + names + Lines(
                300, row => $"{row % 256}, {Row(8, row)}, 192.0, {1.7e9 + (row / 250.0):E12}, {(row == 125 ? 4 : 0)}.0"));

        Assert.Equal(("0.5 4", 187_500), (recording.EventText(), recording.Channels[0].Rail));
        Assert.Equal(Frames(8, 300), recording.All());
    }

    [Fact]
    public void SdLogsAreHexadecimalCodes()
    {
        AssertRefused("--rate", () => _folder.Open(SampleFiles.SdLog()));
        using Recording recording = _folder.Open(SampleFiles.SdLog(), new() { Rate = 250 });

        Assert.Equal("20@0 19@0.084", recording.SegmentText());
        Assert.Equal([187_499.98f, -187_500, -0.022351742f], recording.All()[..3]);
        recording.AssertWarns("--adc-gain");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void RawFramesNeedRateAndGainAndABadFrameIsAGap(bool asText)
    {
        byte[] file = asText ? System.Text.Encoding.UTF8.GetBytes(SampleFiles.FrameLists()) : SampleFiles.Ads1299Frames();
        AssertRefused("--rate and --adc-gain", () => _folder.Open(file, new() { Rate = 250 }));
        using Recording recording = _folder.Open(file, new() { Rate = 250, AdcGain = 1 });

        Assert.Equal("12@0 17@0.052", recording.SegmentText());
        Assert.Equal([-0.5364418f, -4_500_000], recording.All()[..2]);
    }

    [Theory]
    [InlineData("synthetic", 16, 30, 250, true)]
    [InlineData("cyton-daisy", 16, 30, 125, true)]
    [InlineData("cyton", 8, 22, 250, false)]
    [InlineData("pieeg", 8, 9, 250, true)]
    public void BrainFlowBoardsAreToldByColumnsAndPace(string board, int channels, int timeColumn, int rate, bool hasMarker)
    {
        using Recording recording = _folder.Open(SampleFiles.BrainFlow(channels, timeColumn, rate, hasMarker));

        Assert.Equal(
            ($"BrainFlow ({board})", rate, hasMarker ? $"{50.0 / rate} 3" : ""), (recording.Format, recording.Rate, recording.EventText()));
        Assert.Equal(Frames(channels, 300), recording.All());
        recording.AssertWarns("--brainflow-board");
    }

    [Fact]
    public void AnUnknownBrainFlowBoardIsDescribedByItsChannels()
    {
        string file = SampleFiles.BrainFlow(2, 6, 256);
        AssertRefused("--brainflow-board", () => _folder.Open(file));
        AssertRefused("no cyton file has", () => _folder.Open(file, new() { BrainFlowBoard = "0" }));
        using Recording recording = _folder.Open(file, new() { ChannelNames = ["C3", "C4"] });

        Assert.Equal(256, recording.Rate);
        Assert.Equal(Frames(2, 300), recording.All());
    }
}
