using System.Net;
using System.Text.Json;
using Edge.Console.Archives;
using Edge.Console.Input;
using Edge.Console.Storage;
using Edge.Console.Studies;

namespace Edge.Console.Tests.Parts;

/// <summary>Two consoles that began with the same study, and then went their own ways.</summary>
public sealed class PoolingTests : IDisposable
{
    private const string Withdrawn = "WITHDRAWN-7";

    private static readonly PoolingAnswers TakeAll = new(Take: [PoolingAnswers.All]);

    private readonly SmallLibrary _field = new(), _office = new();
    private readonly RecordingEntry _run;

    public PoolingTests()
    {
        _run = _field.AddRun("P01", "control");
        _field.AddModel(_run, _field.AddRun(Withdrawn, "patient"), _field.AddRun("P02", "control"));
        _field.Roster.Correct(Withdrawn, new Correction(Note: "A private remark") { Site = "Hidden Valley" });
        _field.Roster.Correct("P01", new Correction(Note: "Tired") { Age = "40" });
        _office.Import(_field.Export());
    }

    public void Dispose()
    {
        _field.Dispose();
        _office.Dispose();
    }

    [Fact]
    public void AnErasedPersonDoesNotReturnWithAnotherConsolesExportEvenUnderAnotherCode()
    {
        _office.Roster.Erase(Withdrawn);
        _field.AddModel(_field.AddRun(Withdrawn));
        _field.Roster.Correct(Withdrawn, new Correction("RENAMED"));
        _field.AddRun("P03", "patient");

        ImportOutcome outcome = _office.Import(_field.Export());

        Assert.Equal(new ImportOutcome(_field.Study.Id, Recordings: 1, Models: 0, Known: 2, Withheld: 1), outcome);
        Assert.Empty(_office.Library.Models.All);
        AssertNoTrace(_office);
    }

    [Fact]
    public void AnErasureTravelsThroughAThirdConsoleAndIsCarriedOutOnlyWhenConfirmed()
    {
        using var third = new SmallLibrary();
        byte[] before = _field.Export();
        _office.Roster.Erase(Withdrawn);
        third.Import(_office.Export());
        string[] untouched = _field.Snapshot();

        Assert.Equal([Withdrawn], Question(_field, third.Export()).Texts("erasures"));
        Assert.Equal(untouched, _field.Snapshot());
        Assert.Equal(1, _field.Import(third.Export(), new(Erase: true)).Erased);
        Assert.Equal(1, third.Import(before).Withheld);

        Assert.All([_field, third], AssertNoTrace);
        Assert.All([_field, third], small => Assert.Equal(["P01", "P02"], small.Roster.Revisions().Keys.Order()));
        Assert.Empty(_field.Library.Models.All);
    }

    [Fact]
    public void AnErasedCodeMayBeGivenToSomeoneNew()
    {
        _office.Roster.Erase(Withdrawn);
        RecordingEntry newcomer = _office.AddRun(Withdrawn, "control");

        _office.Import(_field.Export());
        _field.Import(_office.Export(), new(Erase: true));

        Assert.All([_field, _office], small =>
        {
            Assert.Equal([newcomer.Id], small.Library.Recordings.All.Where(run => run.Participant == Withdrawn).Select(run => run.Id));
            Assert.True(small.Library.NoteOf(Withdrawn).IsEmpty);
        });
    }

    [Fact]
    public void AModelThatLearntFromAnErasedPersonCannotBeUploadedAgain()
    {
        byte[] model = File.ReadAllBytes(_office.Library.Models.FileOf(_office.Library.Models.All.Single().Id));
        _office.Roster.Erase(Withdrawn);

        Assert.Contains("erased", Assert.Throws<RefusalException>(() => new ModelStore(_office.Library).Upload("old", model)).Message);
    }

