using System.Text.Json;

namespace Edge.Console.Tests.Browser;

[Collection(nameof(Alone))]
public sealed class TopUpJourney
{
    [Fact]
    public async Task ASmallBoardIsCalibratedToppedUpAndPractisedInOneLayout()
    {
        const string Board = """
            {
              "title": "Two", "runs": 2, "rounds": 5, "restSeconds": 0.2,
              "targets": [{ "text": "Go", "does": "command", "value": "go" }, { "does": "gap" }, { "text": "No", "does": "say" }]
            }
            """;
        await using RunningConsole console = await RunningConsole.StartAsync();
        using var file = new StringContent(Board);
        await console.Http.PutAsync("api/boards/two", file).ExpectAsync();
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Address, "#boards"), script: BoardTab.Screen());

        await BeginAsync("Calibrate Two", "Start run 1 of 2");
        string calibrated = await PlacesAsync();
        await tab.PressAsync("Start run 2 of 2");
        await BeginAsync("Top up Two", "Start");
        JsonElement[] models = await Wait.UntilAsync(() => console.ListAsync("models"), list => list.Length == 2);
        Assert.Equal([3, 2], models.Select(model => model.Texts("recordings").Length));

        await BeginAsync("Practise Two");
        Assert.Equal(calibrated, await PlacesAsync());
        await tab.SeeAsync("Right 2 · Wrong 0");
        Assert.Equal(models[0].Text("id"), (await console.DeviceAsync()).Text("model"));

        async Task BeginAsync(string action, params string[] more)
        {
            foreach (string button in (string[])[action, "I accept, go on", .. more])
            {
                await tab.PressAsync(button);
            }
        }

        async Task<string> PlacesAsync()
        {
            await tab.Page.Locator(".target.lit").First.WaitForAsync();
            return await tab.Page.EvaluateAsync<string>(
                "JSON.stringify([...document.querySelectorAll('.stage .target')].map((target) => target.getBoundingClientRect()))");
        }
    }
}
