using System.IO.Compression;
using System.Net;
using System.Text.Json;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Console.Tests.Server;

public sealed class RecoveryTests
{
    [Fact]
    public async Task ACrashedHostIsShownAndRestartedWithItsModel()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        using FeedClient client = await FeedClient.JoinAsync(console);
        string? model = (await console.UploadAsync("models", Examples.ModelBytes()).JsonAsync()).Text("id");
        await console.PostAsync("device/run", new { model }).ExpectAsync();
        await client.NextAsync("decision");

        console.KillHost();

        JsonElement device = await client.NextAsync("device", state => state.Number("restarts") == 1 && state.Flag("streaming"));
        Assert.Equal("edge-host was ended by signal 9.", device.Text("problem"));
        Assert.Equal(model, device.Text("model"));
        await client.NextAsync("decision");
    }

    [Fact]
    public async Task AModelThatDoesNotFitTheBoardIsNamedAndMonitoringResumes()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        using FeedClient client = await FeedClient.JoinAsync(console);
        string? model = (await console.UploadAsync("models", Examples.ModelBytes(second: "TP10")).JsonAsync()).Text("id");

        await console.PostAsync("device/run", new { model }).ExpectAsync();

        await client.NextAsync("device", state => state.Text("problem") is not null);
        Assert.Contains("TP10", (await client.StreamingAsync("monitor")).Text("problem"));
    }

    [Fact]
    public async Task ARecordingIsProtectedAndOutlivesItsHost()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        using FeedClient client = await FeedClient.JoinAsync(console);
        string id = await client.RecordAsync(console);
        await console.Http.DeleteAsync($"api/recordings/{id}").RefusedAsync(HttpStatusCode.Conflict);
        await console.PostAsync("device/self-test").RefusedAsync(HttpStatusCode.Conflict);
        await console.PostAsync("device/stop").RefusedAsync(HttpStatusCode.Conflict);
        await client.ReachAsync(3);

        console.KillHost();

        Assert.Contains("signal 9", (await client.StreamingAsync("monitor")).Text("problem"));
        await CheckKeptAsync(console);
    }

    [Theory]
    [InlineData("TERM", 0)]
    [InlineData("KILL", 137)]
    public async Task ARecordingOutlivesTheConsole(string signal, int exitCode)
    {
        using var folder = new TempFolder();
        await using (RunningConsole first = await RunningConsole.StartAsync(data: folder.Root))
        {
            using FeedClient client = await FeedClient.JoinAsync(first);
            await client.RecordAsync(first);
            await client.ReachAsync(3);
            Assert.Equal(exitCode, await first.SignalAsync(signal));
        }

        await using RunningConsole second = await RunningConsole.StartAsync(data: folder.Root);
        await CheckKeptAsync(second);
    }

    [Fact]
    public async Task AReplayStreamsAndWhatIsRecordedOfItDownloadsWithItsManifest()
    {
        using var folder = new TempFolder();
        Programs.Host("record", "--board", "simulated", "--fast", "--seconds", "5", "-o", folder.PathOf("source.bdf")).Succeeded();
        await using RunningConsole console = await RunningConsole.StartAsync(["--replay", folder.PathOf("source.bdf")]);
        using FeedClient client = await FeedClient.JoinAsync(console);
        Assert.Equal("replay", (await client.StreamingAsync("monitor")).Text("origin"));

        string id = await client.RecordAsync(console);
        await client.SendAsync(new { type = "marker", label = "eyes-open", duration = 1 });
        await client.SendAsync(new { type = "marker", label = "eyes-closed", duration = 1 });
        await client.ReachAsync(1);
        await client.FinishAsync();
        await client.StreamingAsync("monitor");

        string? dataset = (await console.ListAsync("datasets")).Single().Text("id");
        using var zip = new ZipArchive(new MemoryStream(await console.Http.GetByteArrayAsync($"api/datasets/{dataset}")));
        await zip.ExtractToDirectoryAsync(folder.PathOf("unpacked"));
        Assert.StartsWith($"{id}.bdf,P01,", File.ReadLines(folder.PathOf("unpacked/recordings.csv")).Last());
        Assert.Equal(await console.Http.GetByteArrayAsync($"api/recordings/{id}"), File.ReadAllBytes(folder.PathOf($"unpacked/{id}.bdf")));

        await console.Http.DeleteAsync($"api/recordings/{id}").ExpectAsync();
        Assert.Empty(Directory.GetFiles(Path.Combine(console.Data, "recordings")));
        Assert.Empty(Directory.GetFiles(Path.Combine(console.Data, "datasets")));
    }

    private static async Task CheckKeptAsync(RunningConsole console)
    {
        JsonElement entry = Assert.Single(await console.ListAsync("recordings"));
        using Recording recording = RecordingFile.Open(Path.Combine(console.Data, "recordings", $"{entry.Text("id")}.bdf"));
        Assert.Equal("interrupted", entry.Text("completion"));
        Assert.InRange(entry.Number("seconds"), 1, (recording.Samples / recording.Rate) + 1);
        Assert.True(recording.Samples >= recording.Rate, $"Only {recording.Samples} samples were kept.");
    }
}
