using System.Text.RegularExpressions;

namespace Edge.Console.Tests.Browser;

public sealed partial class FlickerJourney
{
    /// <summary>Counts the changes of the targets' lights, as <c>changes</c>.</summary>
    private const string LightSpy = """
        window.changes = 0;
        new MutationObserver((all) => (changes += all.filter(({ target }) => target.className === 'light').length))
          .observe(document, { attributeFilter: ['style'], subtree: true });
        """;

    private static readonly string Script = BoardTab.Screen() + BoardTab.SpeechSpy + LightSpy;

    [Fact]
    public async Task FromTheFirstPageTheSyntheticWearerSaysYesAndAPhraseWithNoRecording()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        await using Tab tab = await Tab.OpenAsync(console.Address, script: Script);
        await tab.PressAsync("Try yes or no");
        await tab.SeeAsync("Flickering light can cause seizures");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.PressAsync("Try yes or no");
        Assert.Equal(0, await tab.Page.EvaluateAsync<int>("changes"));
        await tab.PressAsync("I accept, go on");

        foreach (string target in (string[])["Yes", "Phrases", "Keyboard"])
        {
            await tab.LookAtAsync(target);
        }

        await tab.SeeAsync("Keyboard needs a calibration first.");
        await tab.LookAtAsync("Thank you");
        await tab.Page.WaitForFunctionAsync("() => peaks.length === 2");
        Assert.Equal(["Yes", "Thank you"], await tab.Page.EvaluateAsync<string[]>("spoken"));
        Assert.Empty(await console.ListAsync("recordings"));

        await tab.Page.Locator(".target.lit").First.WaitForAsync();
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.SeeAsync("A key or touch stopped the flicker.");
        int changes = await tab.Page.EvaluateAsync<int>("changes");
        await tab.CheckAsync();
        Assert.Equal((changes, "Go on"), (await tab.Page.EvaluateAsync<int>("changes"), await tab.FocusAsync()));

        await tab.Page.Context.GrantPermissionsAsync(["clipboard-read", "clipboard-write"]);
        await tab.PressAsync("Copy");
        await tab.SeeAsync("Copied.");
        Assert.Equal("Yes\nThank you", await tab.Page.EvaluateAsync<string>("navigator.clipboard.readText()"));

        Assert.Equal(0, await tab.Page.EvaluateAsync<int>("localStorage.length + sessionStorage.length"));
        await tab.Page.GetByLabel("Keep the text").CheckAsync();
        await tab.PressAsync("Undo");
        Assert.Equal("Yes\n", await tab.Page.EvaluateAsync<string>("localStorage.keptText"));
        await tab.PressAsync("Close");
        await tab.Page.Locator("#status", new() { HasText = "Ready" }).WaitForAsync();
        Assert.Equal("Try yes or no", await tab.FocusAsync());
    }

    [Fact]
    public async Task AModelThatIsMadeUnderLiveIsTestedOnABoardAndTheFocusIsKept()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Address, "#live"), script: Script);
        await tab.Page.Locator("#status", new() { HasText = "Ready" }).WaitForAsync();
        await tab.Button("Make a flicker model").PressAsync("Enter");
        await tab.Button("Test it on a board").WaitForAsync();
        Assert.Equal("Stop", await tab.FocusAsync());
        await tab.PressAsync("Test it on a board");
        await tab.PressAsync("I accept, go on");

        // One round holds each of the three targets.
        await tab.Page.GetByText(RoundOrSlip()).WaitForAsync();
        await tab.Page.Mouse.ClickAsync(5, 5);
        Assert.Equal(["3", "0", "0"], await Task.WhenAll(((string[])["Right", "Wrong", "Missed"]).Select(tab.FigureAsync)));
        await tab.CheckAsync();
        await tab.PressAsync("Close");
        Assert.Equal("Test it on a board", await tab.FocusAsync());
        Assert.Equal("run", (await console.DeviceAsync()).Text("activity"));
    }

    [GeneratedRegex("Right 3|Wrong 1|Missed 1")]
    private static partial Regex RoundOrSlip();
}
