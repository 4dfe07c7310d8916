using System.Diagnostics;
using System.Net;
using System.Text.Json;

namespace Edge.Console.Tests.Server;

public sealed class LslTests
{
    /// <summary>Through the host's stand-in for liblsl, which opens no socket.</summary>
    [Fact]
    public async Task OneConsolePublishesAndAnotherRecordsItsStream()
    {
        using var network = new TempFolder();
        string library = network.PathOf("lsl.so"), source = Repository.PathOf("tests/Edge.Host.Tests/StandIn/lsl_stand_in.c");
        Programs.Run(new ProcessStartInfo("cc", ["-shared", "-fPIC", "-o", library, source, "-lm", "-lpthread"])).Succeeded();
        Dictionary<string, string> environment = new() { ["EDGE_LSL_LIBRARY"] = library, ["LSL_STAND_IN"] = network.Root };
        await using RunningConsole sender = await RunningConsole.StartAsync(["--board", "simulated", "--lsl"], environment: environment);
        await using RunningConsole receiver = await RunningConsole.StartAsync(["--lsl-input", "Edge"], environment: environment);
        using FeedClient client = await FeedClient.JoinAsync(receiver);
        Assert.Contains("O1", (await client.NextAsync("start")).Texts("channels"));
        Assert.Contains("no chip", await receiver.PostAsync("device/self-test").RefusedAsync(HttpStatusCode.Conflict));

        await client.RecordAsync(receiver);
        await client.ReachAsync(1);
        await client.FinishAsync();
        await client.StreamingAsync("monitor");

        JsonElement run = Assert.Single(await receiver.ListAsync("recordings"));
        Assert.Equal(("complete", "synthetic"), (run.Text("completion"), run.Text("origin")));
    }
}
