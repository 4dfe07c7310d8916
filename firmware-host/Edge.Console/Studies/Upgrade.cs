using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Core.Languages;

namespace Edge.Console.Studies;

/// <summary>
/// Brings the notes of earlier versions up to date. It only adds fields, and goes by what each entry lacks, so it can be cut short and
/// run again. Recordings and model files are not touched.
/// </summary>
internal static class Upgrade
{
    public static readonly string AssumedTask = Language.English.Say("record.assumed-task");

    public static void Run(Library library) => library.Edit(() =>
    {
        Dictionary<string, Protocol?> protocols = library.Protocols.All.ToDictionary(listing => listing.Id, listing => listing.Protocol);
        foreach (RecordingEntry run in library.Recordings.All.Where(run => run.Study is null))
        {
            Protocol? protocol = protocols.GetValueOrDefault(run.Protocol);
            bool fits = protocol?.Classes(run.Classes).Order().SequenceEqual(run.Classes.Order()) == true;
            StudyEntry study = library.Freeze(run.Protocol, run.Title, fits ? protocol : null);
            library.Recordings.Save(run with { Study = study.Id, StudyIsAssumed = true });
        }

        foreach (ModelEntry model in library.Models.All.Where(model => model is { Source: not null, Recordings: [], HasReport: false }))
        {
            library.Models.Save(Upgraded(model, library, protocols.GetValueOrDefault(model.Source!.Protocol)));
        }

        RecogniseUploads(library);
        var rules = new ScreeningRules(library);
        foreach (RecordingEntry session in library.Recordings.All.Where(run => run is { Screening: not null, Sheet: null }))
        {
            library.Recordings.Save(session with { Sheet = rules.SheetOfOldResult(session, session.Screening!.Value) });
        }

        new OutdatedResults(library).Review();
    });

    /// <summary>An uploaded copy of one of the library's own models is as synthetic as that, and is erased with the same people.</summary>
    private static void RecogniseUploads(Library library)
    {
        foreach (ModelEntry upload in library.Models.All.Where(model => model is { Source: null, Study: null, Synthetic: false }))
        {
            ModelEntry known = new ModelStore(library).Recognise(upload, Names.Digest(File.ReadAllBytes(library.Models.FileOf(upload.Id))));
            if (known.Study is not null || known.Synthetic)
            {
                library.Models.Save(known with { Source = null, HeldOut = upload.HeldOut });
            }
        }
    }

    private static ModelEntry Upgraded(ModelEntry model, Library library, Protocol? protocol)
    {
        TrainingSource source = model.Source!;
        RecordingEntry[] runs =
        [
            .. library.Recordings.All
                .Where(run => run is { Model: null, HasEveryClass: true } && run.Created <= model.Created)
                .Where(run => run.Origin == source.Origin && run.Protocol == source.Protocol)
                .Where(run => source.Participants.Contains(run.Participant) && (run.Group is not null) == model.Cohort),
        ];
        StudyEntry? study = library.Studies.Find(runs.FirstOrDefault()?.Study);
        if (study is null && protocol is not null)
        {
            study = library.Freeze(source.Protocol, protocol.Title, protocol);
        }

        bool knowsTask = study?.Frozen is not null;
        return model with
        {
            Study = knowsTask ? study!.Id : null,
            Synthetic = source.Origin == Origin.Synthetic,
            HasReport = File.Exists(library.Models.ReportOf(model.Id)),
            Recordings = [.. runs.Select(run => run.Id)],
            Warnings = knowsTask && model.Cohort ? [.. model.Warnings.Union([AssumedTask])] : model.Warnings,
            HeldOut = model.HeldOut is { } heldOut ? ServerPaths.Remove(heldOut) : null,
        };
    }
}
