using System.Net;
using System.Net.WebSockets;
using System.Text.Json;
using Edge.Console.Feed;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Console.Tests.Server;

public sealed class FeedTests
{
    [Fact]
    public async Task TenClientsOneOfThemStalledCostTheHostNoSample()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        FeedClient[] clients = await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => FeedClient.JoinAsync(console)));
        FeedClient presenter = clients[0];
        string id = await presenter.RecordAsync(console);
        await Task.WhenAll(clients[1..].Select(client => client.StreamingAsync("record")));

        // The last client now reads nothing, and the others read on until the console has given up on it.
        Task dropped = Wait.UntilAsync(() => console.GetAsync("status"), status => status.Number("clients") == 9);
        long[] received = await Task.WhenAll(clients[..9].Select(client => CountSamplesAsync(client, dropped)));
        await dropped;
        await presenter.FinishAsync();
        JsonElement summary = await presenter.NextAsync("summary");
        await presenter.StreamingAsync("monitor");

        using Recording recording = RecordingFile.Open(Path.Combine(console.Data, "recordings", $"{id}.bdf"));
        Assert.All(["lostSamples", "droppedSamples", "droppedLines"], count => Assert.Equal(0, summary.Number(count)));
        Assert.Single(recording.Segments);
        Assert.All(received, samples => Assert.InRange(samples, 5 * recording.Rate, recording.Samples));
        Array.ForEach(clients, client => client.Dispose());
    }

    [Fact]
    public void AClientThatFallsBehindIsDroppedAndTheOthersMissNothing()
    {
        var feed = new Broadcast();
        Subscriber stalled = feed.Join(), reading = feed.Join();
        Assert.True(reading.Messages.TryRead(out _));

        for (int n = 0; n < 2 * Subscriber.MaxQueued; n++)
        {
            feed.Publish($"{n}");
            Assert.True(reading.Messages.TryRead(out byte[]? message));
            Assert.Equal(n, JsonElement.Parse(message).GetInt32());
        }

        Assert.Equal((true, Subscriber.MaxQueued), (stalled.Gone.IsCompleted, stalled.Messages.Count));
        Assert.False(reading.Gone.IsCompleted);
    }

    [Fact]
    public async Task ClientsAndTheirMessagesAreBounded()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        FeedClient[] clients = await Task.WhenAll(Enumerable.Range(0, Broadcast.MaxClients).Select(_ => FeedClient.JoinAsync(console)));
        using var extra = new FeedClient();
        await Assert.ThrowsAsync<WebSocketException>(() => extra.OpenAsync(console));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, extra.Socket.HttpStatusCode);

        await clients[0].SendAsync(new { type = "marker", label = new string('x', 2000) });
        await Assert.ThrowsAsync<WebSocketException>(() => clients[0].NextAsync("error"));
        Array.ForEach(clients, client => client.Dispose());
        await Wait.UntilAsync(() => console.GetAsync("status"), status => status.Number("clients") == 0);
    }

    [Fact]
    public async Task MarkersLandWhereTheirClockTimesSayAndBadOnesAreRefused()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        using FeedClient presenter = await FeedClient.JoinAsync(console), other = await FeedClient.JoinAsync(console);
        string id = await presenter.RecordAsync(console);
        await presenter.ReachAsync(1);
        JsonElement samples = await presenter.NextAsync("samples");
        await presenter.SendAsync(new { type = "marker", label = "eyes-open", at = samples.Number("clock") + 0.2, duration = 0.5 });

        await other.SendAsync(new { type = "marker", label = "eyes-closed" });
        Assert.Contains("Another client", (await other.NextAsync("error")).Text("error"));
        foreach (object bad in (object[])[
            new { type = "marker", label = "a\nb" }, new { type = "marker", label = "a\tduration=9" }, new { type = "marker" },
            new { type = "marker", label = "a", at = -99 }, new { type = "marker", label = "a", duration = -1 }, new { type = "other" }, 7])
        {
            await presenter.SendAsync(bad);
            await presenter.NextAsync("error");
        }

        await presenter.ReachAsync((samples.Number("index") / 250) + 2);
        await presenter.FinishAsync();
        await presenter.StreamingAsync("monitor");

        using Recording recording = RecordingFile.Open(Path.Combine(console.Data, "recordings", $"{id}.bdf"));
        Marker marker = Assert.Single(recording.Events, marker => !marker.Label.StartsWith("BAD", StringComparison.Ordinal));
        Assert.Equal("eyes-open", marker.Label);
        Assert.Equal((samples.Number("index") / recording.Rate) + 0.2, marker.Onset, 1.01 / recording.Rate);
    }

    /// <summary>Reads samples, each line of which must begin where the last one ended.</summary>
    private static async Task<long> CountSamplesAsync(FeedClient client, Task enough)
    {
        long next = 0;
        while (!enough.IsCompleted)
        {
            JsonElement samples = await client.NextAsync("samples");
            Assert.Equal(next, samples.Number("index"));
            next += samples.GetProperty("data").GetArrayLength();
        }

        return next;
    }
}
