using Edge.Recordings.Formats;
using static Edge.Recordings.Tests.Synthetic;

namespace Edge.Recordings.Tests;

/// <summary>No event is lost, doubled or invented, and no flag does nothing.</summary>
public sealed class MarkerTests : IDisposable
{
    private static readonly string Stamped = "timestamp,C3,C4\n" + Lines(300, row => $"{1.7e9 + (row / 100.0):F3},{Row(2, row)}");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnAnalogueTriggerIsAChannelAndGivesNoEvents(bool isEdf)
    {
        byte[] file = isEdf
            ? SampleFiles.Edf([("C3", "uV", 100), ("Trigger", "uV", 100)], 3)
            : System.Text.Encoding.UTF8.GetBytes(Stamped.Replace("C4", "Trigger"));
        using Recording recording = _folder.Open(file);

        Assert.Equal(("", ChannelKind.Other), (recording.EventText(), recording.Channels[1].Kind));
        recording.AssertWarns("like a signal");
        AssertRefused("like a signal", () => _folder.Open(file, new() { MarkerColumn = "trigger" }));
    }

    [Theory]
    [InlineData("1,2", "2,1", null, "1 1; 2 2", "'Marker1' uses the same codes")]
    [InlineData("1,2", "2,1", "marker1", "1 2; 2 1", "microvolts")]
    [InlineData("1,1", "2,2", null, "1 1; 2 2", "counted once")]
    [InlineData("1,0", "0,go", null, "1 1; 2 go", "were joined")]
    public void TwoColumnsOfMarkersNeverBlur(string first, string second, string? chosen, string events, string note)
    {
        string Markers(int row) => row switch { 100 => first, 200 => second, _ => "0,0" };
        using Recording recording = _folder.Open(
            "time,C3,Marker0,Marker1\n" + Lines(300, row => $"{row / 100.0},{Value(0, row)},{Markers(row)}"),
            new() { MarkerColumn = chosen });

        Assert.Equal(events, recording.EventText());
        recording.AssertWarns(note);
    }

    [Fact]
    public void AMatlabListOfPositionsAndCodesGivesEvents()
    {
        using Recording recording = RecordingFile.Open(Fixture("listed-7.3.mat"));

        Assert.Equal("0.1 2; 0.4 1", recording.EventText());
    }

    [Fact]
    public void TextThatComesLateInAColumnIsNoBrokenRow()
    {
        string table = "time,C3,cue\n" + Lines(400, row => $"{row / 100.0},{Value(0, row)},{(row == 300 ? "go" : "")}");
        using Recording plain = _folder.Open(table), marked = _folder.Open(table, new() { MarkerColumn = "cue" });

        plain.AssertWarns("'cue' holds text");
        Assert.Equal(("400@0", "3 go"), (plain.SegmentText(), marked.EventText()));
    }

    [Fact]
    public void AColumnWithNoHeadingHoldsMarkersOrIsRefused()
    {
        string Table(Func<int, string> last) => "time,C3\n" + Lines(400, row => $"{row / 100.0},{Value(0, row)}{last(row)}");
        using Recording recording = _folder.Open(Table(row => row < 250 ? "" : $",{(row == 300 ? 5 : 0)}"));

        Assert.Equal("3 5", recording.EventText());
        recording.AssertWarns("no heading");
        AssertRefused("its header names 2", () => _folder.Open(Table(row => $",{row * 37 % 101}")));
    }

    [Theory]
    [InlineData("label,timestamp\na,1700000001\nb,1700000002\na,0\nb,0\na,0\n", null, "3 rows")]
    [InlineData("label,onset\na,1\nb,2\na,0\nb,0\n", null, "2 rows")]
    [InlineData("Start: 10:00\nonset,label\n1,a\n1,a\n2,b\n", null, "counted once")]
    [InlineData(",picture,rt,timestamp\n0,a,0.31,1700000001\n1,b,0.42,1700000002\n", null, "'picture' names its events")]
    [InlineData("onset,type,side\n1,cue,a\n2,cue,b\n", "side", "microvolts")]
    public void ALogGivesItsTrueEvents(string log, string? column, string note)
    {
        using Recording recording = _folder.Open(Stamped, new() { EventsFile = _folder.Write("log.csv", log), MarkerColumn = column });

        Assert.Equal("1 a; 2 b", recording.EventText());
        recording.AssertWarns(note);
    }

    [Theory]
    [InlineData("described-7.3.mat")]
    [InlineData("continuous.set")]
    [InlineData("marked_raw.fif")]
    [InlineData("second.gdf")]
    [InlineData("run.xdf")]
    [InlineData("run.edf")]
    [InlineData("run.csv")]
    public void AFlagIsUsedOrRefused(string name)
    {
        _folder.Write("run.xdf", SampleFiles.Xdf());
        _folder.Write("run.edf", SampleFiles.Edf([("C3", "uV", 100)], 1));
        _folder.Write("run.csv", Stamped);
        string path = File.Exists(Fixture(name)) ? Fixture(name) : _folder.PathOf(name);

        AssertRefused("--marker-column one of", () => RecordingFile.Open(path, new() { MarkerColumn = "nonsense" }));
        AssertRefused("--variable", () => RecordingFile.Open(path, new() { Variable = "nonsense" }));
        AssertRefused("--xdf-stream", () => RecordingFile.Open(path, new() { XdfStream = "nonsense" }));
        AssertRefused("--brainflow-board", () => RecordingFile.Open(path, new() { BrainFlowBoard = "cyton" }));
        AssertRefused("--adc-gain", () => RecordingFile.Open(path, new() { AdcGain = 24 }));
    }
}
