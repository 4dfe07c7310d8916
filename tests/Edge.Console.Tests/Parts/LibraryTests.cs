using CsCheck;
using Edge.Console.Input;
using Edge.Console.Jobs;
using Edge.Console.Storage;

namespace Edge.Console.Tests.Parts;

public sealed class LibraryTests
{
    [Fact]
    public void AnyTextHasASlugThatIsAnIdentifier() =>
        Property.Check(Gen.String, text => Names.IsIdentifier(Names.Slug(text)), cases: 500);

    [Fact]
    public void PeopleOriginsAndScreeningsAreNeverTrainedTogether()
    {
        RecordingEntry[] runs =
        [
            Run("A"), Run("A"), Run("B"), Run("A") with { Origin = Origin.Synthetic }, Run("A") with { Classes = ["x", "y"] },
            Run("A") with { Model = "screened" }, Run("A") with { HasEveryClass = false },
        ];

        Assert.Equal([1, 1, 1, 2], Dataset.Gather(runs).DistinctBy(dataset => dataset.Id).Select(dataset => dataset.Runs).Order());
    }

    [Fact]
    public void ACohortLabelsEachFileWithItsPersonsGroup()
    {
        RecordingEntry[] runs = [.. "AABCDEF".Select(code => Run($"{code}") with { Group = code < 'D' ? "control" : "patient" })];

        Dataset cohort = Assert.Single(Dataset.Gather(runs));
        Assert.Null(cohort.Lack);
        Assert.Equal(["target"], cohort.Events);
        Assert.Contains(",A,2026-01-02,2,control\n", cohort.Manifest(""));
        Assert.NotNull(Assert.Single(Dataset.Gather(runs[..^1])).Lack);
    }

    [Fact]
    public void AChangedTaskAndAnExcludedRunAreNotTrainedWithTheRest()
    {
        RecordingEntry first = Run("A"), bad = Run("A") with { Excluded = true };
        RecordingEntry changed = Run("A") with { Study = "zero-back-other", Created = first.Created.AddDays(1) };

        List<Dataset> datasets = Dataset.Gather([changed, first, bad]);

        Assert.Equal([changed.Id, first.Id], datasets.Select(dataset => dataset.Included.Single()));
        Assert.Equal(Dataset.Gather([first]).Single().Id, datasets[1].Id);
        Assert.NotEqual(datasets[0].Id, datasets[1].Id);
        Assert.Equal(2, datasets[1].Choose([first.Id, bad.Id]).Runs);
        Assert.Throws<RefusalException>(() => datasets[1].Choose([changed.Id]));
    }

    [Fact]
    public void DaysAreHeldOutWhenThereAreSeveralAndMidnightDoesNotSplitASession()
    {
        var evening = new DateTimeOffset(2026, 1, 2, 23, 55, 0, TimeSpan.FromHours(5.5));
        RecordingEntry[] runs = [.. ((double[])[0, 0.2, 20]).Select(hours => Run("A") with { Created = evening.AddHours(hours) })];
        Dataset oneDay = Dataset.Gather(runs[..2]).Single(), twoDays = Dataset.Gather(runs).Single();

        Assert.Equal((1, 2), (oneDay.Days, twoDays.Days));
        Assert.Equal(["--events=nontarget,target"], new TrainRequest(null).Options(oneDay));
        Assert.Contains("--split=session", new TrainRequest(null).Options(twoDays));
        Assert.Equal(
            ["--events=nontarget,target", "--smooth=2.5"], new TrainRequest(null) { Split = "run", Smooth = 2.5 }.Options(twoDays));
    }

    [Theory]
    [InlineData(" p-01 ", "P-01")]
    [InlineData("участник7", "УЧАСТНИК7")]
    [InlineData("रोगी१२", "रोगी१२")]
    [InlineData("ผู้ป่วย3", "ผู้ป่วย3")]
    [InlineData("𠮷田2", "𠮷田2")]
    [InlineData("شرکت\u200cکننده۱", "شرکت\u200cکننده۱")]
    public void ACodeMayBeInAnyScript(string typed, string code) => Assert.Equal(code, Names.Participant(typed));

    [Theory]
    [InlineData("<li>/home/a b/edge/datasets/../recordings/x-1.bdf and 2 more</li>", "<li>x-1.bdf and 2 more</li>")]
    [InlineData("\"./../../recordings/x.bdf: short; see /var/lib/edge/models/m.edge\"", "\"x.bdf: short; see m.edge\"")]
    [InlineData("<p>bits / min</p><p>recordings/x.bdf</p>", "<p>bits / min</p><p>recordings/x.bdf</p>")]
    public void ServerPathsAreTakenOutOfText(string text, string expected) => Assert.Equal(expected, ServerPaths.Remove(text));

    [Fact]
    public void DamagedNotesAreReportedAndLeftAlone()
    {
        using var folder = new TempFolder();
        using var log = new StringWriter();
        string notes = folder.Write("recordings/a.json", "{\"id\":");
        folder.Write("recordings/a.bdf", "samples");

        using Library library = Library.Open(folder.Root, log);

        Assert.Empty(library.Recordings.All);
        Assert.Contains($"{notes} is damaged", log.ToString());
        Assert.Equal(2, Directory.GetFiles(folder.PathOf("recordings")).Length);
    }

    private static RecordingEntry Run(string code) =>
        new(Names.Fresh(DateTimeOffset.Now), new DateTime(2026, 1, 2), Origin.Headset, "zero-back", "0-back", ["nontarget", "target"], code)
        {
            HasEveryClass = true,
        };
}
