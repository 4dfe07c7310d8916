using System.IO.Compression;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Core.Models;
using Edge.Recordings.Formats;

namespace Edge.Console.Archives;

/// <summary>What an import did.</summary>
/// <param name="Study">The archive's.</param>
/// <param name="Recordings">How many were added.</param>
/// <param name="Models">The same.</param>
/// <param name="Known">How many recordings and models were here already.</param>
/// <param name="Withheld">How many of the archive's people were left out, since they have been erased.</param>
/// <param name="Erased">How many people were erased here.</param>
/// <param name="Corrected">How many of the archive's values replaced this library's.</param>
internal sealed record ImportOutcome(
    string Study, int Recordings, int Models, int Known, int Withheld = 0, int Erased = 0, int Corrected = 0);

/// <summary>Adds an exported study to the library. All of it is unpacked and checked before anything is changed.</summary>
internal sealed class StudyImport(Library library, WorkFolder work)
{
    private const int MaxReportBytes = 32 << 20;

    private readonly Roster _roster = new(library);

    /// <summary>Throws if the person with this code cannot be corrected or erased just now.</summary>
    public Action<string> CheckFree { get; init; } = _ => { };

    public ImportOutcome Run(string archive, PoolingAnswers answers)
    {
        try
        {
            using ZipArchive zip = ZipFile.OpenRead(archive);
            var reader = new ArchiveReader(zip, new FileInfo(archive).Length);
            ArchiveIndex index = reader.Index;

            // Asked now so as not to unpack in vain, and again once nothing else can change the library.
            var pooling = new Pooling(library, index, answers);
            ArchivedRecording[] runs = [.. index.Recordings.Where(run => pooling.Admits(run.Entry) && !Has(run.Entry))];
            ArchivedModel[] models = [.. index.Models.Where(model => pooling.Admits(model.Entry) && !Has(model.Entry))];
            library.CheckRoom(runs.Sum(run => reader.SizeOf(run.File)) + models.Sum(model => reader.SizeOf(model.File)));
            Array.ForEach(runs, run => Unpack(reader, run));
            Array.ForEach(models, model => Unpack(reader, model));
            foreach (ArchivedRecording run in index.Recordings.Where(run => pooling.Admits(run.Entry)))
            {
                UnpackReport(reader, run.Report, run.Entry.Id);
            }

            return library.Edit(() => Apply(
                index, new Pooling(library, index, answers), [.. runs.Select(run => run.Entry)], [.. models.Select(model => model.Entry)]));
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException or NotSupportedException)
        {
            throw ArchiveReader.Damaged("it is not a whole zip file", failure);
        }
    }

    private bool Has(RecordingEntry run) => library.Recordings.Find(run.Id) is not null;

    private bool Has(ModelEntry model) => library.Models.Find(model.Id) is not null;

    private void Unpack(ArchiveReader reader, ArchivedRecording run)
    {
        string path = work.PathOf($"{run.Entry.Id}.bdf");
        reader.Extract(run.File, path);
        if (run.Entry is { IsTrainable: true, Excluded: false, Completion: Completion.Complete })
        {
            RecordingFile.Open(path).Dispose();
        }
    }

    private void Unpack(ArchiveReader reader, ArchivedModel model)
    {
        string path = work.PathOf($"{model.Entry.Id}.edge");
        reader.Extract(model.File, path, ModelFile.MaxBytes);
        UnpackReport(reader, model.Report, model.Entry.Id);
        ModelFile.Parse(File.ReadAllBytes(path), $"The archive's model {model.Entry.Id}");
    }

    private void UnpackReport(ArchiveReader reader, string? report, string id)
    {
        if (report is not null)
        {
            reader.Extract(report, work.PathOf($"{id}.html"), MaxReportBytes);
        }
    }

    /// <summary>Corrections come before the archive's models, which were trained with them and so are not outdated by them.</summary>
    private ImportOutcome Apply(ArchiveIndex index, Pooling pooling, RecordingEntry[] runs, ModelEntry[] models)
    {
        foreach (string code in pooling.ErasedHere.Concat(pooling.Taken.Select(conflict => conflict.Participant)))
        {
            CheckFree(code);
        }

        if (library.Studies.Find(index.Study.Id) is null)
        {
            library.Studies.Save(index.Study);
        }

        Erase(index, pooling);
        int known = index.Recordings.Count(run => Has(run.Entry)) + index.Models.Count(model => Has(model.Entry));
        AddNotes(index, pooling);
        foreach (Conflict conflict in pooling.Taken.OrderBy(conflict => conflict.Field == Conflict.Code))
        {
            Take(conflict, index.Study.Id);
        }

        runs = [.. runs.Where(pooling.Admits)];
        models = [.. models.Where(pooling.Admits)];
        Add(pooling, runs, models);
        new OutdatedResults(library).Review();
        return new ImportOutcome(
            index.Study.Id, runs.Length, models.Length, known, pooling.ErasedThere.Count, pooling.ErasedHere.Count, pooling.Taken.Count);
    }

