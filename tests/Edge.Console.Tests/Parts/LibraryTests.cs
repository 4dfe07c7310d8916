using CsCheck;
using Edge.Console.Input;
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

    private static RecordingEntry Run(string participant) =>
        new(Names.Fresh(), new DateTime(2026, 1, 2), Origin.Headset, "zero-back", "0-back", ["nontarget", "target"], participant)
        {
            HasEveryClass = true,
        };
}
