using Edge.Console.Storage;
using Edge.Console.Studies;

namespace Edge.Console.Tests.Parts;

public sealed class OutdatedResultTests : IDisposable
{
    private readonly SmallLibrary _small = new();
    private readonly ModelEntry _model;
    private readonly string _session, _bystander;

    public OutdatedResultTests()
    {
        _model = _small.AddModel(_small.AddRun("P1", "control"), _small.AddRun("P2", "patient"), _small.AddRun("P3", "patient"));
        _session = _small.AddResult(_small.AddRun("V1"), _model).Id;
        _bystander = _small.AddResult(_small.AddRun("V2"), _model).Id;
    }

    public void Dispose() => _small.Dispose();

    [Theory]
    [InlineData("V1", "P1")]
    [InlineData("P1", "V1")]
    public void SomeoneWhoTurnsOutToHaveBeenTrainedOnIsMarkedOnTheSheetAndInTheTable(string code, string mergedInto)
    {
        _small.Roster.Correct(code, new Correction(mergedInto, Merge: true));

        Assert.Contains("one of those that the model learnt from", Outdated(_session).Single());
        Assert.Empty(Outdated(_bystander));
        Assert.Equal(0.96, _small.Library.Recordings[_session].Screening!.Value.Number("score"));
        string[] rows = ResultsTable.Csv(_small.Library, null).Split('\n');
        Assert.Contains(",warnings,note,outdated,", rows[0]);
        Assert.Matches("This result is outdated.*learnt from.*,,.*learnt from", rows[1]);
        Assert.DoesNotContain("outdated", rows[2]);
    }

    [Fact]
    public void ACorrectedGroupAMergeWithinTheCohortAndAnErasureEachOutdateEveryResult()
    {
        _small.Roster.Correct("P1", new Correction(Group: "patient"));
        _small.Roster.Correct("P2", new Correction("P3", Merge: true));
        _small.Roster.Erase("P1");

        Assert.All([_session, _bystander], id => Assert.Matches("was corrected.*be one.*erased", string.Concat(Outdated(id))));
    }

    [Fact]
    public void CorrectionsThatChangeNothingForTheModelMarkNothing()
    {
        _small.AddRun("P4", "control");

        _small.Roster.Correct("P1", new Correction("P01", "control", Note: "Glasses") { Age = "30" });
        _small.Roster.Correct("P4", new Correction(Group: "patient"));
        _small.Roster.Correct("V2", new Correction("V1", Merge: true));

        Assert.All([_session, _bystander], id => Assert.Empty(Outdated(id)));
    }

    [Fact]
    public void AResultIsMarkedAlthoughItsModelIsGone()
    {
        new ModelStore(_small.Library).Delete(_model.Id);

        _small.Roster.Correct("V1", new Correction("P1", Merge: true));
        Assert.Equal((1, 0), (Outdated(_session).Count, Outdated(_bystander).Count));

        _small.Roster.Correct("P2", new Correction(Group: "control"));
        Assert.Contains("its model is gone", Outdated(_bystander).Single());
    }

    [Fact]
    public void ScoringAgainClearsTheMarkAndKeepsTheEarlierVerdict()
    {
        _small.Roster.Correct("P1", new Correction(Group: "patient"));

        RecordingEntry again = _small.AddResult(_small.Library.Recordings[_session], _small.AddModel(_small.AddRun("P5", "control")));
        new OutdatedResults(_small.Library).Review();

        Assert.Empty(Outdated(_session));
        Assert.Equal("Resembles the patient group", again.Sheet!.Replaces);
    }

    private IReadOnlyList<string> Outdated(string id) => _small.Library.Recordings[id].Sheet!.Outdated;
}
