using System.Text.Json;
using System.Text.Json.Serialization;
using Edge.Console.Input;
using Edge.Console.Storage;
using Edge.Core.Files;

namespace Edge.Console.Studies;

/// <summary>A correction, or with none an erasure, that has begun.</summary>
internal sealed record PendingChange(string Participant, Correction? Correction);

/// <summary>
/// Corrects and erases people. A change touches many files, so it is written down first, and one that is cut short is finished at the
/// next start.
/// </summary>
internal sealed class Roster(Library library)
{
    private readonly OutdatedResults _results = new(library);

    private string Journal => library.PathOf("pending.json");

    public bool Has(string code) => RunsOf(code).Any() || ModelsOf(code).Any() || library.Notes.Find(Names.Digest(code)) is not null;

    /// <summary>The same model under other codes. If two of its people become one, it was tested on someone whom it had learnt.</summary>
    public static ModelEntry Recoded(ModelEntry model, Func<string, string> rename)
    {
        ModelEntry renamed = model.WithCodes(rename);
        bool merges = renamed.Source?.Participants.Count < model.Source?.Participants.Count;
        return model.Cohort && merges ? renamed.WithWarning(OutdatedResults.Merged) : renamed;
    }

    /// <summary>The models that learnt from a person. They hold some of that person's data, and their reports hold the code.</summary>
    public IEnumerable<ModelEntry> ModelsOf(string code) => library.Models.All.Where(model => LearntFrom(model, code));

    public bool LearntFrom(ModelEntry model, string code) =>
        model.Source?.Participants.Contains(code) == true || model.Recordings.Any(run => library.Recordings.Find(run)?.Participant == code);

    /// <summary>The group that a person's runs have, or those of one origin.</summary>
    public string? GroupOf(string code, Origin? origin = null) =>
        RunsOf(code).FirstOrDefault(run => run.Origin == (origin ?? run.Origin) && run.Group is not null)?.Group;

    /// <summary>For each person, a digest of all that a correction can change.</summary>
    public Dictionary<string, string> Revisions()
    {
        ILookup<string, RecordingEntry> runs = library.Recordings.All.ToLookup(run => run.Participant);
        return runs.Select(person => person.Key)
            .Union(library.Notes.All.Select(note => note.Participant))
            .Union(library.Models.All.SelectMany(model => model.Source?.Participants ?? []))
            .ToDictionary(code => code, code =>
            {
                var groups = runs[code].Where(run => run.Group is not null).Select(run => $"{run.Study} {run.Group}").Distinct().Order();
                return Names.Digest(string.Join('\n', Detail.All.Select(detail => detail.Read(library.NoteOf(code))).Concat(groups)));
            });
    }

    public void CheckGroup(string code, string? group, Origin origin)
    {
        if (group is not null && GroupOf(code, origin) is { } known && known != group)
        {
            throw RefusalException.Conflict($"{code} is already in the group '{known}'. Check the code, or correct the group under Study.");
        }
    }

    /// <summary>Saves a person's details. A note with none is not kept.</summary>
    public void Keep(PersonNote note)
    {
        if (!note.IsEmpty)
        {
            library.Notes.Save(note.Created == default ? note with { Created = library.Clock.Now } : note);
        }
        else if (library.Notes.Find(note.Id) is not null)
        {
            library.Notes.Delete(note.Id);
        }
    }

    public void Correct(string code, Correction asked) => library.Edit(() =>
    {
        Correction correction = asked with
        {
            Code = asked.Code is null ? code : Names.Participant(asked.Code),
            Group = asked.Group is null ? null : Names.Group(asked.Group) ?? "",
        };
        if (Has(code))
        {
            RefusalException.ThrowIfStale(asked.Revision, Revisions()[code], code);
        }

        // A value that is not possible must be refused before it is in the journal.
        _ = correction.ApplyTo(PersonNote.Empty(code));
        if (correction.Code != code && Has(correction.Code!))
        {
            CheckMerge(code, correction);
        }

        Begin(new PendingChange(code, correction));
    });

    /// <summary>Deletes a person's recordings, results and note, and every model that learnt from them.</summary>
    public void Erase(string code) => library.Edit(() => Begin(new PendingChange(code, null)));

    /// <summary>Deletes the models that another console's erasures cover, though their people's recordings are not here.</summary>
    public void DeleteErasedModels() => DeleteModels(library.Models.All.Where(new ErasedIds(library.Erasures.All).Covers));

    public void Exclude(string recording, bool excluded) => library.Edit(() =>
    {
        RecordingEntry run = library.Recordings[recording];
        if (run.Completion == Completion.Recording)
        {
            throw RefusalException.Conflict("That run is still being recorded.");
        }

        library.Recordings.Save(run with { Excluded = excluded });
    });

    public void FinishPending(TextWriter log)
    {
        try
        {
            string text = File.Exists(Journal) ? File.ReadAllText(Journal) : "null";
            if (JsonSerializer.Deserialize(text, RosterJson.Default.PendingChange) is { } change)
            {
                Finish(change);
            }
        }
        catch (JsonException)
        {
            log.WriteLine($"{Journal} is damaged, so the last correction or erasure may be unfinished. Make it again.");
        }
    }

