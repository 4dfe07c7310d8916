using Edge.Recordings.Export;
using Edge.Recordings.Formats;
using static Edge.Recordings.Tests.Synthetic;

namespace Edge.Recordings.Tests;

public sealed class ExportTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("out.csv", 0)]
    [InlineData("out.csv", 1.5)]
    [InlineData("out.bdf", 1.5)]
    public void SamplesGapsAndEventsSurviveARoundTrip(string name, double duration)
    {
        Channel[] channels = [new("C3"), new("C4"), new("CP6", ChannelKind.Other, "uS")];
        Marker[] events = [new(0.25, duration, "=SUM(A1)"), new(0.25, 0, "a, \"b\""), new(61, 0, "-1")];
        Segment[] segments = [new(0, 301, 0), new(301, 99, 302 / 256.0), new(400, 600, 60)];
        using var original = new MemoryRecording(
            "memory", 256, channels, Frames(3, 1000).Select(value => value + 61_000.1f).ToArray(), events, segments);

        Write(original, name);

        using Recording copy = RecordingFile.Open(_folder.PathOf(name));
        Assert.Equal(channels, copy.Channels);
        Assert.Equal((256, original.SegmentText(), original.EventText()), (copy.Rate, copy.SegmentText(), copy.EventText()));
        Assert.Equal(original.All(), copy.All(), (a, b) => Math.Abs(a - b) <= (name == "out.csv" ? 0 : 0.008));
        Assert.Equal(name == "out.csv" && duration > 0, File.Exists(_folder.PathOf("out_events.tsv")));
    }

    [Fact]
    public void CsvHasTimeChannelsAndMarkerAndNoFormula()
    {
        using var recording = new MemoryRecording("memory", 250, [new("@C3")], new[] { 1.5f, -2 }, [new(0.004, 0, "=1+1")]);

        Write(recording, "out.csv");

        Assert.Equal("time,'@C3,marker\n0,1.5,\n0.004,-2,'=1+1\n", File.ReadAllText(_folder.PathOf("out.csv")));
    }

    [Fact]
    public void BdfKeepsEveryEventHoweverDense()
    {
        Marker[] events = [.. Enumerable.Range(0, 9000).Select(i => new Marker(0.5, 0, $"event {i}")), new(99, 0, "late")];
        using var original = new MemoryRecording("memory", 100, [new("C3")], Frames(1, 100), events);

        Write(original, "out.bdf");

        using Recording copy = RecordingFile.Open(_folder.PathOf("out.bdf"));
        Assert.Equal(events, copy.Events);
        Assert.Equal(100, copy.Samples);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("bdf")]
    public void ConvertingTenTimesTheSignalAllocatesNoMore(string format)
    {
        long Allocated(int records)
        {
            string source = _folder.Write($"{records}.edf", SampleFiles.Edf([("C3", "uV", 500), ("C4", "uV", 500)], records));
            long before = GC.GetAllocatedBytesForCurrentThread();
            using Recording recording = RecordingFile.Open(source);
            Write(recording, $"{records}.{format}");
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        long shorter = Allocated(30);

        Assert.InRange(Allocated(300), 0, shorter + 10_000);
    }

    private List<string> Write(Recording recording, string name) =>
        name.EndsWith(".csv", StringComparison.Ordinal)
            ? CsvExport.Write(recording, _folder.PathOf(name))
            : BdfExport.Write(recording, _folder.PathOf(name));
}
