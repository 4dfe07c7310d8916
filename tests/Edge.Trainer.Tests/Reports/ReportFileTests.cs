using Edge.Core;
using Edge.Trainer.Reports;

namespace Edge.Trainer.Tests.Reports;

public sealed class ReportFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void AnOlderPageIsReplacedAndNothingElseIsLeft()
    {
        string path = _folder.Write("report.html", "\n<!DOCTYPE html><p>old");

        new ReportFile(path).Write("<!doctype html>new", quietly: true);

        Assert.Equal("<!doctype html>new", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    [Fact]
    public void AFileThatIsNoPageIsKeptEvenIfItAppearsDuringTheJob()
    {
        var report = new ReportFile(_folder.PathOf("report.html"));
        string path = _folder.Write("report.html", "0       a recording");

        Assert.Throws<InputException>(() => report.Write("<!doctype html>", quietly: true));
        Assert.Throws<InputException>(() => new ReportFile(path));
        Assert.Equal("0       a recording", File.ReadAllText(path));
    }

    [Fact]
    public void TheModelsOwnPathIsRefused() =>
        Assert.Throws<InputException>(() => new ReportFile(_folder.PathOf("a.html"), _folder.PathOf("./a.html")));

    [Theory]
    [InlineData("missing/report.html", "its folder does not exist")]
    [InlineData("report.bdf", "End it in .html")]
    public void ABadPathFailsBeforeAnyDataIsRead(string name, string cause)
    {
        string[][] commands =
            [["evaluate", "x"], ["train", "x", "-o", _folder.PathOf("m.edge")], ["compare", "x", "--recipes", "lda"], ["screen", "x", "y"]];
        Assert.All(commands, command =>
        {
            Outcome outcome = Programs.Trainer([.. command, "--report", _folder.PathOf(name)]);
            Assert.Equal(2, outcome.ExitCode);
            Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void EachCommandWritesItsPageAndKeepsItsJsonClean()
    {
        string manifest = "file,subject,session,run,label\n", model = _folder.PathOf("m.edge");
        for (int person = 0; person < 4; person++)
        {
            var noise = new Random(person);
            _folder.Write($"{person}.csv", "time,C3,C4\n" + string.Concat(
                Enumerable.Range(0, 2000).Select(i => $"{i / 125.0},{noise.Next(20 + (20 * (person % 2)))},{noise.Next(20)}\n")));
            manifest += $"{person}.csv,p{person},1,1,group{person % 2}\n";
        }

        string data = _folder.Write("recordings.csv", manifest);
        string[][] commands =
        [
            ["evaluate", data, "--recipe", "lda"], ["train", data, "--recipe", "lda", "-o", model],
            ["compare", data, "--recipes", "lda,qda"],
            ["screen", model, _folder.PathOf("1.csv")],
        ];
        Assert.All(commands, command =>
        {
            string page = _folder.PathOf($"{command[0]}.html");
            Assert.NotEmpty(Programs.Trainer([.. command, "--json", "--report", page]).Succeeded().Json.EnumerateObject());
            new Sheet(File.ReadAllText(page)).Says("group1");
        });
    }
}
