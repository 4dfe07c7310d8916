using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json;
using Microsoft.Playwright;

namespace Edge.Console.Tests.Browser;

public sealed class StudyJourney
{
    private const string Volunteer = "रोगी-01";

    /// <summary>A participant who answers each number rightly after 200 ms: yes by key, and no by touch.</summary>
    private const string Answering = """
        new MutationObserver((changes) => {
          const number = changes.flatMap((change) => [...change.addedNodes]).find((node) => node.className === 'stimulus');
          if (number) setTimeout(() => number.textContent.includes('1')
            ? dispatchEvent(new KeyboardEvent('keydown', { key: 'j' }))
            : document.querySelector('.answers button')?.dispatchEvent(new PointerEvent('pointerdown')), 200);
        }).observe(document, { childList: true, subtree: true })
        """;

    [Fact]
    public async Task OnAPhoneACohortIsEnrolledMendedTrainedScreenedAndCarriedToAnotherConsole()
    {
        using var folder = new TempFolder();
        await using RunningConsole field =
            await RunningConsole.StartAsync(["--board", "simulated", "--board-options=--fault lead-off:C3@0s+999s"]);
        await using Tab tab = await Tab.OpenAsync(new Uri(field.Address, "#calibrate/zero-back"), Tab.Phone, Answering);
        await field.SaveProtocolAsync("zero-back", NBack(trials: 6));
        await EnrolWithABadRunAsync(tab);
        await field.SignalAsync("TERM");

        // The electrode is mended.
        await using RunningConsole mended = await RunningConsole.StartAsync(data: field.Data);
        await tab.Page.GotoAsync(new Uri(mended.Address, "#calibrate/zero-back").ToString());
        await RedoAsync(tab);
        await MendAndTrainAsync(tab, mended);
        await ScreenAsync(tab, mended);

        await tab.FollowAsync("Study");
        string archive = await tab.DownloadAsync("Export as BIDS", folder.PathOf("study.zip"));
        string csv = await tab.DownloadAsync("Download CSV", folder.PathOf("field.csv"));
        string table = await tab.Page.Locator("table.results").InnerTextAsync();
        await tab.CheckAsync();
        Task otherTools = Task.Run(() => CheckOtherToolsRead(archive, folder.PathOf("bids")));

        await using RunningConsole office = await RunningConsole.StartAsync();
        await tab.Page.GotoAsync(new Uri(office.Address, "#study").ToString());
        await tab.Page.Locator("input[type=file]").SetInputFilesAsync(archive);
        await tab.SeeAsync("Added 15 recordings and 1 model.");
        await tab.SeeAsync("14 participants");
        Assert.Equal(table, await tab.Page.Locator("table.results").InnerTextAsync());
        Assert.Equal(File.ReadAllText(csv), File.ReadAllText(await tab.DownloadAsync("Download CSV", folder.PathOf("office.csv"))));
        await otherTools;
    }

    private static string NBack(int trials, string more = "") =>
        Examples.Protocol("n-back", runs: 1, trials, seconds: 0.3, rest: 0.4, more);

    private static async Task EnrolWithABadRunAsync(Tab tab)
    {
        await tab.SeeAsync("Quick n-back");
        await tab.TypeAsync("Participant code", Volunteer);
        await tab.TypeAsync("Group", "contrl");
        await tab.PressAsync("Begin");
        await tab.SeeAsync("C3 is detached. Mend it first.");
        await tab.PressAsync("Start");
        await tab.Page.Locator(".alarm", new() { HasText = "C3 is detached" }).WaitForAsync();
        await tab.SeeAsync("Run 1 is left out of training");
        await tab.SeeAsync("C3 was detached for");
        await tab.CheckAsync();
        await tab.PressAsync("Redo the run");
        await tab.SeeAsync("Mend it, then redo the run");
    }

    private static async Task RedoAsync(Tab tab)
    {
        await tab.TypeAsync("Participant code", Volunteer);
        await tab.TypeAsync("Group", "contrl");
        await tab.PressAsync("Begin");
        await tab.PressAsync("Same person");
        await tab.PressAsync("Practise");
        await tab.SeeAsync("of 6 answers were right");
        await tab.PressAsync("Start");
        await tab.PressAsync("Next participant");
        await Assertions.Expect(tab.Page.GetByLabel("Participant code")).ToHaveValueAsync("रोगी-02");
    }

