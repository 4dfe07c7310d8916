using System.Text.Json;
using Edge.Recordings;
using Edge.Recordings.Formats;
using Microsoft.Playwright;

namespace Edge.Console.Tests.Browser;

public sealed class CalibrationJourney
{
    [Fact]
    public async Task FromFitToLiveTheClassFollowsTheCue()
    {
        // Uncued, this wearer keeps its eyes open, so only the page can close them.
        await using RunningConsole console =
            await RunningConsole.StartAsync(["--board", "simulated", "--live-options=--cues eyes-open:999"]);
        await console.SaveProtocolAsync("quick", Examples.Protocol("tasks", runs: 3, trials: 2, seconds: 5, rest: 0.3, Examples.EyeCues));
        await using Tab tab = await Tab.OpenAsync(console.Address);

        await tab.SeeAsync("Synthetic data");
        await tab.SeeAsync("Passed · simulated");
        await tab.SeeAsync("O1 Good");
        await tab.CheckAsync();

        await tab.FollowAsync("Next: Calibrate");
        await tab.Page.GetByLabel("Quick tasks").CheckAsync();
        await tab.Page.GetByLabel("Participant code").FillAsync("p01");
        await tab.PressAsync("Begin");
        for (int run = 1; run <= 3; run++)
        {
            await tab.PressAsync($"Start run {run} of 3");
            await tab.SeeAsync($"Run {run} of 3 is saved");
        }

        await tab.CheckAsync();
        await CheckLibraryAsync(console);

        await tab.PressAsync("Go to Train");
        await tab.PressAsync("Train");
        await tab.Page.Locator(".verdict, .notice.bad").WaitForAsync();
        Assert.InRange((await console.ListAsync("models")).Single().GetProperty("heldOut").Number("balancedAccuracy"), 0.7, 1);
        await tab.CheckAsync();
        IPage report = await tab.Page.RunAndWaitForPopupAsync(() => tab.FollowAsync("Report"));
        await report.Locator("svg").First.WaitForAsync();
        Assert.Contains("synthetic", await report.Locator("h1").InnerTextAsync());
        await report.CloseAsync();

        await tab.FollowAsync("Next: Live");
        await tab.PressAsync("Start");
        await tab.Page.Locator("#status", new() { HasText = "Live" }).WaitForAsync();
        foreach (string cue in (string[])["eyes-closed", "eyes-open", "eyes-closed"])
        {
            await FollowsAsync(tab, cue);
        }

        Assert.EndsWith("ms", await tab.FigureAsync("Latency"));
        await tab.CheckAsync();
    }

    /// <summary>The class must be the cue's ten times running, which a model that flickers at random would not manage.</summary>
    private static async Task FollowsAsync(Tab tab, string cue)
    {
        await tab.PressAsync(cue);
        int streak = 0;
        await Wait.UntilAsync(
            () => tab.Page.Locator(".answer").InnerTextAsync(), answer => (streak = answer == cue ? streak + 1 : 0) == 10);
    }

    private static async Task CheckLibraryAsync(RunningConsole console)
    {
        JsonElement dataset = Assert.Single(await console.ListAsync("datasets"));
        string manifest = Path.Combine(console.Data, "datasets", $"{dataset.Text("id")}.csv");
        string[][] rows = [.. File.ReadLines(manifest).Skip(1).Select(line => line.Split(','))];
        Assert.Equal(["P01 1", "P01 2", "P01 3"], rows.Select(row => $"{row[1]} {row[3]}"));
        foreach (string[] row in rows)
        {
            using Recording recording = RecordingFile.Open(Path.Combine(console.Data, "datasets", row[0]));
            Assert.Empty(recording.Warnings);
            Marker[] cues = [.. recording.Events.Where(marker => marker.Label.StartsWith("eyes", StringComparison.Ordinal))];
            Assert.Equal(["eyes-closed", "eyes-open"], cues.Select(cue => cue.Label).Order());
            Assert.All(cues, cue => Assert.Equal(5, cue.Duration, 0.01));
            Assert.True(cues[1].Onset > cues[0].Onset + 5, "Trials overlap.");
        }
    }
}