    private static string? NewGroup(RecordingEntry run, Correction correction)
    {
        if (correction.Group is null || run is { Model: not null, Group: null })
        {
            return run.Group;
        }

        if (correction.Group.Length == 0)
        {
            return correction.Study is null || run.Study == correction.Study ? null : run.Group;
        }

        return run.Group is not null || run.Study == correction.Study ? correction.Group : null;
    }

    private IEnumerable<RecordingEntry> RunsOf(string code) => library.Recordings.All.Where(run => run.Participant == code);

    private void CheckMerge(string code, Correction correction)
    {
        if (!correction.Merge)
        {
            throw RefusalException.Conflict($"{correction.Code} is in use. Merge the two only if they are one person.");
        }

        foreach (RecordingEntry run in RunsOf(code))
        {
            if (NewGroup(run, correction) is { } group && GroupOf(correction.Code!, run.Origin) is { } other && group != other)
            {
                throw RefusalException.Conflict($"{correction.Code} is in the group '{other}', and not in '{group}'. Correct that first.");
            }
        }
    }

    private void Begin(PendingChange change)
    {
        if (!Has(change.Participant))
        {
            throw RefusalException.Missing("participant");
        }

        AtomicFile.WriteText(Journal, JsonSerializer.Serialize(change, RosterJson.Default.PendingChange));
        Finish(change);
    }

    /// <summary>Every step can be taken twice.</summary>
    private void Finish(PendingChange change) => library.Edit(() =>
    {
        if (change.Correction is { } correction)
        {
            OutdateResultsWithoutModel(change.Participant, correction);
            CorrectModels(change.Participant, correction);
            CorrectRuns(change.Participant, correction);
            CorrectNote(change.Participant, correction);
            _results.Review();
        }
        else
        {
            EraseFiles(change.Participant);
        }

        File.Delete(Journal);
    });

    private string?[] RegroupedStudies(string code, Correction correction) =>
        [.. RunsOf(code).Where(run => run.Group is not null && NewGroup(run, correction) != run.Group).Select(run => run.Study)];

    /// <summary>A model that is gone is taken to have learnt from the whole of its study's cohort.</summary>
    private void OutdateResultsWithoutModel(string code, Correction correction)
    {
        string?[] CohortsOf(string person) => [.. RunsOf(person).Where(run => run.Group is not null).Select(run => run.Study)];
        string?[] own = CohortsOf(code), other = correction.Code == code ? [] : CohortsOf(correction.Code!);
        string?[] changed = [.. RegroupedStudies(code, correction), .. own.Intersect(other)];
        _results.MarkWithoutModel(session => changed.Contains(session.Study)
            || (session.Participant == code && other.Contains(session.Study))
            || (session.Participant == correction.Code && correction.Code != code && own.Contains(session.Study)));
    }

    private void CorrectModels(string code, Correction correction)
    {
        string?[] regrouped = RegroupedStudies(code, correction);
        foreach (ModelEntry model in ModelsOf(code))
        {
            ModelEntry renamed = Recoded(model, participant => participant == code ? correction.Code! : participant);
            library.Models.Save(model.Cohort && regrouped.Contains(model.Study) ? renamed.WithWarning(OutdatedResults.Regrouped) : renamed);
        }
    }

    private void CorrectRuns(string code, Correction correction)
    {
        foreach (RecordingEntry run in RunsOf(code))
        {
            library.Recordings.Save(run with { Participant = correction.Code!, Group = NewGroup(run, correction) });
        }
    }

    /// <summary>Two people who are merged keep both notes, and the details of the one whose code stays come first.</summary>
    private void CorrectNote(string code, Correction correction)
    {
        PersonNote own = correction.ApplyTo(library.NoteOf(code));
        if (correction.Code == code)
        {
            Keep(own);
            return;
        }

        PersonNote other = library.NoteOf(correction.Code!);
        string text = other.Text.EndsWith(own.Text, StringComparison.Ordinal) ? other.Text : $"{other.Text} {own.Text}";
        Keep((correction with { Note = text }).ApplyTo(Detail.Fill(other, own)));
        library.Notes.Delete(own.Id);
    }

    private void DeleteModels(IEnumerable<ModelEntry> models)
    {
        foreach (ModelEntry model in models)
        {
            _results.MarkWithdrawn(model.Id);
            new ModelStore(library).Delete(model.Id);
        }
    }

    private void EraseFiles(string code)
    {
        ModelEntry[] models = [.. ModelsOf(code)];
        string[] ids = [.. RunsOf(code).Select(run => run.Id), .. models.Select(model => model.Id)];
        if (ids.Length > 0)
        {
            library.Erasures.Save(Erasure.Of(ids, library.Clock.Now));
        }

        DeleteModels(models);
        foreach (RecordingEntry run in RunsOf(code))
        {
            library.Recordings.Delete(run.Id);
        }

        library.Models.DeleteUnlisted(code);
        library.Recordings.DeleteUnlisted(code);
        library.Notes.Delete(Names.Digest(code));
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(PendingChange))]
internal sealed partial class RosterJson : JsonSerializerContext;