    [Fact]
    public void WhatWasCorrectedOnTheOtherConsoleIsShownAndEachAnswerIsFollowed()
    {
        _field.Roster.Correct("P01", new Correction(Group: "patient", Note: "Slept badly") { Age = "", Sex = "f" });
        _field.Roster.Exclude(_run.Id, true);
        string[] untouched = _office.Snapshot();

        JsonElement question = Question(_office, _field.Export());

        var conflicts = question.GetProperty("conflicts").EnumerateArray().ToDictionary(each => each.Text("field")!);
        Assert.Equal(
            ["group: control → patient", "note: Tired → Slept badly", "age: 40 → ", "sex:  → female", "use: trained on → left out"],
            conflicts.Select(each => $"{each.Key}: {each.Value.Text("here")} → {each.Value.Text("there")}"));
        Assert.Equal(untouched, _office.Snapshot());

        string[] taken = [conflicts["group"].Text("id")!, conflicts["sex"].Text("id")!, conflicts["use"].Text("id")!];
        Assert.Equal(3, _office.Import(_field.Export(), new(Take: taken)).Corrected);

        PersonNote note = _office.Library.NoteOf("P01");
        Assert.Equal(("patient", "Tired", 40, "female"), (_office.Roster.GroupOf("P01"), note.Text, note.Age, note.Sex));
        Assert.True(_office.Library.Recordings[_run.Id].Excluded);
        Assert.Equal([OutdatedResults.Regrouped], _office.Library.Models.All.Single().Warnings);
    }

    [Theory]
    [InlineData(true, "patient", 0)]
    [InlineData(false, "control", 1)]
    public void NewRunsGetTheGroupThatWinsAndANewModelIsOutdatedIfItsOwnLoses(bool takes, string group, int warnings)
    {
        _field.Roster.Correct("P01", new Correction(Group: "patient"));
        ModelEntry model = _field.AddModel(_field.AddRun("P01", "patient"));

        _office.Import(_field.Export(), takes ? TakeAll : new(Take: []));

        Assert.Equal([group, group], _office.Library.Recordings.All.Where(run => run.Participant == "P01").Select(run => run.Group));
        Assert.Equal(warnings, _office.Library.Models[model.Id].Warnings.Count);
    }

    [Fact]
    public void AMergeTravelsAndIsNotUndoneByAnOlderExport()
    {
        byte[] older = _office.Export();
        _field.Roster.Correct("P02", new Correction("P01", Merge: true));

        _office.Import(_field.Export(), TakeAll);
        _field.Import(older, new(Take: []));

        Assert.All([_field, _office], small => Assert.Equal(["P01", Withdrawn], small.Roster.Revisions().Keys.Order()));
        Assert.Equal([OutdatedResults.Merged], _office.Library.Models.All.Single().Warnings);
    }

    [Fact]
    public void AResultThatTheOtherConsoleGaveIsOffered()
    {
        RecordingEntry session = _field.AddResult(_run, _field.Library.Models.All.Single());

        Assert.Equal("result", Question(_office, _field.Export()).GetProperty("conflicts")[0].Text("field"));
        _office.Import(_field.Export(), TakeAll);

        Assert.Equal(session.Model, _office.Library.Recordings[_run.Id].Model);
        Assert.Equal(ResultsTable.Csv(_field.Library, null), ResultsTable.Csv(_office.Library, null));
    }

    private static JsonElement Question(SmallLibrary small, byte[] archive)
    {
        RefusalException refusal = Assert.Throws<RefusalException>(() => small.Import(archive));
        Assert.Equal(HttpStatusCode.PreconditionRequired, refusal.Status);
        return JsonElement.Parse(refusal.Question!.ToJsonString());
    }

    private static void AssertNoTrace(SmallLibrary small) => Assert.All(small.Files(), path => Assert.DoesNotMatch(
        $"{Withdrawn}|{Names.Digest(Withdrawn)}|RENAMED|private remark|Hidden Valley", path + File.ReadAllText(path)));
}
