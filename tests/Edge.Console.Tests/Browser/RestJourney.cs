using System.Text.Json;
using Microsoft.Playwright;

namespace Edge.Console.Tests.Browser;

public sealed class RestJourney
{
    /// <summary>The built-in protocol's words, so that the example translates them.</summary>
    private const string ShortRest = """
        {
          "title": "Rest, eyes closed", "kind": "rest", "instructions": "Keep your eyes open",
          "runs": 1, "trials": 1, "seconds": SECONDS, "restSeconds": 0.5, "leadInSeconds": 0.5,
          "cues": [{ "label": "eyes-closed", "text": "Close your eyes until the low tone" }]
        }
        """;

    [Fact]
    public async Task ACohortAtRestIsTrainedAndSomeoneIsScreenedInArabicAndScoredAgainAfterAMerge()
    {
        await using RunningConsole console =
            await RunningConsole.StartAsync(["--board", "simulated", "--board-options=--electrodes Fz,Cz,Pz,O1,-,-,-,-"]);
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Address, "#screen"), script: $"({Examples.ToneSpy})()");
        await console.SaveProtocolAsync("rest-closed", ShortRest.Replace("SECONDS", "40"));
        await tab.Page.GetByLabel("Their task").SelectOptionAsync("rest-closed");
        await tab.PressAsync("Record a synthetic cohort");
        await Wait.UntilAsync(() => console.ListAsync("recordings"), recordings => recordings.Length == 12);
        await TrainAsync(tab, console, models: 1);
        await tab.SeeAsync("It screens for “patient”, in the condition eyes-closed.");

        // A shorter rest is the same task.
        await console.SaveProtocolAsync("rest-closed", ShortRest.Replace("SECONDS", "18"));
        await ScreenInArabicAsync(tab);
        JsonElement session = (await console.ListAsync("recordings"))[0];
        Assert.Equal(("ar", true), (session.Text("language"), session.Flag("hasEveryClass")));
        Assert.Empty(session.GetProperty("sheet").Texts("reasons"));
        Assert.InRange(session.GetProperty("screening").Number("secondsUsed"), 1, 18);
        Assert.Equal(52, (await console.ListAsync("notes")).Single().Number("age"));
        string report = await console.Http.GetAsync($"api/recordings/{session.Text("id")}/report").ExpectAsync();
        Assert.Contains("dir=\"rtl\"", report);

        await tab.Page.GetByLabel("Participants read").SelectOptionAsync("en");
        await MergeAndScoreAgainAsync(tab, console);
    }

    private static async Task TrainAsync(Tab tab, RunningConsole console, int models)
    {
        await tab.FollowAsync("Train");
        await tab.Page.GetByLabel("The group to screen for").SelectOptionAsync("patient");
        await tab.Page.GetByLabel("Recipe").SelectOptionAsync("resting");
        await tab.PressAsync("Train");
        await Wait.UntilAsync(() => console.ListAsync("models"), trained => trained.Length == models);
    }

    private static async Task ScreenInArabicAsync(Tab tab)
    {
        await tab.FollowAsync("Next: Screen");
        await tab.Page.GetByLabel("Participants read").SelectOptionAsync("ar");
        await tab.SeeAsync("Model-translated");
        await tab.TypeAsync("Participant code", "V1");
        await tab.Page.GetByText("Age, sex, site and consent").ClickAsync();
        await tab.TypeAsync("Age", "52");
        await tab.PressAsync("Begin");
        await tab.SeeAsync("جميع الأقطاب ملامسة للجلد.");
        await AssertArabicAsync(tab, ".whole", "V");
        await tab.CheckAsync();

        await tab.PressAsync("ابدأ");
        await tab.SeeAsync("أغمض عينيك حتى تسمع النغمة الغليظة");
        await tab.Page.Locator(".result .verdict, .notice.bad").WaitForAsync();
        await AssertArabicAsync(tab, ".result", "V|Rest|eyes|closed|cohort|resting");
        await tab.CheckAsync();
        int[] tones = await tab.Page.EvaluateAsync<int[]>("tones");
        Assert.Equal([880, 440], tones);
    }

    /// <summary>It runs from right to left, and has no Latin letters but those of these names.</summary>
    private static async Task AssertArabicAsync(Tab tab, string selector, string names)
    {
        ILocator part = tab.Page.Locator(selector);
        Assert.Equal("rtl", await part.EvaluateAsync<string>("(element) => getComputedStyle(element).direction"));
        Assert.DoesNotMatch($"(?<![A-Za-z])(?!({names})(?![A-Za-z]))[A-Za-z]", await part.InnerTextAsync());
    }

    private static async Task MergeAndScoreAgainAsync(Tab tab, RunningConsole console)
    {
        await console.PatchAsync("participants/V1", new { code = "SYN01", merge = true }).ExpectAsync();
        await tab.FollowAsync("Study");
        await tab.SeeAsync("Outdated");
        await tab.CheckAsync();
        await tab.FollowAsync("Result of SYN01");
        await tab.SeeAsync("This result is outdated.");
        await tab.SeeAsync("First train a new model.");
        await tab.CheckAsync();

        JsonElement run = (await console.ListAsync("recordings")).Last(run => run.Text("participant") == "SYN01");
        await console.PatchAsync($"recordings/{run.Text("id")}", new { excluded = true }).ExpectAsync();
        await TrainAsync(tab, console, models: 2);
        await tab.FollowAsync("Study");
        await tab.FollowAsync("Result of SYN01");
        await tab.PressAsync("Score again");
        await tab.SeeAsync("This session was scored again.");
        Assert.DoesNotMatch("outdated|learnt from", await tab.Page.Locator(".result").InnerTextAsync());
    }
}
