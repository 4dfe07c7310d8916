using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Edge.Host.Tests.StandIn;

namespace Edge.Host.Tests;

public sealed class OutputTests : HostTest
{
    [Fact]
    public void ClassPinsFollowTheHeldClassAndDropOnBadSignalAndAtExit()
    {
        using var pi = new Pi();
        CleanSummary(Programs.Run(pi.Host(
            "run",
            "--model",
            Eyes,
            "--board",
            "simulated",
            "--fast",
            "--cues",
            "eyes-open:4,eyes-closed:20",
            "--seconds",
            "16",
            "--dwell",
            "1",
            "--fault", "lead-off:O1@9s", "--pin", "eyes-open=17", "--pin", "eyes-closed=27")));

        Assert.Equal(
            ["17 1", "17 0", "27 1", "27 0", "27 1", "27 0"],
            pi.Log.Where(line => line.StartsWith("level", StringComparison.Ordinal)).Select(line => line["level ".Length..]));
    }

    [Fact]
    public void TheDwellTimeKeepsTheOutputFromFlickering()
    {
        JsonElement[] lines = Programs.Host(
            "run",
            "--model",
            Eyes,
            "--board",
            "simulated",
            "--fast",
            "--cues",
            "eyes-open:6,eyes-closed:1",
            "--seconds",
            "60",
            "--dwell",
            "2.5").Lines("decision");

        Assert.Contains(lines, line => line.Text("label") == "eyes-closed" && line.Text("output") == "eyes-open");
        Assert.DoesNotContain(lines, line => line.Text("output") == "eyes-closed");
        Assert.Equal(lines[0].Number("time") + 2.5, lines.First(line => line.Text("output") is not null).Number("time"), 1e-6);
    }

    [Fact]
    public void TheButtonStartsAndStopsWhileLedAndBuzzerShowTheState()
    {
        using var pi = new Pi();
        using var host = new LiveProgram(
            pi.Host("monitor", "--board", "simulated", "--button-pin", "6", "--led-pin", "16", "--buzzer-pin", "12"));
        pi.WaitForLog("claim 6 input");
        pi.WaitForLog("level 16 1");
        Assert.DoesNotContain("level 12 1", pi.Log);

        // It bounces when pressed and when let go.
        pi.Drive(6, 0, 1, 0);
        host.WaitFor("quality");
        pi.Drive(6, 1, 0, 1);
        pi.WaitForLog("edge 6 1", count: 3);
        host.WaitFor("quality", line => line.Number("time") >= 2);
        Thread.Sleep(100);
        pi.WaitForLog("level 12 1");
        pi.Drive(6, 0);
        CleanSummary(host.End());

        Assert.Equal("level 16 0", pi.Log.Last(line => line.StartsWith("level 16", StringComparison.Ordinal)));
        Assert.Equal("level 12 0", pi.Log.Last(line => line.StartsWith("level 12", StringComparison.Ordinal)));
    }

    [Fact]
    public void OscdumpReceivesTheDecisions()
    {
        string port = FreePort(SocketType.Dgram);
        using var dump = new LiveProgram(new ProcessStartInfo("oscdump", ["-L", port]));
        using var host = new LiveProgram(
            "run", "--model", Eyes, "--board", "simulated", "--cues", "eyes-closed:60", "--osc", $"127.0.0.1:{port}");
        List<string> received = [];
        while (!received.Exists(line => line.Contains("/edge/output s \"eyes-closed\"", StringComparison.Ordinal)))
        {
            received.Add(dump.NextLine());
        }

        Outcome run = host.End("INT");
        CleanSummary(run);
        string[] fields = received[^2].Split(' ');
        JsonElement sent = run.Lines("decision").First(line => line.Text("output") == "eyes-closed");
        Assert.Equal(["/edge/decision", "ssfff", "\"ok\"", "\"eyes-closed\""], fields[1..5]);
        Assert.Equal(sent.Number("time"), JsonElement.Parse(fields[5]).GetDouble(), 1e-4);
        Assert.Equal(sent.GetProperty("probabilities").Number("eyes-closed"), JsonElement.Parse(fields[7]).GetDouble(), 1e-5);
    }

    [Fact]
    public void OscWithNoListenerCostsNothing() =>
        CleanSummary(
            Programs.Host(
                "run", "--model", Eyes, "--board", "simulated", "--fast", "--seconds", "20", "--osc", FreePort(SocketType.Dgram)));

    /// <summary>The recipe in docs/device.md.</summary>
    [Fact]
    public void MosquittoCarriesTheLines()
    {
        string port = FreePort(SocketType.Stream);
        string settings = Folder.Write(
            "mosquitto.conf", $"listener {port} 127.0.0.1\nallow_anonymous true\nlog_dest stdout\nlog_type all\n");
        using var broker = new LiveProgram(new ProcessStartInfo("stdbuf", ["-oL", "/usr/sbin/mosquitto", "-c", settings]));
        SkipTo(broker, "running");
        using var subscriber = new LiveProgram(new ProcessStartInfo("mosquitto_sub", ["-h", "127.0.0.1", "-p", port, "-t", "edge/lines"]));
        SkipTo(broker, "SUBACK");
        string recipe =
            $"\"$0\" run --model \"$1\" --board simulated --fast --seconds 5 | mosquitto_pub -h 127.0.0.1 -p {port} -t edge/lines -l";
        Programs.Run(new ProcessStartInfo("sh", ["-c", recipe, Programs.PathOf("edge-host"), Eyes])).Succeeded();

        Assert.Equal("eyes-open", subscriber.WaitFor("decision").Text("label"));
        Assert.Equal(1250, subscriber.WaitFor("summary").Number("samples"));
    }

    private static void SkipTo(LiveProgram program, string words)
    {
        while (!program.NextLine().Contains(words, StringComparison.Ordinal))
        {
        }
    }

    private static string FreePort(SocketType type)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, type, ProtocolType.Unspecified);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return $"{((IPEndPoint)socket.LocalEndPoint!).Port}";
    }
}
