using System.Text.Json;

namespace Edge.Trainer.Tests.Recordings;

/// <summary>Runs the published trainer.</summary>
public sealed class RecordingCommandTests : IDisposable
{
    private static readonly string[] Flags = ["--rate", "200", "--channel-names", "C3,ECG"];

    private readonly TempFolder _folder = new();
    private readonly string _bare;

    public RecordingCommandTests() =>
        _bare = _folder.Write(
            "s1/rest-1.txt",
            string.Concat(Enumerable.Range(0, 600).Select(row => row == 300 ? "NaN NaN\n" : $"{row * 7 % 31} {row * 5 % 23}\n")));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void AMissingRateIsBadInputThatNamesItsFlag()
    {
        Outcome outcome = Programs.Trainer("inspect", _bare, "--json");

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains("--rate", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("out.bdf")]
    [InlineData("out.csv")]
    public void AConvertedFileNeedsNoFlagsAndIsNeverOverwritten(string name)
    {
        string events = _folder.Write("log.csv", "onset,label\n1,go\n"), target = _folder.PathOf(name);
        Programs.Trainer(["convert", _bare, target, "--events-file", events, .. Flags]).Succeeded();

        JsonElement json = Programs.Trainer("inspect", target, "--json", "--plot", _folder.PathOf("plot.html")).Succeeded().Json;

        Assert.Equal(
            ["200", "[\"C3\",\"ECG\"]", "[\"C3\"]", "599", "2", "1"],
            "rate channels eegChannels samples segments events".Split(' ').Select(field => json.GetProperty(field).GetRawText()));
        Assert.Contains("Spectra", File.ReadAllText(_folder.PathOf("plot.html")), StringComparison.Ordinal);
        Assert.Equal(2, Programs.Trainer(["convert", _bare, target, .. Flags]).ExitCode);
    }

    [Fact]
    public void ADraftedManifestRemembersItsFlags()
    {
        File.Copy(_bare, _folder.PathOf("s1/count-1.txt"));
        Programs.Trainer(["manifest", _folder.Root, .. Flags]).Succeeded();

        JsonElement json = Programs.Trainer("inspect", _folder.Root, "--json").Succeeded().Json;

        Assert.Equal(
            ["[200]", "[\"C3\"]", "{\"count\":1,\"rest\":1}"],
            "rates channels labels".Split(' ').Select(field => json.GetProperty(field).GetRawText()));
        Assert.Equal(2, Programs.Trainer("manifest", _folder.Root).ExitCode);
    }
}
