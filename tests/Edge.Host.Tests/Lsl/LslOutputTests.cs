using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Edge.Host.Tests.StandIn;

namespace Edge.Host.Tests.Lsl;

public sealed class LslOutputTests : HostTest
{
    [Fact]
    public void AnIndependentClientGetsNamesRateValuesAndTimesAndAStalledOneCostsNothing()
    {
        using var network = new LslNetwork();
        using var host = new LiveProgram(network.Host("run", "--model", Eyes, "--board", "simulated", "--samples", "--lsl"));
        using LiveProgram signal = network.Peer("listen", "Edge"), stalled = network.Peer("listen", "Edge");
        using LiveProgram markers = network.Peer("listen", "Edge-markers"), scores = network.Peer("listen", "Edge-probabilities");
        JsonElement info = signal.WaitFor("info");
        Assert.Equal(("EEG", 250, 1), (info.Text("kind"), info.Number("rate"), info.Number("format")));
        Assert.Equal("Fz C3 C4 P3 Pz P4 O1 O2".Split(' ').Select(name => $"{name} microvolts EEG"), Texts(info, "channels"));
        Assert.Equal(["eyes-open  Probability", "eyes-closed  Probability"], Texts(scores.WaitFor("info"), "channels"));
        stalled.WaitFor("sample");
        stalled.Signal("STOP");

        double joinedAt = signal.WaitFor("sample").Number("stamp");
        JsonElement batch = host.WaitFor("samples", line => line.Number("clock") > joinedAt + 0.001);
        JsonElement sample = signal.WaitFor("sample", line => line.Number("stamp") > batch.Number("clock") - 0.001);
        Assert.Equal(batch.Number("clock"), sample.Number("stamp"), 2e-6);
        Assert.All(Numbers(sample), (value, c) => Assert.Equal(batch.GetProperty("data")[0][c].GetDouble(), value, 0.006));

        markers.WaitFor("info");
        host.Send($"Gesicht ü\tat={batch.Number("clock")}");
        JsonElement marker = markers.WaitFor("sample", line => Texts(line, "values")[0] == "Gesicht ü");
        Assert.Equal(batch.Number("clock"), marker.Number("stamp"), 2e-6);

        JsonElement score = scores.WaitFor("sample", line => line.Number("stamp") > batch.Number("clock"));
        double time = (batch.Number("index") / 250) + score.Number("stamp") - batch.Number("clock");
        signal.Signal("KILL");
        host.WaitFor("quality", line => line.Number("time") > time + 0.2);
        Outcome run = host.End("INT");
        JsonElement summary = CleanSummary(run);
        JsonElement decision = Assert.Single(run.Lines("decision"), line => Math.Abs(line.Number("time") - time) < 0.001);

        Assert.Equal(decision.GetProperty("probabilities").Number("eyes-closed"), Numbers(score)[1], 1e-5);
        Assert.Equal((0, 0), (summary.Number("lostSamples"), summary.Number("unpublishedSamples")));
    }

    [Fact]
    public void StreamsAreListedAndTheDoctorFindsTheLibrary()
    {
        using var network = new LslNetwork();
        using var host = new LiveProgram(network.Host("monitor", "--board", "simulated", "--lsl", "--lsl-name", "Cap 2"));
        host.WaitFor("start");
        JsonElement streams = Programs.Run(network.Host("streams", "--json")).Succeeded().Json.GetProperty("streams");

        Assert.Equal(
            ["Cap 2 EEG 8 250", "Cap 2-markers Markers 1 0"],
            streams.EnumerateArray().Select(s => $"{s.Text("name")} {s.Text("type")} {s.Number("channels")} {s.Number("rate")}"));
        Assert.Matches(@"ok +lsl +liblsl 1\.\d+", Programs.Run(network.Host("doctor", "--board", "simulated")).Succeeded().Output);
    }

    [Theory]
    [InlineData("/absent/liblsl.so", "streams", "is missing")]
    [InlineData("libm.so.6", "monitor --board simulated --lsl", "is not liblsl")]
    public void WithoutTheLibraryTheErrorSaysHowToGetItAndAllElseWorks(string library, string command, string cause)
    {
        Outcome refused = Run(command);

        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
        Assert.Matches($"{cause}.*On a PC.*On a Pi", refused.Error);
        Assert.Matches("warn +lsl", Run("doctor --board simulated").Succeeded().Output);
        CleanSummary(Run("monitor --board simulated --fast --seconds 1"));

        Outcome Run(string arguments) => Programs.Run(
            new ProcessStartInfo(Programs.PathOf("edge-host"), arguments) { Environment = { ["EDGE_LSL_LIBRARY"] = library } });
    }

    private static string[] Texts(JsonElement line, string name) => [.. line.GetProperty(name).EnumerateArray().Select(text => $"{text}")];

    private static double[] Numbers(JsonElement sample) =>
        [.. Texts(sample, "values").Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
}
