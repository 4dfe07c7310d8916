using System.Text.Json;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Console.Studies;

namespace Edge.Console.Tests.Parts;

public sealed class ScreeningTests : IDisposable
{
    private static readonly JsonElement Resembles = JsonElement.Parse("""
        { "outcome": "patient", "positive": "patient", "score": 0.96, "low": 0.9, "high": 0.99, "summary": "It resembles them." }
        """);

    private readonly SmallLibrary _small = new();
    private readonly ModelEntry _model;

    public ScreeningTests() => _model = _small.AddModel(_small.AddRun("P1", "control"));

    public void Dispose() => _small.Dispose();

    [Fact]
    public void TheSameTaskUnderAnotherNameKeepsItsOutcome()
    {
        RecordingEntry result = Judge(Session("V1", "copy", _small.ZeroBack with { Trials = 99 }), _model);

        Assert.Equal("Resembles the patient group", result.Sheet!.Verdict);
        Assert.Empty(result.Sheet.Warnings);
    }

    [Fact]
    public void AChangedTaskAnUndoneTaskAndASyntheticModelAreEachInconclusiveWithTheReason()
    {
        RecordingEntry session = Session("V1", "zero-back", _small.ZeroBack);
        (RecordingEntry Result, string Code, string Words)[] cases =
        [
            (Judge(Session("V1", "zero-back", _small.ZeroBack with { Back = 2 }), _model), "changed-task", "back is 2, not 0"),
            (Judge(session, _model with { Study = "elsewhere-0123456789ab" }), "changed-task", "not the one that the cohort did"),
            (Judge(session with { Performance = new(20, 0, 20, 0, 40, null) }, _model), "task-not-done", "gave no answers"),
            (Judge(session, _model with { Synthetic = true }), "synthetic-model", "synthetic people"),
        ];

        Assert.All(cases, each =>
        {
            JsonElement screening = each.Result.Screening!.Value;
            Assert.Equal(("inconclusive", each.Code), (screening.Text("outcome"), screening.Text("reason")));
            Assert.Contains(each.Words, screening.Text("summary"));
            Assert.DoesNotContain("0.96", screening.GetRawText());
        });
    }

    [Fact]
    public void AnImportedRecordingIsScreenedWithAWarningUnlessItIsOfTheModelsOwnImportOrAnotherCondition()
    {
        string study = _small.Library.Freeze("imported-rest", "Rest", null).Id;
        RecordingEntry session = _small.AddRun("V1", change: run => run with { Study = study, FileName = "v1.edf", Label = "closed" });

        Assert.Contains("followed no protocol", Judge(session, _model).Sheet!.Warnings.Single());
        Assert.Empty(Judge(session, _model with { Study = study, Condition = "closed" }).Sheet!.Warnings);
        Assert.Contains("closed ≠ open", Judge(session, _model with { Study = study, Condition = "open" }).Sheet!.Reasons.Single());
    }

    [Fact]
    public void AResultKeepsItsWarningsWhenItsModelIsDeletedAndItsTextStaysText()
    {
        _small.Library.Recordings.Save(Judge(Session("P1", "zero-back", _small.ZeroBack), _model));
        new Roster(_small.Library).Correct("P1", new Correction(Note: "=SUM(A1), \"so\""));
        string table = ResultsTable.Csv(_small.Library, null);

        new ModelStore(_small.Library).Delete(_model.Id);

        Assert.Equal(table, ResultsTable.Csv(_small.Library, null));
        Assert.Contains("one of those that the model learnt from", table);
        Assert.EndsWith(",\"'=SUM(A1), \"\"so\"\"\",,,\n", table);
    }

    [Fact]
    public void AModelThatIsUploadedAgainIsStillSyntheticAndStillKnowsItsTask()
    {
        var store = new ModelStore(_small.Library);
        _small.Library.Models.Save(_model with { Synthetic = true });
        byte[] bytes = File.ReadAllBytes(_small.Library.Models.FileOf(_model.Id));
        store.Delete(_model.Id);

        ModelEntry again = store.Upload("renamed", bytes);

        Assert.Equal((true, _small.Study.Id, "P1"), (again.Synthetic, again.Study, again.Source!.Participants.Single()));
    }

    /// <summary>From SciPy: binomtest(some, all).proportion_ci(method="wilson").</summary>
    [Theory]
    [InlineData(81, 263, 0.2553, 0.3662)]
    [InlineData(15, 148, 0.0624, 0.1605)]
    [InlineData(0, 20, 0, 0.1611)]
    [InlineData(1, 29, 0.0061, 0.1718)]
    public void IntervalsAreWilsons(int some, int all, double low, double high) =>
        Assert.Equal(new Interval(low, high), Interval.Wilson((double)some / all, all));

    private RecordingEntry Session(string code, string protocolId, Protocol protocol) => _small.AddRun(code, change: run => run with
    {
        Study = _small.Library.Freeze(protocolId, protocol.Title, protocol).Id,
        Model = _model.Id,
        Performance = new Performance(20, 18, 20, 1, 0, 450),
    });

    private RecordingEntry Judge(RecordingEntry session, ModelEntry model) =>
        new ScreeningRules(_small.Library).Conclude(session, model, Resembles);
}
