using System.IO.Compression;
using System.Text.Json;

namespace Edge.Console.Tests.Server;

/// <summary>
/// Each Golden/library-*.zip is a synthetic library that the console of that release made, with what its /api/library answered.
/// export-1.1.zip is a study of the second. They are never remade.
/// </summary>
public sealed class GoldenLibraryTests
{
    [Fact]
    public async Task ALibraryOfVersionOneOpensWholeAndItsRoutesAnswerAsTheyDid()
    {
        using var folder = new TempFolder();
        await using RunningConsole console = await OpenWholeAsync("1.0", folder);
        await CheckResultAsync(console);

        // One of the two models that are left was an uploaded copy of the other.
        await console.Http.DeleteAsync("api/participants/żuk-1").ExpectAsync();
        Assert.Empty(Directory.GetFiles($"{console.Data}/models"));
    }

    [Fact]
    public async Task ALibraryOfVersionOnePointOneOpensWholeAndItsOutdatedResultIsMarked()
    {
        using var folder = new TempFolder();
        await using RunningConsole console = await OpenWholeAsync("1.1", folder);
        string[] then = File.ReadAllLines(folder.PathOf("results.csv"));
        string[] now = (await console.Http.GetAsync("api/results").ExpectAsync()).Split('\n');

        // Its one screened person was afterwards merged with one of the cohort.
        Assert.StartsWith($"{then[0]},", now[0]);
        Assert.Equal(then[1].Split(',').Take(25), now[1].Split(',').Take(25));
        Assert.Matches("This result is outdated.*learnt from.*,Came twice,", now[1]);
    }

    [Fact]
    public async Task AnExportOfVersionOnePointOneArrivesWholeAndAddsNothingToItsOwnLibrary()
    {
        using var folder = new TempFolder();
        await ZipFile.ExtractToDirectoryAsync(Golden("library-1.1.zip"), folder.Root);
        byte[] archive = File.ReadAllBytes(Golden("export-1.1.zip"));
        JsonElement then = JsonElement.Parse(File.ReadAllText(folder.PathOf("library.json")));
        await using RunningConsole fresh = await RunningConsole.StartAsync();

        string? study = (await fresh.UploadAsync("studies", archive).JsonAsync()).Text("study");

        JsonElement now = await fresh.GetAsync("library");
        foreach (var (kind, extension) in new[] { ("recordings", "bdf"), ("models", "edge") })
        {
            JsonElement[] old = [.. then.GetProperty(kind).EnumerateArray().Where(entry => entry.Text("study") == study)];
            AssertHolds(JsonSerializer.SerializeToElement(old), now.GetProperty(kind), kind);
            Assert.All(old.Select(entry => $"{kind}/{entry.Text("id")}.{extension}"), file =>
                Assert.Equal(File.ReadAllBytes(folder.PathOf($"library/{file}")), File.ReadAllBytes($"{fresh.Data}/{file}")));
        }

        AssertHolds(then.GetProperty("notes"), now.GetProperty("notes"), "notes");
        await using RunningConsole own = await RunningConsole.StartAsync(data: folder.PathOf("library"));
        JsonElement again = await own.UploadAsync("studies", archive).JsonAsync();
        Assert.Equal((0, 0, 11), (again.Number("recordings"), again.Number("models"), again.Number("known")));
    }

    private static string Golden(string name) => Repository.PathOf($"tests/Edge.Console.Tests/Golden/{name}");

