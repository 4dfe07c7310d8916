using System.Buffers.Binary;
using System.Globalization;
using System.Text.Json;
using Microsoft.Playwright;

namespace Edge.Console.Tests.Browser;

public sealed class ImportJourney
{
    private const string LeftOut = "MDD05";

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task ARestingCohortIsImportedInOneGoAndTrainedAndSomeoneLeftOutIsScreened()
    {
        await using RunningConsole console = await RunningConsole.StartAsync();
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Address, "#study"));
        await tab.FollowAsync("Import recordings");
        await tab.Page.Locator("input[webkitdirectory]").SetInputFilesAsync(Repository.PublicData("depression"));
        await tab.SeeAsync("54 files · 54 people · control: 25 · depression: 29");
        await tab.SeeAsync("since recordings.csv does not list them");
        await tab.CheckAsync();
        await tab.PressAsync("Import");
        await tab.SeeAsync("Imported 54 recordings.");
        await tab.CheckAsync();

        await tab.FollowAsync("See the roster");
        await tab.Page.GetByRole(AriaRole.Searchbox).FillAsync(LeftOut);
        await tab.FollowAsync($"Open {LeftOut}");
        await tab.PressAsync("Exclude");
        await tab.SeeAsync("Left out of training by the operator.");

        await tab.FollowAsync("Train");
        await tab.Page.GetByLabel("The group to screen for").SelectOptionAsync("depression");
        await tab.PressAsync("Train");
        await tab.Page.Locator(".verdict, .notice.bad").WaitForAsync(new() { Timeout = 5 * (float)Wait.Patience.TotalMilliseconds });
        await tab.CheckAsync();
        JsonElement model = (await console.ListAsync("models")).Single();
        Assert.Equal((53, "depression"), (model.Texts("recordings").Length, model.Text("positive")));
        Assert.True(model.GetProperty("heldOut").Flag("betterThanChance"));

        await tab.FollowAsync("Next: Screen");
        await tab.PressAsync("Screen it");
        await tab.SeeAsync("Resembles the depression group");
        await tab.SeeAsync("also differ in something else (filtering)");
        await tab.CheckAsync();
        Assert.Equal(("mdd05.edf", "53\u00a0held-out people"), (await tab.FigureAsync("File"), await tab.FigureAsync("Measured on")));
        Assert.Matches(@"^\d\d\ss used", await tab.FigureAsync("Signal"));
        Assert.DoesNotContain("learnt from", await tab.Page.Locator(".result").InnerTextAsync());
    }

    [Fact]
    public async Task TheFormAsksForWhatFilesLackAndKeepsTwoTasksApart()
    {
        using var folder = new TempFolder();
        await using RunningConsole console = await RunningConsole.StartAsync();
        await using Tab tab = await Tab.OpenAsync(new Uri(console.Address, "#import"), Tab.Phone);
        ILocator files = tab.Page.Locator("input[multiple]");
        await files.SetInputFilesAsync(
        [
            folder.Write("s1_hands.csv", Table(1, timed: true, marked: true)),
            folder.Write("s1_feet.csv", Table(2, timed: true, marked: true)),
            folder.Write("s2.csv", Table(3, timed: false, marked: false)),
            folder.Write("what-happened.tsv", "onset\tduration\tlabel\n1\t0\tleft\n2\t0\tright\n"),
            folder.Write("s3.vhdr", VisionHeader),
            WriteFrames(folder.PathOf("s4.bin")),
        ]);
        await tab.SeeAsync("s3.eeg");
        await tab.TypeAsync("Sample rate, in Hz, for 2 files", "250");
        await tab.TypeAsync("Study", "Pilot");
        await tab.Page.Locator("li", new() { HasText = "s2.csv" }).GetByLabel("Events").SelectOptionAsync("what-happened.tsv");
        File.WriteAllBytes(folder.PathOf("s3.eeg"), [.. Enumerable.Range(0, 4000).Select(n => (byte)(n % 2 == 0 ? n * 37 : 0))]);
        await files.SetInputFilesAsync(folder.PathOf("s3.eeg"));
        await tab.SeeAsync("5 files · 4 people");
        await tab.CheckAsync();

        await tab.PressAsync("Import");
        await tab.SeeAsync("Imported 4 recordings.");
        await tab.SeeAsync("s3.vhdr: Left out of training: it has no markers.");
        await tab.CheckAsync();
        await tab.SeeAsync("s4.bin: holds raw ADS1299 frames");
        await tab.Page.GetByLabel("ADS1299 gain, for s4.bin").SelectOptionAsync("24");
        await tab.PressAsync("Import");
        await tab.SeeAsync("Imported 5 recordings.");

        Assert.Equal(
            ["Pilot · S2", "Pilot: feet · S1", "Pilot: hands · S1"],
            (await console.ListAsync("datasets")).Select(dataset => dataset.Text("title")).Order(StringComparer.Ordinal));
        await tab.FollowAsync("Back");
        await tab.SeeAsync("s1_feet.csv");
        await Wait.UntilAsync(() => Task.FromResult(Directory.GetFileSystemEntries($"{console.Data}/work")), left => left.Length == 0);
    }

    private static string VisionHeader => """
        Brain Vision Data Exchange Header File Version 1.0
        [Common Infos]
        DataFile=s3.eeg
        DataFormat=BINARY
        DataOrientation=MULTIPLEXED
        NumberOfChannels=2
        SamplingInterval=4000
        [Binary Infos]
        BinaryFormat=INT_16
        [Channel Infos]
        Ch1=C3,,0.1,uV
        Ch2=C4,,0.1,uV
        """;

    private static string Table(int seed, bool timed, bool marked)
    {
        var random = new Random(seed);
        string Line(string time, string samples, string marker) => $"{(timed ? $"{time}," : "")}{samples}{(marked ? $",{marker}" : "")}\n";
        var lines = Enumerable.Range(0, 1000).Select(n => Line(
            (n / 250.0).ToString(CultureInfo.InvariantCulture),
            $"{random.Next(-50, 50)},{random.Next(-50, 50)}",
            n % 250 == 100 ? $"S{n / 500}" : ""));
        return Line("time", "C3,C4", "marker") + string.Concat(lines);
    }

    /// <summary>Raw frames of an ADS1299, which state neither their rate nor their gain.</summary>
    private static string WriteFrames(string path)
    {
        var random = new Random(4);
        byte[] frames = new byte[27 * 500];
        for (int at = 0; at < frames.Length; at += 3)
        {
            frames[at] = at % 27 == 0 ? (byte)0xC0 : (byte)0;
            BinaryPrimitives.WriteUInt16BigEndian(frames.AsSpan(at + 1), (ushort)(at % 27 == 0 ? 0 : random.Next(4000)));
        }

        File.WriteAllBytes(path, frames);
        return path;
    }
}
