using System.Globalization;

namespace Edge.Console.Tests.Browser;

public sealed class FlickerJourney
{
    /// <summary>Counts the changes of the targets' lights, as <c>changes</c>.</summary>
    private const string LightSpy = """
        window.changes = 0;
        new MutationObserver((all) => (changes += all.filter(({ target }) => target.className === 'light').length))
          .observe(document, { attributeFilter: ['style'], subtree: true });
        """;

    [Fact]
    public async Task TheSyntheticWearerSelectsFlickerTargetsWithNoCalibration()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Address, "#live"), script: LightSpy);
        await tab.Page.Locator("#status", new() { HasText = "Ready" }).WaitForAsync();
        await tab.PressAsync("Make a flicker model");

        await tab.PressAsync("Start steering");
        await tab.SeeAsync("Flickering light can cause seizures");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.PressAsync("Start steering");
        Assert.Equal(0, await tab.Page.EvaluateAsync<int>("changes"));
        await tab.PressAsync("I accept, go on");

        // One round holds each of the three targets.
        await Wait.UntilAsync(
            async () => await CountAsync("Right") + await CountAsync("Wrong") + await CountAsync("Missed"), tries => tries >= 3);
        Assert.Equal((0, 0), (await CountAsync("Wrong"), await CountAsync("Missed")));
        Assert.Matches(@"^\d+ of [1-9]\d+$", await tab.FigureAsync("Late frames"));
        Assert.Empty(await console.ListAsync("recordings"));
        await tab.Page.Locator(".steering .task", new() { HasText = "Look at" }).WaitForAsync();
        await tab.Page.Keyboard.PressAsync("x");
        await tab.SeeAsync("A key or touch stopped the flicker.");
        int changes = await tab.Page.EvaluateAsync<int>("changes");
        await tab.CheckAsync();
        Assert.Equal(changes, await tab.Page.EvaluateAsync<int>("changes"));

        const string TooSlow = "import('/session/flicker.js').then(({ Targets }) => new Targets(['14Hz'], 50)).catch(String)";
        Assert.Contains("20 frames a second, too few for 14 Hz", await tab.Page.EvaluateAsync<string>(TooSlow));

        async Task<int> CountAsync(string figure) => int.Parse(await tab.FigureAsync(figure), CultureInfo.InvariantCulture);
    }
}
