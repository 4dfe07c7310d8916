using System.Text.Json;
using Edge.Console.Studies;
using Microsoft.Playwright;

namespace Edge.Console.Tests.Browser;

/// <summary>Two tabs, or two consoles, that change the same person.</summary>
public sealed class RecordsTests
{
    [Fact]
    public async Task AStaleTabLosesNoNoteAndAnImportAsksAboutCorrectionsAndErasures()
    {
        using var folder = new TempFolder();
        using var other = new SmallLibrary();
        other.AddRun("PO1", "control");
        other.AddRun("P02", "patient");
        await using RunningConsole console = await RunningConsole.StartAsync();
        await console.UploadAsync("studies", other.Export()).ExpectAsync();
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Address, "#study"));
        await tab.FollowAsync("Open PO1");
        await tab.TypeAsync("Participant code", "P01");

        // The other tab.
        await console.PatchAsync("participants/PO1", new { note = "Left-handed", age = 31 }).ExpectAsync();
        await tab.PressAsync("Save");
        await tab.SeeAsync("Nothing was saved: PO1 was changed elsewhere. The note is now “Left-handed”.");
        await tab.CheckAsync();
        await tab.PressAsync("Save");
        await tab.SeeAsync("control · 31");
        JsonElement note = (await console.ListAsync("notes")).Single();
        Assert.Equal(("P01", "Left-handed"), (note.Text("participant"), note.Text("text")));

        other.Roster.Correct("PO1", new Correction(Group: "patient"));
        other.Roster.Erase("P02");
        File.WriteAllBytes(folder.PathOf("other.zip"), other.Export());
        await tab.Page.Locator("input[type=file]").SetInputFilesAsync(folder.PathOf("other.zip"));
        await tab.SeeAsync("The other console has erased P02.");
        await tab.PressAsync("All as they are here");
        await tab.Page.GetByRole(AriaRole.Radio, new() { Name = "In the archive: patient" }).CheckAsync();
        await tab.CheckAsync();
        await tab.PressAsync("Erase and import");
        await tab.SeeAsync("Took 1 correction. Erased 1 person, as the other console had.");

        JsonElement run = (await console.ListAsync("recordings")).Single();
        Assert.Equal(("P01", "patient"), (run.Text("participant"), run.Text("group")));
        Assert.Equal("Left-handed", (await console.ListAsync("notes")).Single().Text("text"));
    }
}
