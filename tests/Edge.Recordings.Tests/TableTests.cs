using System.IO.Compression;
using System.Text;
using CsCheck;
using Edge.Recordings.Tables;
using static Edge.Recordings.Tests.Synthetic;

namespace Edge.Recordings.Tests;

public sealed class TableTests : IDisposable
{
    private static readonly string Clean = SampleFiles.Csv();

    private static readonly Dictionary<string, byte[]> Untidy = new()
    {
        ["byte-order mark"] = [0xEF, 0xBB, 0xBF, .. Utf8(Clean)],
        ["UTF-16"] = [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Clean)],
        ["UTF-16, big-endian and unmarked"] = Encoding.BigEndianUnicode.GetBytes(Clean),
        ["Windows-1252"] = Encoding.Latin1.GetBytes(Clean),
        ["CR LF"] = Utf8(Clean.Replace("\n", "\r\n")),
        ["CR"] = Utf8(Clean.Replace('\n', '\r')),
        ["decimal commas"] = Utf8("sep=;\n" + Clean.Replace(',', ';').Replace('.', ',')),
        ["quoted decimal commas"] =
            Utf8(Lines(301, i => $"\"{Clean.Split('\n')[i].Replace(",", "\"~\"").Replace('.', ',').Replace('~', ',')}\"")),
        ["full-width digits"] = Utf8(Clean.Replace("-20,", "－２０,")),
        ["tabs"] = Utf8(Clean.Replace(',', '\t')),
        ["spaces"] = Utf8(Clean.Replace(",", "   ")),
        ["padded cells"] = Utf8(Clean.Replace(",", " , ")),
        ["title rows"] = Utf8("My study, 2024,,\nSubject,7\n,,,\n" + Clean),
        ["blank lines"] = Utf8(Clean.Replace("\n", "\n\n,,,\n")),
        ["trailing cells"] = Utf8(Clean.Replace("\n", ",,\n")),
        ["upper case"] = Utf8(Clean.Replace("time", "TIME").Replace("marker", "Marker")),
        ["units in the header"] = Utf8(Clean.Replace("time,C3,C4", "Time (s),C3 (µV),C4_uV")),
        ["a row of units"] = Utf8(Clean.Replace("marker\n", "marker\ns,uV,uV,\n")),
        ["a rule under the header"] = Utf8(Clean.Replace("marker\n", "marker\n-,-,-,-\n")),
        ["a spreadsheet's error for a time"] = Utf8(Clean.Replace("\n2.99,", "\n#VALUE!,")),
        ["a remark over two lines"] = Utf8(Clean.Replace("marker\n", "marker,date\n").Replace("café", "café,\"one\ntwo\"")),
        ["NumPy's header"] = Utf8("# " + Clean),
        ["pandas' index"] = Utf8(Lines(301, i => $"{(i == 0 ? "" : i - 1)},{Clean.Split('\n')[i]}").Replace(",2\n", ",2.0\n")),
        ["a last row cut short"] = Utf8(Clean + "3.0,1"),
        ["channels in rows"] =
            Utf8(Lines(4, column => string.Join(',', Clean.TrimEnd('\n').Split('\n').Select(line => line.Split(',')[column])))),
        ["gzip"] = Gzip(Utf8(Clean)),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Variants => [.. Untidy.Keys];

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Variants))]
    public void AnUntidyFileReadsLikeTheCleanOne(string variant)
    {
        using Recording recording = _folder.Open(Untidy[variant]);

        Assert.Equal(["C3", "C4"], recording.Names());
        Assert.Equal((100, "300@0", "0.1 café; 2.5 2"), (recording.Rate, recording.SegmentText(), recording.EventText()));
        Assert.Equal(Frames(2, 300), recording.All());
    }

    [Theory]
    [InlineData("0.05,oops,1,", "line 7 has 'oops' in column 'C3'")]
    [InlineData("0.05,1", "line 7 has 2 cells")]
    [InlineData("0,05,1,5,2,5,", "line 7 has more than the 4 cells")]
    [InlineData("0.05,\"1,234\",1,", "decimal mark")]
    public void ABrokenRowIsNamed(string row, string message) =>
        AssertRefused(message, () => _folder.Open(Clean.Replace($"\n{Clean.Split('\n')[6]}\n", $"\n{row}\n")));

    [Fact]
    public void MissingValuesBecomeGapsButOnlyInTheEeg()
    {
        using Recording recording = _folder.Open(
            "time,C3,C4,Pz,accel_x\n" + Lines(
                100, row => $"{row / 100.0},{(row is 40 or 41 ? "NaN," : Row(2, row))},,{(row % 10 == 0 ? row : "")}"));

        Assert.Equal(["C3", "C4", "accel_x"], recording.Names());
        Assert.Equal("40@0 58@0.42", recording.SegmentText());
        Assert.Equal([Value(0, 42), Value(1, 42), 40], recording.All()[120..123]);
    }

    [Fact]
    public void ABareMatrixNamesWhatItLacks()
    {
        string matrix = Lines(100, row => $"{Value(0, row) * 1e-6} {Value(1, row) * 1e-6}");

        AssertRefused("--rate", () => _folder.Open(matrix));
        AssertRefused("--unit V", () => _folder.Open(matrix, new() { Rate = 100 }));
        AssertRefused("--channel-names", () => _folder.Open(matrix, new() { Rate = 100, ChannelNames = ["C3"] }));
        using Recording recording = _folder.Open(matrix, new() { Rate = 100, Unit = "V", ChannelNames = ["C3", "EOG"] });
        Assert.Equal([new Channel("C3"), new Channel("EOG", ChannelKind.Eog)], recording.Channels);
        Assert.Equal(Frames(2, 100), recording.All(), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void AShortWideMatrixMustSayWhichWayItLies()
    {
        string matrix = Lines(2, channel => string.Join('\t', Enumerable.Range(0, 50).Select(row => Value(channel, row))));

        AssertRefused("--channels-in", () => _folder.Open(matrix, new() { Rate = 100 }));
        using Recording recording = _folder.Open(matrix, new() { Rate = 100, ChannelsInRows = true });
        Assert.Equal(Frames(2, 50), recording.All());
    }

    [Theory]
    [InlineData("label", "0+2 0; 2+1 1")]
    [InlineData("marker", "2+1 1")]
    public void AHeldMarkerIsABlock(string column, string events)
    {
        using Recording recording = _folder.Open(
            $"# Sampling rate: 100 Hz\nC3,C4,{column}\n" + Lines(300, row => $"{Row(2, row)},{row / 200}"));

        Assert.Equal(events, recording.EventText());
    }

    [Fact]
    public void MindMonitorsEventRowsAreNotSamples()
    {
        using Recording recording = _folder.Open("TimeStamp,Alpha_TP9,RAW_TP9,RAW_AF7,RAW_AF8,RAW_TP10,Elements\n" + Lines(600, row =>
            $"{(row == 128 ? "2024-03-01 23:59:59.500,,,,,,/Marker/1\n" : "")}" +
            $"{new DateTime(2024, 3, 1, 23, 59, 59).AddSeconds(row / 256.0):yyyy-MM-dd HH:mm:ss.fff},0.3,{Row(4, row)},"));

        Assert.Equal(
            ["TP9", "AF7", "AF8", "TP10"],
            recording.Channels.Where(channel => channel.Kind == ChannelKind.Eeg).Select(channel => channel.Name));
        Assert.Equal((256, "600@0", "0.5 /Marker/1"), (recording.Rate, recording.SegmentText(), recording.EventText()));
    }

    [Theory]
    [InlineData("onset\tduration\ttrial_type\tvalue\n0.5\t1\trest\t1\n2\tn/a\tn/a\t2.0\n")]
    [InlineData("My log\nOnset (ms);Duration (ms);Label\n2000;;2\n500,0;1000;rest\n")]
    [InlineData("sample,duration,event\n50,1,rest\n200,0,2\n")]
    [InlineData("timestamp,duration,marker\n1700000000.5,1,rest\n1700000002,0,2\n")]
    public void EventsComeFromASeparateFile(string table)
    {
        string samples = "timestamp,C3,C4\n" + Lines(300, row => $"{1.7e9 + (row / 100.0):F3},{Row(2, row)}");
        using Recording recording = _folder.Open(samples, new() { EventsFile = _folder.Write("log.txt", table) });

        Assert.Equal("0.5+1 rest; 2 2", recording.EventText());
    }

    [Fact]
    public void EventsOnAnotherClockAreRefused() =>
        AssertRefused(
            "none of its events", () => _folder.Open(Clean, new() { EventsFile = _folder.Write("log.csv", "onset,label\n1500,a\n") }));

    [Fact]
    public void NumbersParseExactlyAsTheFrameworkParsesThem() =>
        Property.Check(
            Gen.Select(Gen.Double[-1e7, 1e7], Gen.OneOf("F0", "F3", "F9", "R", "E4"), (x, format) => x.ToString(format, null)),
            text => Numbers.TryParse(text.Replace('.', ','), out double value) && value == double.Parse(text, null),
            cases: 5000);

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);
}
