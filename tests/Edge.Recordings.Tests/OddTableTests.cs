using static Edge.Recordings.Tests.Synthetic;

namespace Edge.Recordings.Tests;

/// <summary>One fault in a table must not change how the rest of it is read.</summary>
public sealed class OddTableTests : IDisposable
{
    private const int Rows = 3000, Rate = 250;

    private readonly TempFolder _folder = new();

    public static TheoryData<string, string, int> OddRows
    {
        get
        {
            TheoryData<string, string, int> cases = [];
            foreach (string layout in (string[])["named", "bare", "milliseconds", "cyton"])
            {
                cases.Add(layout, "zeros", 0);
                cases.Add(layout, "cut", 0);
                foreach (int row in (int[])[0, 1, 7, 150, Rows - 1])
                {
                    cases.Add(layout, "no time", row);
                    cases.Add(layout, "empty", row);
                }
            }

            return cases;
        }
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(OddRows))]
    public void AnOddRowLeavesTheColumnsRateAndEventsAlone(string layout, string fault, int odd)
    {
        string Faulty(string row) => fault switch
        {
            "zeros" => string.Join(',', row.Split(',').Select(_ => "0")) + "\n" + row,
            "cut" => string.Join(',', row.Split(',')[3..]) + "\n" + row,
            "no time" => Line(layout, odd, time: 0),
            _ => string.Join(',', row.Split(',').Select(_ => "NaN")),
        };
        using Recording recording = _folder.Open(
            Header(layout) + Lines(Rows, row => row == odd ? Faulty(Line(layout, row)) : Line(layout, row)),
            new() { MarkerColumn = MarkerColumn(layout) });

        IEnumerable<int> kept = Enumerable.Range(0, Rows).Where(row => row != odd || fault != "empty");
        Assert.Equal((Rate, "3"), (recording.Rate, recording.Events.Single().Label));
        Assert.Equal(8 - ((double)kept.First() / Rate), recording.Events[0].Onset - recording.Segments[0].Onset, 1e-6);
        Assert.Equal(Frames(8, kept), recording.All());
        Assert.Equal(fault == "empty" && odd is > 0 and < Rows - 1 ? 2 : 1, recording.Segments.Count);
    }

    [Theory]
    [InlineData("", "", ",{class}", "0+6 0; 6+6 1; 8 3")]
    [InlineData("", "", ",{word}", "0+6 left; 6+6 right; 8 3")]
    [InlineData("", "", ",7,{class}", "8 3")]
    [InlineData("", "{row},", "", "8 3")]
    [InlineData(",{numbers}\n", "{row},", "", "8 3")]
    [InlineData("{numbers},label\n", "", ",{word}", "0+6 left; 6+6 right; 8 3")]
    [InlineData("Unnamed: 0,{numbers},subject,class\n", "{row},", ",7,{class}", "0+6 0; 6+6 1; 8 3")]
    public void ColumnsAddedToABoardsTableAreNoEeg(string header, string before, string after, string events)
    {
        string Fill(string cells, int row) =>
            cells.Replace("{row}", $"{row}").Replace("{class}", $"{row / 1500}").Replace("{word}", row < 1500 ? "left" : "right");
        using Recording recording = _folder.Open(
            header.Replace("{numbers}", string.Join(',', Enumerable.Range(0, 24))) +
            Lines(Rows, row => Fill(before + Line("cyton", row) + after, row)));

        Assert.Equal(("BrainFlow (cyton)", $"{Rows}@0", events), (recording.Format, recording.SegmentText(), recording.EventText()));
        Assert.Equal(Frames(8, Rows), recording.All());
    }

    [Theory]
    [InlineData(0.1, 1, 100, 0)]
    [InlineData(0.1, 1, 1500, 0)]
    [InlineData(5, 1, 100, 1)]
    [InlineData(3600, 1, 1500, 1)]
    [InlineData(5, 10, 1500, 1)]
    [InlineData(3600, 10, 100, 1)]
    public void AClockThatIsSetBackHidesNeitherTheRateNorALaterLoss(double seconds, int packet, int at, int pause)
    {
        int lost = packet == 1 ? 2 : 100;
        double Time(int row) => 1.7e9 + ((double)(row / packet * packet) / Rate) - (row >= at ? seconds : 0);
        using Recording recording = _folder.Open("timestamp,C3\n" + Lines(
            Enumerable.Range(0, 6000).Where(row => row < 4000 || row >= 4000 + lost), row => $"{Time(row):F4},{Value(0, row)}"));

        Assert.Equal((Rate, 2 + pause, 4000), (recording.Rate, recording.Segments.Count, recording.Segments[^1].Start));
        Assert.Equal(pause + ((4000.0 + lost) / Rate), recording.Segments[^1].Onset, (packet - 0.9) / Rate);
    }

    [Fact]
    public void ADevicesCounterOutranksAClockThatIsSetBackAndALogStillLands()
    {
        static double Time(int row) => 1.7e9 + ((double)row / Rate) - (row >= 1000 ? 3600 : 0);
        using Recording recording = _folder.Open(
            "counter,C3,timestamp\n" + Lines(Rows, row => $"{row % 256},{Value(0, row)},{Time(row):F3}"),
            new() { EventsFile = _folder.Write("log.csv", $"timestamp,label\n{Time(500)},a\n{Time(2000)},b\n") });

        Assert.Equal(($"{Rows}@0", "2 a; 8 b"), (recording.SegmentText(), recording.EventText()));
    }

    private static string Header(string layout) => layout == "named" ? "timestamp,F3,F4,C3,C4,P3,P4,O1,O2,marker\n" : "";

    private static string? MarkerColumn(string layout) => layout is "bare" or "milliseconds" ? "10" : null;

    private static string Line(string layout, int row, double? time = null)
    {
        double seconds = time ?? 1.7e9 + ((double)row / Rate);
        int marker = row == 8 * Rate ? 3 : 0;
        return layout switch
        {
            "cyton" => $"{row % 256},{Row(8, row)},{Row(3, row)},192,{Row(6, row)},0,0,0,{seconds:F3},{marker}",
            "milliseconds" => $"{Row(8, row)},{seconds * 1000:F0},{marker}",
            _ => $"{seconds:F3},{Row(8, row)},{marker}",
        };
    }
}
