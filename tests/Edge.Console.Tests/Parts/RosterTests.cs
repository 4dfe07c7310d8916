using System.Text.Json;
using Edge.Console.Input;
using Edge.Console.Storage;
using Edge.Console.Studies;

namespace Edge.Console.Tests.Parts;

public sealed class RosterTests : IDisposable
{
    private readonly SmallLibrary _small = new();

    private Library Library => _small.Library;

    private Roster Roster => new(Library);

    public void Dispose() => _small.Dispose();

    [Fact]
    public void CorrectingAMistypedGroupUnblocksTrainingAndOutdatesTheModel()
    {
        string[] groups = ["control", "control", "control", "patient", "patient", "pateint"];
        RecordingEntry[] runs = [.. groups.Select((group, person) => _small.AddRun($"P{person}", group))];
        ModelEntry model = _small.AddModel(runs);
        Assert.Contains("'pateint'", Library.Datasets.Single().Lack);

        Roster.Correct("P5", new Correction(Group: "Patient"));

        Assert.Null(Library.Datasets.Single().Lack);
        Assert.Contains("Train it again", Library.Models[model.Id].Warnings.Single());
        Assert.DoesNotContain("pateint", File.ReadAllText(Directory.GetFiles(Library.PathOf("datasets")).Single()));
    }

    [Fact]
    public void AForgottenGroupIsGivenAndTakenInOneStudyOnly()
    {
        RecordingEntry own = _small.AddRun("P1"), other = _small.AddRun("P1", change: run => run with { Study = "other" });

        Roster.Correct("P1", new Correction(Group: "control", Study: _small.Study.Id));
        Assert.Equal(("control", null), (Library.Recordings[own.Id].Group, Library.Recordings[other.Id].Group));

        Roster.Correct("P1", new Correction(Group: ""));
        Assert.Null(Library.Recordings[own.Id].Group);
    }

    [Fact]
    public void ACorrectedCodeTakesItsNoteAndModelAlongAndMergesOnlyWhenAsked()
    {
        ModelEntry model = _small.AddModel(_small.AddRun("PO1"));
        _small.AddRun("P01");
        Roster.Correct("PO1", new Correction(Note: "Glasses."));
        Roster.Correct("P01", new Correction(Note: "Left-handed."));

        Assert.Throws<RefusalException>(() => Roster.Correct("PO1", new Correction("p01")));
        Roster.Correct("PO1", new Correction("p01", Merge: true));

        Assert.False(Roster.Has("PO1"));
        Assert.Equal(2, Library.Datasets.Single().Runs);
        Assert.Equal("Left-handed. Glasses.", Library.Notes.All.Single().Text);
        Assert.Equal("0-back · P01", Library.Models[model.Id].Title);
    }

    [Fact]
    public void ErasingLeavesNoTraceOfThePersonAndAllOfTheOthers()
    {
        const string Code = "WITHDRAWN-7";
        RecordingEntry other = _small.AddRun("P2", "patient");
        RecordingEntry[] runs =
            [_small.AddRun(Code, "control"), _small.AddRun(Code), _small.AddRun(Code, change: run => run with { Model = "m" })];
        ModelEntry kept = _small.AddModel(_small.AddRun("P2"));
        _small.AddModel(runs[0], other);
        new ModelStore(Library).Delete(_small.AddModel(runs[1]).Id);
        Roster.Correct(Code, new Correction(Note: "A private remark"));
        File.WriteAllText(Library.Recordings.ReportOf(runs[2].Id), "report");
        File.WriteAllText(Library.PathOf("recordings/damaged.json"), $"{{ \"participant\": \"{Code}\", ");
        File.WriteAllText(Library.PathOf("recordings/damaged.bdf"), "samples");

        Roster.Erase(Code);

        string[] files = [.. _small.Files()];
        Assert.All(files, path => Assert.DoesNotMatch($"{Code}|{Names.Digest(Code)}|private remark", path + File.ReadAllText(path)));
        Assert.Equal(4, files.Count(path => path.Contains("/recordings/")));
        Assert.Equal([kept.Id], Library.Models.All.Select(model => model.Id));
        Assert.Equal(3, files.Count(path => path.Contains("/models/")));
    }

    [Fact]
    public void AChangeThatWasCutShortIsFinishedAtTheNextStart()
    {
        _small.AddRun("NEW", "patient");
        _small.AddRun("OLD", "pateint");
        var change = new PendingChange("OLD", new Correction("NEW", "patient"));
        File.WriteAllText(Library.PathOf("pending.json"), JsonSerializer.Serialize(change, RosterJson.Default.PendingChange));

        Roster.FinishPending(TextWriter.Null);

        Assert.All(Library.Recordings.All, run => Assert.Equal(("NEW", "patient"), (run.Participant, run.Group)));
        Assert.False(File.Exists(Library.PathOf("pending.json")));
    }
}