    private static async Task MendAndTrainAsync(Tab tab, RunningConsole console)
    {
        await tab.FollowAsync("Screen");
        await tab.Page.GetByLabel("Their task").SelectOptionAsync("zero-back");
        await tab.PressAsync("Record a synthetic cohort");
        await Wait.UntilAsync(() => console.ListAsync("recordings"), recordings => recordings.Length == 14);
        await tab.FollowAsync("Train");
        await tab.SeeAsync("If 'contrl' is mistyped");
        await tab.FollowAsync("the roster");
        await tab.Page.GetByRole(AriaRole.Searchbox).FillAsync("contrl");
        await tab.FollowAsync($"Open {Volunteer}");
        await tab.TypeAsync("Group", "control");
        await tab.TypeAsync("Note", "=Wears glasses");
        await tab.CheckAsync();
        await tab.PressAsync("Save");
        await tab.SeeAsync("control: 7");

        await tab.FollowAsync("Train");
        await tab.SeeAsync("1 left out");
        await tab.Page.GetByLabel("The group to screen for").SelectOptionAsync("patient");
        await tab.PressAsync("Train");
        await tab.Page.Locator(".verdict, .notice.bad").WaitForAsync();
        JsonElement model = (await console.ListAsync("models")).Single();
        Assert.Equal(("subject", 13), (model.GetProperty("heldOut").Text("split"), model.Texts("recordings").Length));
    }

    private static async Task ScreenAsync(Tab tab, RunningConsole console)
    {
        // More trials are the same task, and two back is not.
        await console.SaveProtocolAsync("zero-back", NBack(trials: 26));
        await tab.FollowAsync("Next: Screen");
        await tab.TypeAsync("Participant code", "V-17");
        await tab.Page.GetByLabel("wearer’s group").SelectOptionAsync("patient");
        await tab.PressAsync("Begin");
        await tab.PressAsync("Start");
        await tab.Page.Locator(".result .verdict, .notice.bad").WaitForAsync();
        await tab.CheckAsync();

        JsonElement session = (await console.ListAsync("recordings"))[0];
        JsonElement result = session.GetProperty("screening"), answers = session.GetProperty("performance");
        Assert.Empty(session.GetProperty("sheet").Texts("reasons"));
        Assert.Equal(13, result.Number("trialsUsed") + result.Number("trialsRejected"));
        Assert.Equal((13, 13), (answers.Number("targets"), answers.Number("nonTargets")));
        Assert.InRange(answers.Number("reactionMs"), 100, 700);

        using HttpResponseMessage report = await console.Http.GetAsync($"api/recordings/{session.Text("id")}/report");
        Assert.StartsWith("sandbox;", report.EnsureSuccessStatusCode().Headers.GetValues("Content-Security-Policy").Single());
        Assert.Contains("Participant V-17", await report.Content.ReadAsStringAsync());

        await tab.Page.EmulateMediaAsync(new() { Media = Media.Print });
        string printed = await tab.Page.Locator("body").InnerTextAsync();
        Assert.All(["V-17", "synthetic", result.Text("summary")!], text => Assert.Contains(text, printed));
        Assert.All(
            ["Sensitivity", "Specificity", "Hit rate", "False alarms"],
            name => Assert.Matches($@"{name}\s+\d+\s%\s+\(\d+–\d+\s%\)", printed));
        Assert.DoesNotContain("Calibrate", printed);
        await tab.Page.EmulateMediaAsync(new() { Media = Media.Screen });
        await ScreenAChangedTaskAsync(console, session.Text("model"));
    }

    /// <summary>The page offers only the cohort's own task, so this takes a script.</summary>
    private static async Task ScreenAChangedTaskAsync(RunningConsole console, string? model)
    {
        await console.SaveProtocolAsync("zero-back", NBack(trials: 26, "\"back\": 2"));
        using FeedClient client = await FeedClient.JoinAsync(console);
        var request = new { client = client.Id, protocol = "zero-back", participant = "V-18", model };
        string? id = (await console.PostAsync("device/record", request).JsonAsync()).Text("id");
        await client.StreamingAsync("record");
        await client.SendAsync(new { type = "marker", label = "target" });
        await client.ReachAsync(1);
        await client.FinishAsync();
        await client.StreamingAsync("monitor");

        JsonElement result = (await console.PostAsync($"recordings/{id}/screening").JsonAsync()).GetProperty("screening");
        Assert.Matches("^Inconclusive.*back is 2, not 0.*gave no answers", result.Text("summary"));
        await console.Http.DeleteAsync("api/participants/V-18").ExpectAsync();
    }

    private static void CheckOtherToolsRead(string archive, string folder)
    {
        ZipFile.ExtractToDirectory(archive, folder);
        string root = Directory.GetDirectories(folder).Single();
        string described = Programs.Trainer("inspect", root, "--label-column", "group", "--json").Succeeded().Output;
        Assert.All(["control", "patient"], group => Assert.Contains($"\"{group}\"", described));

        string script = Repository.PathOf("tests/reference/mne_study.py");
        JsonElement read = Programs.Run(new ProcessStartInfo("/usr/bin/python3", [script, root])).Succeeded().Json;
        Assert.Equal(14, read.Number("recordings"));
        Assert.InRange(read.Number("answers"), 20, 32);
        Assert.Contains(Volunteer, read.Texts("codes"));
    }
}
