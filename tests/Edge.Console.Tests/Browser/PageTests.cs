using System.Diagnostics;
using System.Text.Json;
using Microsoft.Playwright;

namespace Edge.Console.Tests.Browser;

public sealed class PageTests
{
    [Fact]
    public async Task EveryScreenIsAccessibleBehindTheTokenAndNamesStayText()
    {
        const string Token = "correct-horse-battery", Markup = "<img src=x id=planted>";
        await using RunningConsole console = await RunningConsole.StartAsync(token: Token);
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Address, "/"), Tab.Phone);

        await tab.Page.GetByLabel("Token").FillAsync("wrong");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.SeeAsync("That is not the token.");
        await tab.Page.GotoAsync("about:blank");
        await tab.Page.GotoAsync(console.Address.ToString());
        await tab.FollowAsync("Library");
        Assert.DoesNotContain(Token, tab.Page.Url);

        byte[] bytes = Examples.ModelBytes(firstClass: Markup);
        var model = new FilePayload { Name = $"{Markup}.edge", MimeType = "application/octet-stream", Buffer = bytes };
        await tab.Page.Locator("input[accept='.edge']").SetInputFilesAsync(model);
        await tab.SeeAsync(Markup);
        await tab.FollowAsync("Live");
        await tab.PressAsync("Start");
        await tab.Button(Markup).WaitForAsync();
        string[] screens = ["Fit", "Boards", "Calibrate", "Train", "Live", "Screen", "Study", "Library"];
        foreach (var (index, screen) in screens.Index())
        {
            await tab.Page.EmulateMediaAsync(new() { ColorScheme = index % 2 == 0 ? ColorScheme.Dark : ColorScheme.Light });
            await tab.FollowAsync(screen);
            await tab.Page.Locator("nav [aria-current]", new() { HasText = screen }).WaitForAsync();
            await tab.CheckAsync();
            Assert.Equal(0, await tab.Page.Locator("#planted").CountAsync());
        }

        await tab.PressAsync($"Delete {Markup}");
        await tab.PressAsync("Delete");
        await tab.SeeAsync("The device is using that now.");
        await tab.FollowAsync("Live");
        await tab.PressAsync("Stop");
        await tab.SeeAsync("Choose a model and press Start.");
        await tab.Page.GetByText("Outputs").ClickAsync();
        await tab.TypeAsync("Pin for right (BCM)", "17");
        await tab.PressAsync("Apply");
        await tab.SeeAsync("Saved, and in use.");
        await tab.FollowAsync("Library");
        await tab.PressAsync($"Delete {Markup}");
        await tab.Page.Keyboard.PressAsync("Escape");
        await tab.PressAsync($"Delete {Markup}");
        await tab.PressAsync("Delete");
        await tab.Button($"Delete {Markup}").WaitForAsync(new() { State = WaitForSelectorState.Detached });
    }

    [Fact]
    public async Task PicturesAreAddedAndShownAndClosingTheTabKeepsTheRecording()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Address, "#calibrate/pictures"));
        foreach (string category in (string[])["Big Cats", "houses"])
        {
            await tab.Page.GetByLabel("Category").FillAsync(category);
            var picture = new FilePayload { Name = "a.png", MimeType = "image/png", Buffer = await tab.Page.ScreenshotAsync() };
            await tab.Page.Locator("input[accept='image/*']").SetInputFilesAsync(picture);
            await tab.Button($"Delete {category.ToLowerInvariant().Replace(' ', '-')}").WaitForAsync();
        }

        using FeedClient watcher = await FeedClient.JoinAsync(console);
        await tab.Page.GetByLabel("Participant code").FillAsync("P02");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.Button("Start run 1 of 4").PressAsync("Enter");
        string?[] shown = [(await watcher.NextAsync("marker")).Text("label"), (await watcher.NextAsync("marker")).Text("label")];
        await tab.Page.CloseAsync();

        JsonElement[] kept =
            await Wait.UntilAsync(() => console.ListAsync("recordings"), list => list[0].Text("completion") != "recording");
        Assert.Equal(["big-cats", "houses"], shown.Order());
        Assert.Equal("interrupted", kept[0].Text("completion"));
        Assert.Single(await console.ListAsync("datasets"));
    }

    [Fact]
    public async Task TheClockTheSpectrumAndTheFilterMatchWhatIsKnownOfThem()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Address, "#library"));
        await Wait.UntilAsync(
            () => tab.Page.EvaluateAsync<bool>("import('/link/clock.js').then((clock) => clock.isSynchronised())"), ready => ready);

        // This test and the device share CLOCK_MONOTONIC, so the page's estimate of "now" must lie between two readings.
        double before = Now();
        var now =
            await tab.Page.EvaluateAsync<JsonElement>("import('/link/clock.js').then((clock) => clock.onDeviceClock(performance.now()))");
        double slack = (now.Number("errorMs") + 1) / 1000;
        Assert.InRange(now.Number("at"), before - slack, Now() + slack);

        // A sine of amplitude 20 has power 200, and a Hann window spreads it over 1.5 Hz.
        double[] density = await tab.Page.EvaluateAsync<double[]>(
            "(sine) => import('/plots/welch.js').then(({ welch }) => welch(sine, 250, 40))",
            Enumerable.Range(0, 999).Select(n => 20 * Math.Sin(Math.Tau * 10 * n / 250)).ToArray());
        Assert.Equal(200, density.Sum(), 1e-6);
        Assert.Equal(200 / 1.5, density[9], 1e-6);

        // 530 µV of hum, off its nominal frequency, must vanish from a trace that keeps 10 Hz.
        const string Peak = """
            async (hertz) => {
              const filter = new (await import('/plots/filters.js')).DisplayFilter(250);
              const trace = Array.from({ length: 2000 }, (_, n) => filter.next(530 * Math.sin((2 * Math.PI * hertz * n) / 250)).smooth);
              return Math.max(...trace.slice(1000));
            }
            """;
        Assert.InRange(await tab.Page.EvaluateAsync<double>(Peak, 10), 520, 531);
        foreach (double hertz in (double[])[49.5, 50.25, 60.5])
        {
            Assert.InRange(await tab.Page.EvaluateAsync<double>(Peak, hertz), 0, 2);
        }

        static double Now() => (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;
    }
}
