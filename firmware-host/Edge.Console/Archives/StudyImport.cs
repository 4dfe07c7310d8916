using System.IO.Compression;
using System.Net;
using Edge.Console.Input;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Core.Models;
using Edge.Recordings.Formats;

namespace Edge.Console.Archives;

/// <summary>What an import added, and how many of its recordings and models were here already.</summary>
internal sealed record ImportOutcome(string Study, int Recordings, int Models, int Known);

/// <summary>What to do where the archive and the library use one code, and share no recording under it.</summary>
/// <param name="SamePeople">They are one person.</param>
/// <param name="Suffix">They are two, and the archive's code gets this after a dash.</param>
internal sealed record CodeClashRule(bool SamePeople = false, string? Suffix = null);

/// <summary>Adds an exported study to the library. All of it is unpacked and checked before anything is added.</summary>
internal sealed class StudyImport(Library library, WorkFolder work)
{
    private const int MaxReportBytes = 32 << 20, MaxCodesNamed = 10;

    private readonly Roster _roster = new(library);

    public ImportOutcome Run(string archive, CodeClashRule rule)
    {
        try
        {
            using ZipArchive zip = ZipFile.OpenRead(archive);
            var reader = new ArchiveReader(zip, new FileInfo(archive).Length);
            ArchiveIndex index = reader.Index;
            ArchivedRecording[] runs = [.. index.Recordings.Where(run => library.Recordings.Find(run.Entry.Id) is null)];
            ArchivedModel[] models = [.. index.Models.Where(model => library.Models.Find(model.Entry.Id) is null)];

            // Asked now so as not to unpack in vain, and again once nothing else can change the library.
            MatchCodes(index, rule);
            library.CheckRoom(runs.Sum(run => reader.SizeOf(run.File)) + models.Sum(model => reader.SizeOf(model.File)));
            Array.ForEach(runs, run => Unpack(reader, run));
            Array.ForEach(models, model => Unpack(reader, model));
            library.Edit(() => Add(index, runs, models, MatchCodes(index, rule)));
            int known = index.Recordings.Count + index.Models.Count - runs.Length - models.Length;
            return new ImportOutcome(index.Study.Id, runs.Length, models.Length, known);
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException or NotSupportedException)
        {
            throw ArchiveReader.Damaged("it is not a whole zip file", failure);
        }
    }

    /// <summary>The code in this library of each person in the archive.</summary>
    private Dictionary<string, string> MatchCodes(ArchiveIndex index, CodeClashRule rule)
    {
        Dictionary<string, string> codes = [];
        List<string> clashes = [];
        foreach (var person in index.Recordings.Select(run => run.Entry).GroupBy(run => run.Participant))
        {
            // Someone who is here already keeps the code and group that they have here, which may have been corrected.
            if (person.Select(run => library.Recordings.Find(run.Id)).FirstOrDefault(run => run is not null) is { } known)
            {
                codes[person.Key] = known.Participant;
            }
            else if (!_roster.Has(person.Key))
            {
                codes[person.Key] = person.Key;
            }
            else if (rule.SamePeople)
            {
                CheckSameGroup(person);
                codes[person.Key] = person.Key;
            }
            else if (string.IsNullOrEmpty(rule.Suffix))
            {
                clashes.Add(person.Key);
            }
            else
            {
                codes[person.Key] = SuffixedCode(person.Key, rule.Suffix, index);
            }
        }

        if (clashes.Count > 0)
        {
            string named = string.Join(", ", clashes.Take(MaxCodesNamed)) + (clashes.Count > MaxCodesNamed ? " and more" : "");
            throw new RefusalException(
                HttpStatusCode.PreconditionRequired,
                $"This library also uses the codes {named}. Say whether they are the same people, or give the archive's a suffix.");
        }

        return codes;
    }

    private string SuffixedCode(string code, string suffix, ArchiveIndex index)
    {
        string suffixed = Names.Participant($"{code}-{suffix}");
        if (_roster.Has(suffixed) || index.Recordings.Any(run => run.Entry.Participant == suffixed))
        {
            throw RefusalException.Conflict($"{suffixed} is in use too. Choose another suffix.");
        }

        return suffixed;
    }

    private void CheckSameGroup(IEnumerable<RecordingEntry> person)
    {
        foreach (RecordingEntry run in person.Where(run => run.Group is not null))
        {
            if (_roster.GroupOf(run.Participant, run.Origin) is { } group && group != run.Group)
            {
                throw RefusalException.Conflict($"{run.Participant} is in the group '{group}' here, and '{run.Group}' in the archive.");
            }
        }
    }

    private void Unpack(ArchiveReader reader, ArchivedRecording run)
    {
        string path = work.PathOf($"{run.Entry.Id}.bdf");
        reader.Extract(run.File, path);
        UnpackReport(reader, run.Report, run.Entry.Id);
        if (run.Entry is { HasEveryClass: true, Excluded: false, Completion: Completion.Complete })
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

    private void Add(ArchiveIndex index, ArchivedRecording[] runs, ArchivedModel[] models, Dictionary<string, string> codes)
    {
        string Local(string code) => codes.GetValueOrDefault(code, code);
        if (library.Studies.Find(index.Study.Id) is null)
        {
            library.Studies.Save(index.Study);
        }

        foreach (RecordingEntry run in runs.Select(run => run.Entry))
        {
            string code = Local(run.Participant);
            string? group = run.Group is null ? null : _roster.GroupOf(code, run.Origin) ?? run.Group;
            MoveIn(library.Recordings, run with { Participant = code, Group = group });
        }

        foreach (ModelEntry model in models.Select(model => model.Entry))
        {
            MoveIn(library.Models, model.WithCodes(Local));
        }

        // Only for people who came with something new: a note that was cleared here stays cleared.
        var newcomers = runs.Select(run => run.Entry.Participant).ToHashSet();
        foreach (PersonNote note in index.Notes.Where(note => newcomers.Contains(note.Participant)))
        {
            string code = Local(note.Participant);
            if (library.Notes.Find(Names.Digest(code)) is null && Names.Note(note.Text) is { } text)
            {
                library.Notes.Save(new PersonNote(Names.Digest(code), note.Created, code, text));
            }
        }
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
