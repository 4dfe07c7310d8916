using System.Globalization;
using System.Text.Json;

namespace Edge.Console.Tests.Browser;

[Collection(nameof(Alone))]
public sealed class KeyboardJourney
{
    private const int RestingTrials = 5, MaxSlips = 2;

    [Fact]
    public async Task FromAnEmptyLibraryTheSyntheticWearerCalibratesTypesMendsRestsAndIsHeard()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Address, "#boards"), script: BoardTab.Screen() + BoardTab.SpeechSpy);
        await CalibrateAsync(tab);

        await tab.PressAsync("Use Keyboard");
        await tab.PressAsync("I accept, go on");
        await SpellAsync(tab, "hellp");
        await SpellAsync(tab, "hello");
        await NothingIsTypedWhileTheScreenOrTheSignalIsBadAsync(tab, console);
        Assert.Equal("hello", await tab.TranscriptAsync());

        // Without a pause, alpha gives a key in about one try of a hundred. RestingKeyboardTests counts those on seeded signal.
        await SelectAsync(tab, "Pause", "document.querySelector('.stage .target.asleep') !== null");
        await tab.CheckAsync();
        await tab.Target("x").HoverAsync();
        await RestAsync(console);
        Assert.Equal("hello", await tab.TranscriptAsync());

        await tab.LookAtAsync("Resume");
        await tab.LookAtAsync("Confirm");
        await SelectAsync(tab, "Speak", "document.querySelector('.transcript.ended') !== null");
        await tab.Page.WaitForFunctionAsync("() => peaks.length > 0");
        Assert.Equal(["hello"], await tab.Page.EvaluateAsync<string[]>("spoken"));
        Assert.InRange(await tab.Page.EvaluateAsync<double>("peaks[0]"), 0.1, 1.1);
        string[] stored = Directory.GetFiles(console.Data, "*", SearchOption.AllDirectories);
        Assert.DoesNotContain(stored, path => Path.GetExtension(path) != ".lock" && File.ReadAllText(path).Contains("hello"));
    }

    /// <summary>The model may get one key in ten wrong, so the wearer reads the line and undoes what does not belong.</summary>
    private static async Task SpellAsync(Tab tab, string word)
    {
        int undone = 0;
        for (string text; (text = await tab.TranscriptAsync()) != word;)
        {
            bool isRight = word.StartsWith(text, StringComparison.Ordinal);
            undone += isRight ? 0 : 1;
            Assert.True(undone <= MaxSlips, $"Too many slips on the way to '{word}': the line is '{text}'.");
            await tab.LookAtAsync(isRight ? $"{word[text.Length]}" : "Undo");
        }
    }

    /// <summary>Selects a key that types nothing. If a letter comes in its place, the wearer mends the line and tries again.</summary>
    private static async Task SelectAsync(Tab tab, string key, string hasWorked)
    {
        string line = await tab.TranscriptAsync();
        await tab.LookAtAsync(key);
        for (int slips = 1; !await tab.Page.EvaluateAsync<bool>(hasWorked); slips++)
        {
            Assert.InRange(slips, 1, MaxSlips);
            await SpellAsync(tab, line);
            await tab.LookAtAsync(key);
        }
    }

    /// <summary>Half the usual trials, with less time between them: the synthetic wearer finds a key at once.</summary>
    private static async Task CalibrateAsync(Tab tab)
    {
        await tab.PressAsync("Edit Keyboard");
        await tab.Page.Locator("summary:text-is('Calibration')").ClickAsync();
        await tab.TypeAsync("Trials of each target in a run", "1");
        await tab.TypeAsync("Time to find the target, in s", "0.2");
        await tab.Page.RunAndWaitForResponseAsync(() => tab.PressAsync("Save"), "**/layout?*");

        await tab.PressAsync("Calibrate Keyboard");
        await tab.PressAsync("I accept, go on");
        for (int run = 1; run <= 3; run++)
        {
            await tab.PressAsync($"Start run {run} of 3");
        }

        Assert.InRange(await FigureAsync("Selections right"), 90, 100);
        Assert.InRange(await FigureAsync("Selections a minute"), 20, 60);
        Assert.Equal("Use", await tab.FocusAsync());
        await tab.Button("Top up Keyboard").WaitForAsync();
        await tab.CheckAsync();

        async Task<int> FigureAsync(string name) =>
            int.Parse((await tab.FigureAsync(name)).TrimEnd('%').Trim(), CultureInfo.InvariantCulture);
    }

    private static async Task NothingIsTypedWhileTheScreenOrTheSignalIsBadAsync(Tab tab, RunningConsole console)
    {
        using FeedClient watcher = await FeedClient.JoinAsync(console);
        await tab.Page.EvaluateAsync("""
            () => {
              let lit = 0;
              window.afterFrame = () => (framesToMiss = (lit = document.querySelector('.lit') ? lit + 1 : 0) === 20 ? 6 : 0);
            }
            """);
        await tab.SeeAsync("The screen is too unsteady");
        await tab.Target("x").HoverAsync();

        // The device must withhold its command too, for the sake of its outputs.
        await watcher.NextAsync("marker", marker => marker.Text("label") == "BAD_late-frames");
        for (int trial = 0; trial < 2; trial++)
        {
            Assert.False((await watcher.NextAsync("decision")).TryGetProperty("command", out _));
        }

        await watcher.SendAsync(new { type = "marker", label = "BAD_test", duration = 8 });
        await watcher.NextAsync("marker", marker => marker.Text("label") == "BAD_test");
        await tab.Page.EvaluateAsync("window.afterFrame = undefined");
        await tab.SeeAsync("Bad signal, so nothing is selected.");
    }

    private static async Task RestAsync(RunningConsole console)
    {
        using FeedClient watcher = await FeedClient.JoinAsync(console);
        for (int trial = 0; trial < RestingTrials; trial++)
        {
            JsonElement decision = await watcher.NextAsync("decision");
            Assert.Equal("trigger", decision.Text("event"));
        }
    }
}
