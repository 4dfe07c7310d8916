using System.Text.Json;

namespace Edge.Console.Tests.Browser;

public sealed class ReplayJourney
{
    private const string Letters = "abcdefghijklmnopqrstuvwxyz012345";

    /// <summary>The run plays in real time. Each key types, since one that paused or undid would hide what follows it.</summary>
    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task AHeldOutRunOfRealEegTypesTheKeysThatPredictGives()
    {
        string sitting = Repository.PublicData("flicker-keys/a");
        string heldOut = $"{sitting}/run-5.edf";
        using var folder = new TempFolder();
        string model = folder.PathOf("keys.edge");
        var rows = Enumerable.Range(1, 4).Select(run => $"{sitting}/run-{run}.edf,a,{run}");
        folder.Write("recordings.csv", string.Join('\n', rows.Prepend("file,subject,run")));
        Programs.Trainer("train", folder.Root, "--window", "1.14", "--max-error", "0.1", "-o", model).Succeeded();
        JsonElement[] decisions = Programs.Trainer("predict", model, heldOut, "--json").Succeeded().Lines("decision");

        await using RunningConsole console = await RunningConsole.StartAsync(["--replay", heldOut]);
        await console.UploadAsync("models", await File.ReadAllBytesAsync(model)).ExpectAsync();
        var board = new { title = "Letters", targets = Letters.Select(letter => new { text = $"{letter}", does = "type" }) };
        using var file = new StringContent(JsonSerializer.Serialize(board));
        await console.Http.PutAsync("api/boards/letters", file).ExpectAsync();
        var letterOf = (await console.GetAsync("boards/keyboard/layout?refresh=60")).GetProperty("targets").EnumerateArray()
            .Zip(Letters).ToDictionary(key => key.First.Text("label")!, key => key.Second);
        string expected = string.Concat(
            decisions.Where(line => line.TryGetProperty("command", out _)).Select(line => letterOf[line.Text("command")!]));

        await using Tab tab = await Tab.OpenAsync(new Uri(console.Address, "#boards"), script: BoardTab.Screen());
        using FeedClient watcher = await FeedClient.JoinAsync(console);
        await tab.PressAsync("Use Letters");
        await watcher.StreamingAsync("run");
        foreach (JsonElement predicted in decisions)
        {
            Assert.Equal(predicted.Text("label"), (await watcher.NextAsync("decision")).Text("label"));
        }

        Assert.InRange(expected.Length, 16, 64);
        Assert.StartsWith(expected, await Wait.UntilAsync(tab.TranscriptAsync, text => text.Length >= expected.Length));
    }
}
