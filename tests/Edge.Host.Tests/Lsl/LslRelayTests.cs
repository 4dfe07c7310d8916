using System.Text.Json;
using Edge.Host.Tests.StandIn;

namespace Edge.Host.Tests.Lsl;

/// <summary>One host replays a recording onto the network, and a second decides on it.</summary>
public sealed class LslRelayTests : HostTest
{
    [Fact]
    public void KillingTheSenderGivesBadSignalAndRestartingItDecisions()
    {
        // Real EEG where the public recordings are at hand.
        string real = Path.Combine(Repository.PublicDataFolder, "mental-tasks/s01/relax-1.edf");
        string[] source = File.Exists(real) ? ["--replay", real] : ["--board", "simulated"];
        using var network = new LslNetwork();
        using var sender = new LiveProgram(network.Host(["monitor", .. source, "--lsl"]));
        using var receiver = new LiveProgram(network.Host("run", "--model", Eyes, "--lsl-input", "Edge", "--record", Bdf));
        receiver.WaitFor("decision", line => line.Text("status") != "bad-signal");
        sender.End("KILL");
        Assert.Equal("dropout", receiver.WaitFor("fault", IsOfTheStream).Text("fault"));
        receiver.WaitFor("decision", line => line.Text("reason") == "gap" && line.Text("output") is null);

        using (var impostor = new LiveProgram(network.Host("monitor", "--board", "simulated", "--electrodes", "C3,C4", "--lsl")))
        {
            Assert.Equal("stream-changed", receiver.WaitFor("fault", IsOfTheStream).Text("fault"));
        }

        using var restarted = new LiveProgram(network.Host(["monitor", .. source, "--lsl"]));
        Assert.Equal("recovered", receiver.WaitFor("fault", IsOfTheStream).Text("fault"));
        receiver.WaitFor("decision", line => line.Text("status") != "bad-signal");
        Outcome run = receiver.End("INT");

        CleanSummary(run);
        AssertRecordingReproduces(SampleModels.Eyes(), run);

        static bool IsOfTheStream(JsonElement fault) => !fault.TryGetProperty("channel", out _);
    }
}