    /// <summary>What the other console has added to an erased person is noted too, so that the erasure reaches every copy of it.</summary>
    private void Erase(ArchiveIndex index, Pooling pooling)
    {
        foreach (string code in pooling.ErasedHere)
        {
            _roster.Erase(code);
        }

        foreach (Erasure erasure in index.Erasures.Where(erasure => library.Erasures.Find(erasure.Id) is null))
        {
            library.Erasures.Save(erasure);
        }

        _roster.DeleteErasedModels();
        var erased = new ErasedIds(library.Erasures.All);
        string[] withheld =
        [
            .. index.Recordings.Select(run => run.Entry).Where(run => !pooling.Admits(run)).Select(run => run.Id),
            .. index.Models.Select(model => model.Entry).Where(model => !pooling.Admits(model)).Select(model => model.Id),
        ];
        if (!withheld.All(erased.Contains))
        {
            library.Erasures.Save(Erasure.Of(withheld, library.Clock.Now));
        }
    }

    /// <summary>Only for people who share no recording with the library. The others' details are settled as conflicts.</summary>
    private void AddNotes(ArchiveIndex index, Pooling pooling)
    {
        var known = index.Recordings.Where(run => Has(run.Entry)).Select(run => run.Entry.Participant).ToHashSet();
        foreach (PersonNote note in index.Notes.Where(note => !known.Contains(note.Participant)))
        {
            if (pooling.Codes.TryGetValue(note.Participant, out string? code))
            {
                _roster.Keep(Detail.Fill(library.NoteOf(code), note) with { Created = note.Created });
            }
        }
    }

    private void Take(Conflict conflict, string study)
    {
        if (conflict.Run is not { } there)
        {
            _roster.Correct(conflict.Participant, conflict.Field switch
            {
                Conflict.Code => new Correction(conflict.There, _roster.GroupOf(conflict.There), Merge: true),
                Conflict.Group => new Correction(Group: conflict.There, Study: study),
                string name => Detail.All.Single(detail => detail.Name == name).Set(conflict.There),
            });
        }
        else if (conflict.Field == Conflict.Use)
        {
            _roster.Exclude(there.Id, there.Excluded);
        }
        else
        {
            File.Delete(library.Recordings.ReportOf(there.Id));
            RecordingEntry here = library.Recordings[there.Id];
            MoveIn(library.Recordings, here with { Model = there.Model, Screening = there.Screening, Sheet = there.Sheet });
        }
    }

    private void Add(Pooling pooling, RecordingEntry[] runs, ModelEntry[] models)
    {
        Dictionary<string, string> renamed = Values(pooling.Taken, Conflict.Code, conflict => conflict.There);
        Dictionary<string, string> keptGroups = Values(pooling.Conflicts.Except(pooling.Taken), Conflict.Group, conflict => conflict.Here);
        string Matched(string code) => pooling.Codes.GetValueOrDefault(code, code);
        string Local(string code) => renamed.GetValueOrDefault(Matched(code), Matched(code));

        foreach (RecordingEntry run in runs)
        {
            bool hasGroup = run.Model is null || run.Group is not null;
            string? group = hasGroup && keptGroups.TryGetValue(Matched(run.Participant), out string? kept) ? kept : run.Group;
            MoveIn(library.Recordings, run with { Participant = Local(run.Participant), Group = group == "" ? null : group });
        }

        foreach (ModelEntry model in models)
        {
            bool learntOtherGroup = model.Cohort && model.Source?.Participants.Select(Matched).Any(keptGroups.ContainsKey) == true;
            ModelEntry local = Roster.Recoded(model, Local);
            MoveIn(library.Models, learntOtherGroup ? local.WithWarning(OutdatedResults.Regrouped) : local);
        }

        var erased = new ErasedIds(library.Erasures.All);
        foreach (string model in library.Recordings.All.Select(run => run.Model).OfType<string>().Distinct().Where(erased.Contains))
        {
            new OutdatedResults(library).MarkWithdrawn(model);
        }

        static Dictionary<string, string> Values(IEnumerable<Conflict> conflicts, string field, Func<Conflict, string> value) =>
            conflicts.Where(conflict => conflict.Field == field).DistinctBy(conflict => conflict.Participant)
                .ToDictionary(conflict => conflict.Participant, value);
    }

    /// <summary>The file comes last, since nothing is listed without it. Importing again finishes what was cut short.</summary>
    private void MoveIn<T>(Shelf<T> shelf, T entry)
        where T : class, IEntry
    {
        shelf.Save(entry);
        foreach (string destination in (string[])[shelf.ReportOf(entry.Id), shelf.FileOf(entry.Id)])
        {
            if (File.Exists(work.PathOf(Path.GetFileName(destination))))
            {
                work.Keep(Path.GetFileName(destination), destination);
            }
        }
    }
}
