using System.Text.Json;
using Microsoft.Playwright;

namespace Edge.Console.Tests.Browser;

public sealed class MishapTests
{
    [Fact]
    public async Task ADetachedElectrodeGivesNoClassAndAConfoundedModelNoScore()
    {
        await using RunningConsole console =
            await RunningConsole.StartAsync(["--board", "simulated", "--board-options=--fault lead-off:O1@1s+999s"]);
        await console.UploadAsync("models", Examples.ModelBytes()).ExpectAsync();
        await using Tab tab = await Tab.OpenAsync(console.Address);

        await tab.SeeAsync("O1 Detached");
        await tab.PressAsync("Measure impedance");
        await tab.SeeAsync("kΩ");
        await tab.FollowAsync("Live");
        await tab.PressAsync("Start");
        await tab.SeeAsync("lead-off O1");

        Assert.EndsWith("Bad signal", await tab.Page.Locator(".answer").InnerTextAsync());
        await tab.CheckAsync();

        const string Confounded = """
            async () => {
              const [{ verdict }, { catalogue }] = await Promise.all([import('/screens/verdict.js'), import('/link/catalogue.js')]);
              const heldOut = { verdictKind: 'confounded', balancedAccuracy: 0.97, headline: 'No verdict.', advice: ['Take turns.'] };
              const parts = verdict({ ...catalogue().models[0], heldOut }, () => undefined);
              return parts.flat().map((part) => part?.textContent).join(' ');
            }
            """;
        Assert.Matches("^[^%]*No verdict[^%]*Take turns[^%]*$", await tab.Page.EvaluateAsync<string>(Confounded));
    }

    [Fact]
    public async Task ALooseBiasClipABusyComputerAndAnAbortedTrialAreEachToldForWhatTheyAre()
    {
        await using RunningConsole console =
            await RunningConsole.StartAsync(["--board", "simulated", "--board-options=--fault bias-off@0s+999s"]);
        await console.SaveProtocolAsync("quick", Examples.Protocol("tasks", runs: 1, trials: 2, seconds: 99, rest: 0.1, Examples.EyeCues));
        await using Tab tab = await Tab.OpenAsync(console.Address);

        await tab.SeeAsync("The bias clip is loose.");
        Assert.Equal(0, await tab.Page.GetByText("Detached").CountAsync());
        await tab.CheckAsync();

        const string Explain = """
            async (fault) => {
              const [{ announce }, { explainRefusal }] = await Promise.all([import('/link/feed.js'), import('/ui/faults.js')]);
              announce('fault', { fault });
              return explainRefusal('gap');
            }
            """;
        Assert.Matches("^(?!.*battery).*too busy", await tab.Page.EvaluateAsync<string>(Explain, "late-read"));
        Assert.Contains("battery", await tab.Page.EvaluateAsync<string>(Explain, "brown-out"));

        await tab.FollowAsync("Calibrate");
        await tab.Page.GetByLabel("Quick tasks").CheckAsync();
        await tab.TypeAsync("Participant code", "P01");
        await tab.PressAsync("Begin");
        await tab.Page.EvaluateAsync(Examples.ToneSpy);
        await tab.PressAsync("Start");
        await tab.Page.WaitForFunctionAsync("() => tones.length > 0");
        await tab.PressAsync("Stop");
        await tab.SeeAsync("The bias clip was loose for");
        Assert.Equal("880,440", await tab.Page.EvaluateAsync<string>("tones.join()"));
    }

    [Fact]
    public async Task TwoHundredParticipantsAreSearchedOnAPhoneAndAFreeRecordingIsLookedThrough()
    {
        using var small = new SmallLibrary();
        small.Library.Edit(() => Enumerable.Range(1, 200).Select(n => small.AddRun($"P{n}", n % 2 == 0 ? "control" : "patient")).ToList());
        small.Library.Dispose();
        await using RunningConsole console =
            await RunningConsole.StartAsync(["--board", "simulated", "--hosts", Tab.RemoteName], data: small.Root);
        console.Http.DefaultRequestHeaders.Authorization = new("Bearer", console.Address.Fragment.Split('=')[1]);
        await using Tab tab = await Tab.OpenAsync(new UriBuilder(console.Address) { Host = Tab.RemoteName }.Uri, Tab.Phone);

        await tab.SeeAsync("Not encrypted.");
        await tab.FollowAsync("Study");
        await tab.SeeAsync("1–10 of 200");
        await tab.Page.GetByRole(AriaRole.Searchbox).FillAsync("p137");
        await tab.FollowAsync("Open P137");
        await tab.PressAsync("Erase this person");
        await tab.PressAsync("Erase");
        await tab.SeeAsync("199 participants");

        await tab.FollowAsync("Calibrate");
        await tab.FollowAsync("Record freely");
        await tab.TypeAsync("Participant code", "W1");
        await tab.PressAsync("Start recording");
        await tab.Page.Locator("#status", new() { HasText = "Recording" }).WaitForAsync();
        foreach (string marker in (string[])["sit", "stand"])
        {
            await tab.TypeAsync("Marker", marker);
            await tab.PressAsync("Mark");
            await tab.SeeAsync($"Marked {marker} at");
        }

        await tab.CheckAsync();
        await tab.PressAsync("Stop recording");
        await tab.FollowAsync("View Free recording · W1");
        await tab.SeeAsync("stand");
        await tab.CheckAsync();
        JsonElement run = (await console.ListAsync("recordings"))[0];
        Assert.Equal("complete", run.Text("completion"));
        Assert.Equal(["sit", "stand"], run.Texts("classes"));
    }
}
