using System.Globalization;
using System.Text.Json;
using Edge.Host.Tests.StandIn;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Host.Tests.Lsl;

/// <summary>Senders as a lab has them: with namesakes, with clocks of their own, late, hung and run again.</summary>
public sealed class LslLabTests : HostTest
{
    private static readonly string[] StreamFaults = ["dropout", "recovered", "stream-changed"];

    [Theory]
    [InlineData("Muse")]
    [InlineData("Muse00:55")]
    public void AHeadsetsEegIsChosenAmongItsNamesakesEachTime(string asked)
    {
        using var network = new LslNetwork();
        using LiveProgram muse = Ready(network.Peer("muse", "lsl", "lsl"));
        using var host = new LiveProgram(network.Host("monitor", "--lsl-input", asked, "--samples"));
        Assert.Equal("""["TP9","AF7","AF8","TP10"]""", host.WaitFor("start").GetProperty("channels").GetRawText());
        host.WaitFor("samples");
        muse.End("KILL");
        Assert.Equal("dropout", NextOfStream(host));

        using LiveProgram again = network.Peer("muse", "lsl", "lsl");

        Assert.Equal("recovered", NextOfStream(host));
        CleanSummary(host.End("INT"));
    }

    [Fact]
    public void ATypeChoosesAnotherNamesake()
    {
        using var network = new LslNetwork();
        using LiveProgram muse = Ready(network.Peer("muse", "lsl", "lsl"));

        Outcome outcome = Programs.Run(network.Host("monitor", "--lsl-input", "Muse:acc", "--seconds", "1"));

        Assert.Contains("no EEG among its channels (X, Y, Z)", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("calendar", "calendar", 4)]
    [InlineData("calendar", "calendar", 0)]
    [InlineData("calendar", "lsl", 0)]
    [InlineData("lsl", "calendar", 0)]
    public void MarkersLandOnTheirSamplesWhateverClocksStampThem(string signalClock, string markerClock, int clockShift)
    {
        using var network = new LslNetwork { ClockShift = clockShift };
        using LiveProgram muse = Ready(network.Peer("muse", signalClock, markerClock));
        CleanSummary(Programs.Run(network.Host("record", "--lsl-input", "Muse", "--lsl-markers", "Stimuli", "--seconds", "4", "-o", Bdf)));

        using Recording recording = RecordingFile.Open(Bdf);
        float[] first = new float[recording.Channels.Count];
        recording.Read(0, first);

        // The first second settles the quickest arrival.
        Marker[] markers = [.. recording.Events.Where(marker => marker.Onset > 1 && char.IsAsciiDigit(marker.Label[0]))];
        Assert.InRange(markers.Length, 8, 16);
        Assert.All(markers, marker =>
            Assert.Equal(int.Parse(marker.Label, CultureInfo.InvariantCulture), Math.Round(first[0] + (marker.Onset * recording.Rate))));
    }

    [Theory]
    [InlineData("run-1", "text")]
    [InlineData("run-2", "number")]
    public void AMarkerStreamMayStartLateAndBeSucceededAfterDyingWithoutClosing(string successorId, string successorFormat)
    {
        using var network = new LslNetwork();
        using var host = new LiveProgram(network.Host("monitor", "--board", "simulated", "--samples", "--lsl-markers", "Psycho"));
        Assert.Equal("markers-waiting", NextOfMarkers(host));
        host.WaitFor("samples");

        using LiveProgram first = network.Peer("mark", "Psycho", "text", "run-1");
        Assert.Equal("markers-found", NextOfMarkers(host));
        AssertMarkerArrives(first, host, "1");
        first.Signal("STOP");
        Assert.Equal("markers-lost", NextOfMarkers(host));

        using LiveProgram second = network.Peer("mark", "Psycho", successorFormat, successorId);
        Assert.Equal("markers-recovered", NextOfMarkers(host));
        AssertMarkerArrives(second, host, "2");
        Outcome run = host.End("INT");

        Assert.Equal(2, CleanSummary(run).Number("markers"));
        Assert.Contains("(in sight: none). Edge goes on", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ASuccessorIsJoinedWhileTheOldOutletStillAnswers()
    {
        using var network = new LslNetwork();
        using LiveProgram first = Ready(network.Peer("mark", "Psycho", "text", "oddball"));
        using var host = new LiveProgram(network.Host("monitor", "--board", "simulated", "--samples", "--lsl-markers", "Psycho"));
        host.WaitFor("samples");

        using LiveProgram second = network.Peer("mark", "Psycho", "text", "oddball");

        Assert.Equal(("markers-lost", "markers-recovered"), (NextOfMarkers(host), NextOfMarkers(host)));
        AssertMarkerArrives(second, host, "go");
        CleanSummary(host.End("INT"));
    }

    /// <summary>The stall is longer than the queue to the decoder, and than it takes for the sender to drop out of sight.</summary>
    [Fact]
    public void SamplesThatComeLateAreRecordedAndDecidedOnButMoveNoOutput()
    {
        string[] channels = [.. SampleModels.Eyes().Channels.Select(name => $"{name}:volts:EEG")];
        using var network = new LslNetwork();
        using LiveProgram sender = Ready(network.Peer(["send", "Cap", "250", .. channels]));
        using var host = new LiveProgram(network.Host("run", "--model", Eyes, "--lsl-input", "Cap", "--record", Bdf));
        host.WaitFor("decision");
        sender.Signal("STOP");
        Assert.Equal("dropout", NextOfStream(host));
        JsonElement refusal = host.WaitFor("decision");
        Thread.Sleep(TimeSpan.FromSeconds(6));
        sender.Signal("CONT");
        Assert.Equal("recovered", NextOfStream(host));
        Outcome run = host.End("INT");

        Assert.Equal(("bad-signal", "gap", null), (refusal.Text("status"), refusal.Text("reason"), refusal.Text("output")));
        JsonElement[] late = [.. run.Lines("decision").Where(line => Latency(line) > 1000)];
        Assert.NotEmpty(late);
        Assert.All(late, line => Assert.Null(line.Text("output")));

        // Only every 100th sample, which the sender leaves out, is missing.
        JsonElement summary = CleanSummary(run);
        Assert.InRange(summary.Number("lostSamples"), 1, (summary.Number("samples") / 99) + 1);
        Assert.Equal((0, 0), (summary.Number("droppedSamples"), summary.Number("unrecordedSamples")));
        using Recording recording = RecordingFile.Open(Bdf);
        Assert.True(recording.Samples > (refusal.Number("time") + 5) * 250, $"Only {recording.Samples} samples were recorded.");

        static double Latency(JsonElement line) =>
            line.GetProperty("latencyMs") is { ValueKind: JsonValueKind.Number } ms ? ms.GetDouble() : 0;
    }

    [Fact]
    public void ASignalThatDiesWithoutClosingGivesWayToItsSuccessor()
    {
        using var network = new LslNetwork();
        using LiveProgram muse = Ready(network.Peer("muse", "calendar", "calendar"));
        using var host = new LiveProgram(network.Host("monitor", "--lsl-input", "Muse", "--samples"));
        host.WaitFor("samples");
        muse.Signal("STOP");
        Assert.Equal("dropout", NextOfStream(host));

        using LiveProgram again = network.Peer("muse", "calendar", "calendar");

        Assert.Equal("recovered", NextOfStream(host));
        Assert.True(CleanSummary(host.End("INT")).Number("lostSamples") >= 128, "The half second of silence is a gap.");
    }

    private static LiveProgram Ready(LiveProgram peer)
    {
        peer.WaitFor("ready");
        return peer;
    }

    private static string? NextOfStream(LiveProgram host) =>
        host.WaitFor("fault", line => StreamFaults.Contains(line.Text("fault"))).Text("fault");

    private static string? NextOfMarkers(LiveProgram host) =>
        host.WaitFor("fault", line => line.Text("fault")!.StartsWith("markers-", StringComparison.Ordinal)).Text("fault");

    private static void AssertMarkerArrives(LiveProgram sender, LiveProgram host, string label)
    {
        sender.Send($"{label} {host.WaitFor("samples").Number("clock")}");
        Assert.Equal(label, host.WaitFor("marker").Text("label"));
    }
}
