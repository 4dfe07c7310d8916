using static Edge.Recordings.Tests.Synthetic;

namespace Edge.Recordings.Tests;

public sealed class ClockTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(128, 1, 0)]
    [InlineData(256, 12, 0.03)]
    [InlineData(250, 30, 0.01)]
    [InlineData(250, 125, 0.05)]
    [InlineData(512, 1, 0)]
    [InlineData(900, 1, 0)]
    [InlineData(2000, 1, 0)]
    [InlineData(500, 1, 0.004)]
    public void JitterAndBunchesAreNoGapsButLostPacketsAre(int rate, int packet, double jitter)
    {
        // Each packet is stamped on arrival, late by a random delay, in whole milliseconds.
        var random = new Random(rate + packet);
        double[] delays = [.. Enumerable.Range(0, 12_000).Select(_ => jitter * Math.Pow(random.NextDouble(), 3))];
        string Table(IEnumerable<int> rows) =>
            "timestamps,C3\n" + Lines(
                rows, row => $"{1.7e9 + ((double)((row / packet) + 1) * packet / rate) + delays[row / packet]:F3},{Value(0, row)}");
        int lost = packet * (int)Math.Ceiling(0.1 * rate / packet);

        using Recording whole = _folder.Open(Table(Enumerable.Range(0, 12_000)));
        using Recording broken = _folder.Open(Table(Enumerable.Range(0, 12_000).Where(row => row < 6000 || row >= 6000 + lost)));

        Assert.Equal((rate, "12000@0"), (whole.Rate, whole.SegmentText()));
        Assert.Equal((rate, 2, 6000), (broken.Rate, broken.Segments.Count, broken.Segments[0].Length));
        Assert.Equal((6000.0 + lost) / rate, broken.Segments[1].Onset, 0.01 + (jitter / 2));
    }

    [Fact]
    public void AStallThatCatchesUpLosesNothing()
    {
        using Recording recording = _folder.Open(
            "time,C3\n" + Lines(9000, row => $"{(row is >= 4000 and < 4750 ? 4750 : row) / 250.0},{Value(0, row)}"));

        Assert.Equal((250, "9000@0"), (recording.Rate, recording.SegmentText()));
    }

    [Theory]
    [InlineData(250, "R")]
    [InlineData(256, "F3")]
    public void EvenTimesShowASingleLostRow(int rate, string format)
    {
        using Recording recording = _folder.Open(
            "time,C3\n" + Lines(
                Enumerable.Range(0, 2000).Where(row => row != rate - 1),
                row => $"{((double)row / rate).ToString(format, null)},{Value(0, row)}"));

        Assert.Equal($"{rate - 1}@0 {2000 - rate}@1", recording.SegmentText());
    }

    [Theory]
    [InlineData(3)]
    [InlineData(256)]
    [InlineData(600)]
    public void TheCounterCountsLostSamplesAndTheTimestampsItsWholeTurns(int lost)
    {
        using Recording recording = _folder.Open(
            SampleFiles.OpenBci(Enumerable.Range(0, 6000).Where(row => row < 3000 || row >= 3000 + lost)));

        Assert.Equal($"3000@0 {3000 - lost}@{(3000 + lost) / 250.0}", recording.SegmentText());
    }

    [Theory]
    [InlineData(25, false)]
    [InlineData(129, false)]
    [InlineData(250, false)]
    [InlineData(1000, true)]
    public void ACounterMayWrapAnywhere(int cycle, bool hasTimes)
    {
        IEnumerable<int> rows = Enumerable.Range(0, 3000).Where(row => row is < 1510 or >= 1515);
        using Recording recording = _folder.Open(
            $"rate: 250\ncounter,C3,{(hasTimes ? "time" : "run")}\n" + Lines(rows, row => $"{row % cycle},{Value(0, row)},{row / 250.0}"));

        Assert.Equal("1510@0 1485@6.06", recording.SegmentText());
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("rate: 250\n", "")]
    [InlineData("", "counter")]
    public void RowsMicrosecondsApartAreABurstAndNotTheRate(string title, string counter)
    {
        static double Arrival(int row) => 1.7e9 + (row / 100 * 0.4) + (row % 100 * 3e-6);
        using Recording recording = _folder.Open(
            $"{title}timestamp,C3,{(counter == "" ? "run" : counter)}\n" +
            Lines(950, row => $"{Arrival(row):F7},{Value(0, row)},{row % 256}"));

        Assert.Equal((250, "950@0"), (recording.Rate, recording.SegmentText()));
    }

    [Fact]
    public void ACounterCannotMakeARecordingOutlastItsOwnTimes()
    {
        // Swapped packets look like the loss of nearly a whole cycle.
        static int Count(int row) => (row % 100) switch { 50 => row + 1, 51 => row - 1, _ => row } % 256;
        using Recording recording = _folder.Open(
            "counter,C3,timestamp\n" + Lines(2000, row => $"{Count(row)},{Value(0, row)},{1.7e9 + (row / 10 * 0.04):F3}"));

        Assert.Equal((250, "2000@0"), (recording.Rate, recording.SegmentText()));
        recording.AssertWarns("not taken for gaps");
    }

    [Fact]
    public void ARowASecondOfUnixTimeIsNotTakenForMilliseconds()
    {
        using Recording recording = _folder.Open("timestamp,C3\n" + Lines(60, row => $"{1_700_000_000 + row},{Value(0, row)}"));

        Assert.Equal(1, recording.Rate);
        recording.AssertWarns("about one row a second");
    }

    [Fact]
    public void TimeThatStartsAgainIsABreak()
    {
        using Recording recording = _folder.Open("time,C3\n" + Lines(300, row => $"{row % 100 / 100.0},{Value(0, row)}"));

        Assert.Equal("100@0 100@2 100@4", recording.SegmentText());
    }

    [Fact]
    public void TimesWithoutAUnitAreNeverGuessedSilently()
    {
        using Recording milliseconds = _folder.Open("time,C3\n" + Lines(300, row => $"{4 * row},{Value(0, row)}"));

        Assert.Equal(250, milliseconds.Rate);
        milliseconds.AssertWarns("milliseconds");
        AssertRefused("--rate", () => _folder.Open("time,C3\n" + Lines(300, row => $"{row},{Value(0, row)}")));
    }
}
