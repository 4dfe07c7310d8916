using System.Diagnostics;
using System.Text.Json;
using Edge.Host.Tests.StandIn;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Host.Tests;

public sealed class MarkerTests : HostTest
{
    [Fact]
    public void AMarkerLandsOnTheSampleThatItsTimeNamesEvenWithAFastClock()
    {
        using var host = new LiveProgram(
            ["record", "--board", "simulated", "-o", Bdf, "--samples", "--stop-on-eof", .. Faults("clock:+2.5%")]);
        JsonElement samples = host.WaitFor("samples", line => line.Number("index") >= 25);
        host.WaitFor("samples", line => line.Number("index") >= samples.Number("index") + 150);
        host.Send($"Gesicht \"ü\"\tat={samples.Number("clock")}\tduration=0.4\r");
        host.WaitFor("marker");
        host.CloseInput();
        CleanSummary(host.End());

        using Recording recording = RecordingFile.Open(Bdf);
        Assert.Equal(
            new Marker(samples.Number("index") / 250, 0.408, "Gesicht \"ü\""), Assert.Single(recording.Events), (a, b) => a.Label == b.Label
            && Math.Abs(a.Onset - b.Onset) < 1e-6 && Math.Abs(a.Duration - b.Duration) < 0.005);
    }

    [Fact]
    public void TheWearerFollowsMarkersAndDropsItsOwnCues()
    {
        using var host = new LiveProgram("run", "--model", Eyes, "--board", "simulated", "--samples", "--record", Bdf);
        Assert.Equal("eyes-open", host.WaitFor("marker").Text("label"));
        host.Send("eyes-closed\tduration=60");
        host.WaitFor("marker", line => line.Number("duration") == 60);
        host.Send("BAD_cough\tduration=0.1");
        host.WaitFor("decision", line => line.Text("status") == "bad-signal");
        host.WaitFor("decision", line => line.Text("output") == "eyes-closed");
        host.WaitFor("quality", line => line.Number("time") > 6);
        Outcome run = host.End("INT");

        CleanSummary(run);
        Assert.Equal("BAD_cough", run.Lines("marker")[^1].Text("label"));
        AssertRecordingReproduces(SampleModels.Eyes(), run);
    }

    [Fact]
    public void LinesThatAreNoMarkersAreReportedAndTheRestAreKept()
    {
        string input =
            $"\uFEFFfirst\n\n{new string('x', 9000)}\nsoon\tat=later\n\tduration=1\n{string.Concat(Enumerable.Repeat("many\n", 300))}last";
        Outcome run = Programs.Run(
            new ProcessStartInfo(Programs.PathOf("edge-host"), ["record", "--board", "simulated", "-o", Bdf, "--stop-on-eof"]), input);

        Assert.Equal(302, CleanSummary(run).Number("markers"));
        Assert.Equal(["marker-rejected", "marker-rejected", "marker-rejected"], run.Lines("fault").Select(line => line.Text("fault")));
        Assert.Equal(["first", "many", "last"], run.Lines("marker").Select(line => line.Text("label")).Distinct());
    }

    [Fact]
    public void AMarkerFromAnotherClockIsRejected()
    {
        using var host = new LiveProgram("monitor", "--board", "simulated");
        host.WaitFor("quality");
        host.Send("go\tat=999999999");
        Assert.Contains("CLOCK_MONOTONIC", host.WaitFor("fault").Text("message"), StringComparison.Ordinal);
    }
}
