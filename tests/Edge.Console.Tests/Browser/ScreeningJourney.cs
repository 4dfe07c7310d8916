using System.Text.Json;
using Microsoft.Playwright;

namespace Edge.Console.Tests.Browser;

public sealed class ScreeningJourney
{
    /// <summary>A participant who answers each number rightly after 300 ms: yes by key, and no by touch.</summary>
    private const string Participant = """
        new MutationObserver((changes) => {
          const number = changes.flatMap((change) => [...change.addedNodes]).find((node) => node.className === 'stimulus');
          if (number) setTimeout(() => number.textContent.includes('1')
            ? dispatchEvent(new KeyboardEvent('keydown', { key: 'j' }))
            : document.querySelector('.answers button')?.dispatchEvent(new PointerEvent('pointerdown')), 300);
        }).observe(document.body, { childList: true, subtree: true })
        """;

    [Fact]
    public async Task OnAPhoneACohortIsTrainedAndAnNBackSessionGivesAPrintableResult()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        await console.SaveProtocolAsync("zero-back", Examples.Protocol("n-back", runs: 1, trials: 40, seconds: 0.4, rest: 0.6));
        await using Tab tab = await Tab.OpenAsync(console.Address, Tab.Phone);

        await tab.FollowAsync("Screen");
        await tab.PressAsync("Record a synthetic cohort");
        await tab.SeeAsync("has enough people");
        await tab.FollowAsync("Train it");
        await tab.SeeAsync("patient: 6");
        await tab.PressAsync("Train");
        await tab.Page.Locator(".verdict, .notice.bad").WaitForAsync();
        Assert.Equal("subject", (await console.ListAsync("models")).Single().GetProperty("heldOut").Text("split"));

        await tab.FollowAsync("Next: Screen");
        await tab.Page.GetByLabel("Participant code").FillAsync("V-17");
        await tab.Page.GetByLabel("wearer’s group").SelectOptionAsync("patient");
        await tab.CheckAsync();
        await tab.PressAsync("Begin");
        await tab.Page.EvaluateAsync(Participant);
        await tab.PressAsync("Start");
        await tab.SeeAsync("not a diagnosis.");
        await tab.Page.Locator(".result .verdict, .notice.bad").WaitForAsync();
        await tab.CheckAsync();

        JsonElement session = (await console.ListAsync("recordings"))[0];
        JsonElement result = session.GetProperty("screening"), answers = session.GetProperty("performance");
        Assert.Equal("complete", session.Text("completion"));
        Assert.Equal(20, result.Number("trialsUsed") + result.Number("trialsRejected"));
        Assert.Equal((20, 20), (answers.Number("targets"), answers.Number("nonTargets")));
        Assert.True(answers.Number("hits") > 10 + answers.Number("falseAlarms"), answers.ToString());
        Assert.InRange(answers.Number("reactionMs"), 200, 1000);
        Assert.Equal(12, (await console.ListAsync("datasets")).Single().Number("runs"));

        using HttpResponseMessage report = await console.Http.GetAsync($"api/recordings/{session.Text("id")}/report");
        Assert.StartsWith("sandbox;", report.EnsureSuccessStatusCode().Headers.GetValues("Content-Security-Policy").Single());

        await tab.Page.EmulateMediaAsync(new() { Media = Media.Print });
        string printed = await tab.Page.Locator("body").InnerTextAsync();
        Assert.All(["V-17", "synthetic", result.Text("summary")!, "Sensitivity", "Hit rate"], text => Assert.Contains(text, printed));
        Assert.DoesNotContain("Calibrate", printed);
    }
}
