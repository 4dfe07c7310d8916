using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using Edge.Host.Tests.StandIn;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Host.Tests;

/// <summary>A model's commands, through every output.</summary>
public sealed class CommandTests : HostTest
{
    private string[] Run => ["run", "--model", Save(SampleModels.EyeCommands(), "commands.edge"), "--board", "simulated"];

    [Fact]
    public void EachCommandIsOnePulseOneOscMessageOneAnnotationAndOneLine()
    {
        using var pi = new Pi();
        using var listener = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        string[] session = [.. Run, "--fast", "--cues", SampleModels.EyeCues, "--seconds", "15"];
        string[] outputs = ["--pin", "Eyes-Closed=17", "--osc", $"{listener.Client.LocalEndPoint}", "--record", Bdf];
        Outcome run = Programs.Run(pi.Host([.. session, .. outputs]));
        JsonElement[] decisions = run.Lines("decision");
        double[] times = [.. decisions.Where(line => line.TryGetProperty("command", out _)).Select(line => line.Number("time"))];

        Assert.InRange(times.Length, 1, 5);
        Assert.Equal(times.Length, CleanSummary(run).Number("commands"));
        Assert.Equal(times.Length, pi.Log.Count(line => line == "level 17 1"));
        Assert.All(decisions, line => Assert.Equal(
            times.Any(time => line.Number("time") - time is >= 0 and < 0.4) ? "eyes-closed" : null, line.Text("output")));
        Assert.Equal(times.Length, Received(listener).Count(packet => packet == "/edge/command\0\0\0,s\0\0eyes-closed\0"));

        using Recording recording = RecordingFile.Open(Bdf);
        Assert.Equal(
            times, recording.Events.Where(marker => marker.Label == "decision:command:eyes-closed").Select(marker => marker.Onset));

        string text = Programs.Host([.. session, "--text"]).Succeeded().Output;
        Assert.Equal(times.Length, text.Split('\n').Count(line => line.EndsWith("command eyes-closed", StringComparison.Ordinal)));
        Assert.Contains("; 0 bytes allocated", text, StringComparison.Ordinal);
    }

    [Fact]
    public void CommandsHaveAnLslStream()
    {
        using var network = new LslNetwork();
        using var host = new LiveProgram(network.Host([.. Run, "--cues", "eyes-closed:60", "--lsl"]));
        using LiveProgram listener = network.Peer("listen", "Edge-commands");

        Assert.Equal("eyes-closed", listener.WaitFor("sample").GetProperty("values")[0].GetString());
        CleanSummary(host.End("INT"));
    }

    [Fact]
    public void APinForTheIdleClassIsRefused() =>
        Assert.Contains("no command 'eyes-open'", Programs.Host([.. Run, "--pin", "eyes-open=17"]).Error, StringComparison.Ordinal);

    private static IEnumerable<string> Received(UdpClient listener)
    {
        IPEndPoint? sender = null;
        while (listener.Available > 0)
        {
            yield return Encoding.ASCII.GetString(listener.Receive(ref sender));
        }
    }
}
