using Edge.Recordings.Headsets;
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
    public void EveryKnownBoardIsReadFromItsOwnColumns() => Assert.All(BoardLayout.Known, board =>
    {
        double rate = board.Rate ?? 500;
        double Cell(int row, int column) => true switch
        {
            _ when column == board.Counter => row % 256,
            _ when column == board.Time => (1.7e9 + (row / rate)) / board.SecondsPerTick,
            _ when column == board.Marker => row == 100 ? 4 : 0,
            _ => Value(column - board.FirstChannel, row),
        };
        int width = Math.Max(board.Time, board.Marker) + 1;
        string table = Lines(300, row => string.Join('\t', Enumerable.Range(0, width).Select(column => Cell(row, column))));
        using Recording recording = _folder.Open(table, new() { BrainFlowBoard = board.Name });

        Assert.Equal((rate, "300@0", "4"), (recording.Rate, recording.SegmentText(), recording.Events.Single().Label));
        Assert.Equal(Frames(board.Channels, 300), recording.All());
    });

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    public void BoardsOfOneWidthAreToldByHowFarTheirSignalReaches(int channels)
    {
        string rest = string.Concat(Enumerable.Repeat(",0", 9 - channels));
        using Recording recording = _folder.Open(Lines(300, row => $"{row},{Row(channels, row)}{rest},{1.7e9 + (row / 250.0):F3},0"));

        Assert.Equal(Frames(channels, 300), recording.All());
    }

    [Fact]
    public void ALayoutThatTheValuesBelieIsNotUsed()
    {
        // As wide as a PiEEG's file, but with EEG where its counter would be.
        string table = Lines(300, row => $"{Row(4, row)},0.5,0.5,0.5,0.5,80,{1.7e9 + (row / 250.0):F3},0");
        AssertRefused("column 1 is no sample counter", () => _folder.Open(table, new() { BrainFlowBoard = "pieeg" }));
        using Recording recording = _folder.Open(table, new() { ChannelNames = ["C3", "C4", "P3", "P4"], Pick = ["C3", "C4", "P3", "P4"] });

        Assert.Equal(Frames(4, 300), recording.All());
    }

    [Fact]
    public void EmotivsNamesAndRateAreInItsTitle()
    {
        using Recording recording = _folder.Open(
            "title:x, sampling:128, labels:COUNTER INTERPOLATED F3 F4 RAW_CQ MARKER TIME_STAMP_s, chan:7\n" +
            Lines(300, row => $"{row % 128},0,{Row(2, row)},{row * 37 % 900},{(row == 64 ? 3 : 0)},{row / 128}"));

        Assert.Equal(["F3", "F4"], recording.EegNames());
        Assert.Equal(("Emotiv CSV", 128), (recording.Format, recording.Rate));
        Assert.Equal(("300@0", "0.5 3"), (recording.SegmentText(), recording.EventText()));
    }

    [Fact]
    public void OpenViBEsJoinedEventsKeepTheirOwnTimesAndDurations()
    {
        using Recording recording = _folder.Open(
            "Time:100Hz,Epoch,C3,C4,Event Date,Event Id,Event Duration\n" +
            Lines(300, row => $"{row / 100.0},{row / 32},{Row(2, row)},{(row == 96 ? "0.96:1.2,768:769,0:1.5" : ",,")}"));

        Assert.Equal("0.96 768; 1.2+1.5 769", recording.EventText());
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
