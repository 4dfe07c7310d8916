using System.Text.Json;
using Edge.Host.Tests.StandIn;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Host.Tests.Lsl;

public sealed class LslInputTests : HostTest
{
    [Fact]
    public void AStreamsNamesUnitRateClockAndDropoutsAreHonoured()
    {
        string[] eeg = [.. Enumerable.Range(1, 30).Select(n => $"E{n}:volts:EEG")];
        using var network = new LslNetwork();
        using LiveProgram sender = network.Peer(["send", "Cap", "200.5", "Counter::EEG", "AccX:g:Accelerometer", .. eeg]);
        double started = sender.WaitFor("ready").Number("clock");
        Outcome run = Programs.Run(network.Host("record", "--lsl-input", "Cap", "--seconds", "1.5", "-o", Bdf, "--samples"));
        JsonElement summary = CleanSummary(run);

        using Recording recording = RecordingFile.Open(Bdf);
        Assert.Equal(Enumerable.Range(1, 30).Select(n => $"E{n}"), recording.Channels.Select(channel => channel.Name));
        Assert.Equal(200.5, recording.Rate, 1e-3);
        Assert.Equal(summary.Number("samples"), recording.Samples);
        Assert.InRange(summary.Number("lostSamples"), 3, 4);
        JsonElement first = run.Lines("samples")[0];
        Assert.All(run.Lines("samples"), batch =>
        {
            Assert.Equal(SentIndex(first) + batch.Number("index"), SentIndex(batch), 0.1);
            Assert.Equal(started + (SentIndex(batch) / 200.5), batch.Number("clock"), 1 / 200.5);
        });

        static double SentIndex(JsonElement batch) => batch.GetProperty("data")[0][0].GetDouble() - 3000;
    }

    [Fact]
    public void FlagsSupplyWhatAStreamDoesNotState()
    {
        using var network = new LslNetwork();
        using LiveProgram sender = network.Peer("send", "Bare", "0", "", "", "");
        sender.WaitFor("ready");
        string[] monitor = ["monitor", "--lsl-input", "Bare", "--seconds", "0.2", "--samples"];
        Outcome rateless = Programs.Run(network.Host(monitor));
        Outcome numbered = Programs.Run(network.Host([.. monitor, "--rate", "200"])).Succeeded();
        Outcome named = Programs.Run(
            network.Host([.. monitor, "--rate", "200", "--channel-names", "O1,O2,Cz", "--pick", "Cz,O1", "--unit", "1000V"]));

        Assert.Equal(2, rateless.ExitCode);
        Assert.Contains("--rate", rateless.Error, StringComparison.Ordinal);
        Assert.Matches("--channel-names(.|\n)*--unit", numbered.Error);
        Assert.Equal("""["Cz","O1"]""", named.Succeeded().Lines("start")[0].GetProperty("channels").GetRawText());
        Assert.Equal(750_000, named.Lines("samples")[0].GetProperty("data")[0][0].GetDouble(), 0.2);
    }

    [Theory]
    [InlineData("text", "Haus")]
    [InlineData("number", "12")]
    public void AnotherProgramsMarkersLandOnTheirSamples(string format, string label)
    {
        using var network = new LslNetwork();
        using LiveProgram stimuli = network.Peer("mark", "Psycho", format);
        stimuli.WaitFor("ready");
        using var host = new LiveProgram(network.Host("monitor", "--board", "simulated", "--samples", "--lsl-markers", "Psycho"));
        JsonElement batch = host.WaitFor("samples", line => line.Number("index") > 0);
        stimuli.Send($"{label} {batch.Number("clock")}");
        JsonElement marker = host.WaitFor("marker");
        stimuli.Signal("KILL");

        Assert.Equal((label, batch.Number("index") / 250), (marker.Text("label"), marker.Number("time")));
        Assert.Equal("markers-lost", host.WaitFor("fault").Text("fault"));
        Assert.Equal(0, CleanSummary(host.End("INT")).Number("lostSamples"));
    }

    [Fact]
    public void AStreamThatIsNotThereIsNamedBesideThoseThatAre()
    {
        using var network = new LslNetwork();
        using LiveProgram stimuli = network.Peer("mark", "Psycho", "text");
        stimuli.WaitFor("ready");
        Outcome absent = Programs.Run(network.Host("record", "--lsl-input", "Cap", "-o", Bdf));

        Assert.Equal((1, false), (absent.ExitCode, File.Exists(Bdf)));
        Assert.Contains("in sight: Psycho", absent.Error, StringComparison.Ordinal);
        Assert.Contains("--lsl-markers", Programs.Run(network.Host("monitor", "--lsl-input", "Psycho")).Error, StringComparison.Ordinal);
    }
}
