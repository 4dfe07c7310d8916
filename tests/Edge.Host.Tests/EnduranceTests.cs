using System.Diagnostics;
using System.Text.Json;
using Edge.Host.Tests.StandIn;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Host.Tests;

/// <summary>Signals, full disks, and readers that are slow or gone.</summary>
public sealed class EnduranceTests : HostTest
{
    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public void ASignalEndsARecordingCleanly(string signal)
    {
        using var host = new LiveProgram("record", "--board", "simulated", "-o", Bdf, "--samples");
        host.WaitFor("samples");
        JsonElement summary = CleanSummary(host.End(signal));

        using Recording recording = RecordingFile.Open(Bdf);
        Assert.Equal(summary.Number("samples"), recording.Samples);
    }

    [Fact]
    public void AKilledHostLeavesItsRecordingReadable()
    {
        using var host = new LiveProgram("record", "--board", "simulated", "--cues", "rest:1", "-o", Bdf, "--samples");
        host.WaitFor("samples", line => line.Number("index") >= 750);
        host.End("KILL");

        using Recording recording = RecordingFile.Open(Bdf);
        Assert.True(recording.Samples >= 500, $"Only {recording.Samples} samples are left.");
        Assert.Equal(new Marker(1, 1, "rest"), recording.Events[1]);
    }

    [Fact]
    public void AFullDiskEndsTheRecordingButNotTheDecisions()
    {
        string[] limited = ["-c", "ulimit -f 100; exec \"$@\"", "bash", Programs.PathOf("edge-host")];
        Outcome run = Programs.Run(
            new ProcessStartInfo(
                "bash", [.. limited, "run", "--model", Eyes, "--board", "simulated", "--fast", "--seconds", "60", "--record", Bdf]));

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("s of signal are safe", run.Error, StringComparison.Ordinal);
        Assert.Equal("recording-stopped", Assert.Single(run.Lines("fault")).Text("fault"));
        Assert.Equal(60, run.Lines("decision")[^1].Number("time"), 0.25);
        using Recording recording = RecordingFile.Open(Bdf);
        Assert.InRange(recording.Samples, 2500, 4000);
    }

    [Fact]
    public void AReaderThatTakesNothingCostsLinesAndNoSamples()
    {
        string[] arguments = ["record", "--board", "simulated", "--sample-rate", "4000", "--seconds", "2", "-o", Bdf, "--samples"];
        using var host = new LiveProgram(new ProcessStartInfo(Programs.PathOf("edge-host"), arguments), listens: false);
        Assert.True(SpinWait.SpinUntil(() => File.Exists(Bdf) && new FileInfo(Bdf).Length > 8000 * 24, LiveProgram.Patience));
        host.Listen();
        JsonElement summary = CleanSummary(host.End());

        Assert.Equal((8000, 0), (summary.Number("samples"), summary.Number("unrecordedSamples")));
        Assert.True(summary.Number("droppedLines") > 0);
    }

    [Fact]
    public void AReaderThatLeavesEndsTheSession()
    {
        using var host = new LiveProgram(
            new ProcessStartInfo(Programs.PathOf("edge-host"), ["monitor", "--board", "simulated", "--samples"]), listens: false);
        host.CloseOutput();
        Assert.Equal(0, host.WaitForExit());
    }

    [Fact]
    public void AReaderThatIsStuckCannotKeepTheHostFromStopping()
    {
        string[] arguments = ["record", "--board", "simulated", "--fast", "--seconds", "9999", "-o", Bdf, "--samples"];
        using var host = new LiveProgram(new ProcessStartInfo(Programs.PathOf("edge-host"), arguments), listens: false);
        Assert.True(SpinWait.SpinUntil(() => File.Exists(Bdf) && new FileInfo(Bdf).Length > 50_000, LiveProgram.Patience));
        host.Signal("TERM");
        Assert.Equal(0, host.WaitForExit());
    }

    [Fact]
    public void OnTheWallClockAHostThatIsHeldUpCountsWhatItLost()
    {
        using var host = new LiveProgram("monitor", "--board", "simulated", "--strict-timing", "--samples");
        host.WaitFor("samples");
        host.Signal("STOP");
        Thread.Sleep(300);
        host.Signal("CONT");
        host.WaitFor("quality", line => line.Number("lostSamples") >= 60);
        JsonElement summary = CleanSummary(host.End("INT"));

        Assert.Equal(0, summary.Number("resets"));
        Assert.Equal(Math.Round(250 * summary.Number("seconds")), summary.Number("samples") + summary.Number("lostSamples"));
    }
}