    private static async Task<RunningConsole> OpenWholeAsync(string version, TempFolder folder)
    {
        await ZipFile.ExtractToDirectoryAsync(Golden($"library-{version}.zip"), folder.Root);
        string data = folder.PathOf("library");
        var files = Directory.GetFiles(data, "*", SearchOption.AllDirectories)
            .Where(path => !path.EndsWith(".json", StringComparison.Ordinal) || path.Contains("/protocols/"))
            .ToDictionary(path => path, File.ReadAllBytes);
        JsonElement then = JsonElement.Parse(File.ReadAllText(folder.PathOf("library.json")).Replace(OldFolder, ""));

        RunningConsole console = await RunningConsole.StartAsync(data: data);
        try
        {
            JsonElement now = await console.GetAsync("library");
            Assert.All(files, file => Assert.Equal(file.Value, File.ReadAllBytes(file.Key)));
            Assert.All(
                then.EnumerateObject().Where(list => list.Name is not ("protocols" or "freeBytes")),
                list => AssertHolds(list.Value, now.GetProperty(list.Name), list.Name));
            JsonElement[] protocols = await console.ListAsync("protocols");
            Assert.All(
                then.GetProperty("protocols").EnumerateArray(),
                old => AssertHolds(old, protocols.Single(listing => listing.Text("id") == old.Text("id")), "protocols"));
            await CheckDownloadsAsync(console, data);
            return console;
        }
        catch
        {
            await console.DisposeAsync();
            throw;
        }
    }

    /// <summary>Version 1.0 let this into its notes and reports.</summary>
    private const string OldFolder = "/tmp/edge-1.0/library/datasets/../recordings/";

    /// <summary>Every field that there was is still there, with its value. There may be more.</summary>
    private static void AssertHolds(JsonElement then, JsonElement now, string path)
    {
        if (then.ValueKind == JsonValueKind.Object)
        {
            Assert.All(then.EnumerateObject(), field => AssertHolds(field.Value, now.GetProperty(field.Name), $"{path}.{field.Name}"));
        }
        else if (then.ValueKind == JsonValueKind.Array)
        {
            Assert.Equal(then.GetArrayLength(), now.GetArrayLength());
            Assert.All(then.EnumerateArray().Zip(now.EnumerateArray()), pair => AssertHolds(pair.First, pair.Second, path));
        }
        else
        {
            Assert.True(JsonElement.DeepEquals(then, now), $"{path} was {then}, and is {now}.");
        }
    }

    private static async Task CheckDownloadsAsync(RunningConsole console, string data)
    {
        foreach (var (kind, extension) in new[] { ("recordings", "bdf"), ("models", "edge") })
        {
            foreach (string? id in (await console.ListAsync(kind)).Select(entry => entry.Text("id")))
            {
                Assert.Equal(
                    File.ReadAllBytes($"{data}/{kind}/{id}.{extension}"), await console.Http.GetByteArrayAsync($"api/{kind}/{id}"));
                if (File.Exists($"{data}/{kind}/{id}.html"))
                {
                    Assert.DoesNotContain("/tmp/", await console.Http.GetAsync($"api/{kind}/{id}/report").ExpectAsync());
                }
            }
        }

        foreach (string kind in (string[])["datasets", "studies"])
        {
            foreach (string? id in (await console.ListAsync(kind)).Select(entry => entry.Text("id")))
            {
                using var zip = new ZipArchive(new MemoryStream(await console.Http.GetByteArrayAsync($"api/{kind}/{id}")));
                Assert.Contains(zip.Entries, entry => entry.Name.EndsWith(".bdf", StringComparison.Ordinal));
                Assert.All(zip.Entries, entry => Assert.DoesNotContain("/tmp/", new StreamReader(entry.Open()).ReadToEnd()));
            }
        }
    }

    private static async Task CheckResultAsync(RunningConsole console)
    {
        JsonElement session = (await console.ListAsync("recordings")).Single(run => run.Text("model") is not null);
        await console.Http.DeleteAsync($"api/models/{session.Text("model")}").ExpectAsync();

        JsonElement result = await console.PostAsync($"recordings/{session.Text("id")}/screening").JsonAsync();

        Assert.Equal(0.0926, result.GetProperty("screening").Number("score"));
        Assert.Contains(result.GetProperty("sheet").Texts("warnings"), warning => warning.Contains("that the model learnt from"));
        Assert.Equal(0.6097, result.GetProperty("sheet").GetProperty("sensitivity").Number("low"));
    }
}
