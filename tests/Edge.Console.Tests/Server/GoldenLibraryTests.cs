using System.IO.Compression;
using System.Text.Json;

namespace Edge.Console.Tests.Server;

/// <summary>
/// Golden/library-1.0.zip is a synthetic library that the released console made, with what its /api/library answered. It is never remade.
/// </summary>
public sealed class GoldenLibraryTests
{
    [Fact]
    public async Task ALibraryOfVersionOneOpensWholeAndItsRoutesAnswerAsTheyDid()
    {
        using var folder = new TempFolder();
        await ZipFile.ExtractToDirectoryAsync(Repository.PathOf("tests/Edge.Console.Tests/Golden/library-1.0.zip"), folder.Root);
        string data = folder.PathOf("library");
        var files = Directory.GetFiles(data, "*", SearchOption.AllDirectories)
            .Where(path => !path.EndsWith(".json", StringComparison.Ordinal) || path.Contains("/protocols/"))
            .ToDictionary(path => path, File.ReadAllBytes);
        JsonElement then = JsonElement.Parse(File.ReadAllText(folder.PathOf("library.json")).Replace(OldFolder, ""));

        await using RunningConsole console = await RunningConsole.StartAsync(data: data);
        JsonElement now = await console.GetAsync("library");

        Assert.All(files, file => Assert.Equal(file.Value, File.ReadAllBytes(file.Key)));
        Assert.All(
            ["recordings", "datasets", "models", "pictures"], list => AssertHolds(then.GetProperty(list), now.GetProperty(list), list));
        JsonElement[] protocols = await console.ListAsync("protocols");
        Assert.All(
            then.GetProperty("protocols").EnumerateArray(),
            old => AssertHolds(old, protocols.Single(listing => listing.Text("id") == old.Text("id")), "protocols"));
        await CheckDownloadsAsync(console, data);
        await CheckResultAsync(console);

        // One of the two models that are left was an uploaded copy of the other.
        await console.Http.DeleteAsync("api/participants/żuk-1").ExpectAsync();
        Assert.Empty(Directory.GetFiles($"{data}/models"));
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
