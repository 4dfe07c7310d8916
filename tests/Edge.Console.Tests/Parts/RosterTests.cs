using System.Net;
using System.Text.Json;
using Edge.Console.Input;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Core;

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
    public void AWriteThatDidNotSeeTheLatestOneIsRefused()
    {
        _small.AddRun("PO1", "control");
        string seen = Roster.Revisions()["PO1"];
        _small.AddRun("PO1", "control");
        Roster.Correct("PO1", new Correction(Note: "Saved in the other tab") { Revision = seen });

        var refusal = Assert.Throws<RefusalException>(() => Roster.Correct("PO1", new Correction("P01", Note: "") { Revision = seen }));

        Assert.Equal(HttpStatusCode.PreconditionFailed, refusal.Status);
        Assert.Equal("Saved in the other tab", Library.NoteOf("PO1").Text);
    }

    [Fact]
    public void DetailsAreCheckedFirstAndSurviveAMerge()
    {
        _small.AddRun("A");
        _small.AddRun("B");
        Roster.Correct("A", new Correction { Age = "30", Sex = "m" });
        Roster.Correct("B", new Correction { Age = "31", Consent = "written" });

        Assert.Throws<InputException>(() => Roster.Correct("A", new Correction("C") { Age = "1987" }));
        Assert.False(File.Exists(Library.PathOf("pending.json")));
        Roster.Correct("A", new Correction("B", Merge: true));

        PersonNote note = Library.Notes.All.Single();
        Assert.Equal(("B", 31, "male", "written"), (note.Participant, note.Age, note.Sex, note.Consent));
    }

    [Fact]
    public void TheRosterWarnsOfWhatGoesWithTheGroupAndOfNothingElse()
    {
        // Patients are older and from one site. Sex is matched, and everyone has a day of their own.
        foreach (int person in Enumerable.Range(0, 12))
        {
            bool isPatient = person % 2 == 0;
            _small.AddRun($"P{person}", isPatient ? "patient" : "control", run => run with { Created = run.Created.AddDays(person) });
            string? site = person == 1 ? null : isPatient ? "Clinic" : "Campus";
            var details = new Correction { Age = $"{(isPatient ? 60 : 20) + person}", Sex = person % 4 < 2 ? "f" : "m", Site = site };
            Roster.Correct($"P{person}", details);
        }

        Balance[] balances = Balance.OfStudies(Library)[_small.Study.Id];

        Assert.Equal(["age", "site"], balances.Where(balance => balance.Warning is not null).Select(balance => balance.Factor));
        Assert.Equal("mean 65 (60–70)", balances[0].Groups["patient"]);
        Assert.Equal(("female: 3, male: 3", "Campus: 5; 1 not given"), (balances[1].Groups["control"], balances[2].Groups["control"]));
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
