using System.Text.Json;
using Edge.Recordings;
using Edge.Recordings.Formats;
using Microsoft.Playwright;

namespace Edge.Console.Tests.Browser;

public sealed class CalibrationJourney
{
    /// <summary>The device has no clock, so all that it knows of the next day is what this browser tells it.</summary>
    private const string NextDay = "{ const now = Date.now; Date.now = () => now() + 86_400_000; }";

    /// <summary>Uncued, this wearer keeps its eyes open, so only the page can close them.</summary>
    private static readonly string[] Wearer = ["--board", "simulated", "--live-options=--cues eyes-open:999"];

    [Fact]
    public async Task AWearerCalibratesGoesLiveAndComesBackTheNextDay()
    {
        using var folder = new TempFolder();
        await using RunningConsole today = await RunningConsole.StartAsync(Wearer, data: folder.Root);
        await today.SaveProtocolAsync("quick", Examples.Protocol("tasks", runs: 2, trials: 2, seconds: 5, rest: 0.3, Examples.EyeCues));
        await using Tab tab = await Tab.OpenAsync(today.Address);
        await CalibrateAsync(tab, today);
        await TrainAsync(tab, today);
        await GoLiveAsync(tab, today);
        await today.SignalAsync("KILL");

        await using RunningConsole tomorrow = await RunningConsole.StartAsync(Wearer, data: folder.Root);
        await tab.Page.AddInitScriptAsync(NextDay);
        await tab.Page.GotoAsync(new Uri(tomorrow.Address, "#live").ToString());
        await tab.Page.Locator("#status", new() { HasText = "Live" }).WaitForAsync();
        await FollowsAsync(tab, "eyes-closed");
        await TestAndTopUpAsync(tab, tomorrow);
    }

    private static async Task CalibrateAsync(Tab tab, RunningConsole console)
    {
        await tab.SeeAsync("Synthetic data");
        await tab.SeeAsync("Passed · simulated");
        await tab.SeeAsync("O1 Good");
        await tab.FollowAsync("Next: Calibrate");
        await tab.Page.GetByLabel("Quick tasks").CheckAsync();
        await tab.TypeAsync("Participant code", "p01");
        await tab.PressAsync("Begin");
        for (int run = 1; run <= 2; run++)
        {
            await tab.PressAsync($"Start run {run} of 2");
            await tab.SeeAsync($"Run {run} of 2 is saved");
        }

        await tab.CheckAsync();
        await CheckLibraryAsync(console);
    }

    private static async Task TrainAsync(Tab tab, RunningConsole console)
    {
        await tab.PressAsync("Go to Train");
        await tab.Page.GetByText("More choices").ClickAsync();
        await tab.TypeAsync("Smooth over, in s", "0.5");
        await tab.PressAsync("Train");
        await tab.Page.Locator(".verdict, .notice.bad").WaitForAsync();
        Assert.InRange((await console.ListAsync("models")).Single().GetProperty("heldOut").Number("balancedAccuracy"), 0.7, 1);
        Assert.EndsWith("%", await tab.FigureAsync("Answered"));

        IPage report = await tab.Page.RunAndWaitForPopupAsync(() => tab.FollowAsync("Report"));
        await report.Locator("svg").First.WaitForAsync();
        Assert.Contains("synthetic", await report.Locator("h1").InnerTextAsync());
        Assert.DoesNotContain("recordings/", await report.ContentAsync());
        await report.CloseAsync();
    }

    private static async Task GoLiveAsync(Tab tab, RunningConsole console)
    {
        await tab.FollowAsync("Next: Live");
        await tab.PressAsync("Start");
        await tab.Page.Locator("#status", new() { HasText = "Live" }).WaitForAsync();
        await tab.Page.EvaluateAsync(Examples.ToneSpy);
        await tab.Page.GetByLabel("Sound a note").CheckAsync();
        await tab.Page.GetByLabel("Resume after a restart").ClickAsync();
        await FollowsAsync(tab, "eyes-closed");
        await FollowsAsync(tab, "eyes-open");
        await tab.Page.WaitForFunctionAsync("() => new Set(tones).size === 2");
        Assert.EndsWith("ms", await tab.FigureAsync("Latency"));
        Assert.True((await console.GetAsync("device/settings")).Flag("resumeLive"));
        await tab.CheckAsync();
    }

    private static async Task TestAndTopUpAsync(Tab tab, RunningConsole console)
    {
        await tab.FollowAsync("Train");
        await tab.PressAsync("Record a short run and test");
        await tab.PressAsync("Start");
        await tab.Page.Locator(".test").WaitForAsync();
        JsonElement test = (await console.ListAsync("models")).Single().GetProperty("tests")[0];
        Assert.InRange(test.Number("balancedAccuracy"), 0.7, 1);
        Assert.InRange((test.GetProperty("recorded").GetDateTimeOffset() - DateTimeOffset.Now).TotalHours, 23, 24);
        await tab.CheckAsync();

        await tab.PressAsync("Top it up");
        await tab.Page.Locator("dd:text-is('day'), .notice.bad").WaitForAsync();
        JsonElement toppedUp = (await console.ListAsync("models"))[0];
        Assert.Equal("session", toppedUp.GetProperty("heldOut").Text("split"));
        Assert.Equal(3, toppedUp.Texts("recordings").Length);
        Assert.Equal(0.5, toppedUp.GetProperty("choices").Number("smooth"));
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
        Assert.Equal(["P01 1", "P01 2"], rows.Select(row => $"{row[1]} {row[3]}"));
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
