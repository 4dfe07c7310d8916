using System.Text.Json;
using System.Text.Json.Serialization;
using Edge.Console.Input;
using Edge.Console.Storage;
using Edge.Core.Files;

namespace Edge.Console.Studies;

/// <summary>What to correct about a person. What is null stays as it is.</summary>
/// <param name="Code">Their right code.</param>
/// <param name="Group">Their right group; empty for none.</param>
/// <param name="Study">A study whose runs get the group even if they had none, or the only one whose runs lose it.</param>
/// <param name="Note">The operator's note; empty for none.</param>
/// <param name="Merge">Whether the code may be one that is in use, since the two are one person.</param>
internal sealed record Correction(string? Code = null, string? Group = null, string? Study = null, string? Note = null, bool Merge = false);

/// <summary>A correction, or with none an erasure, that has begun.</summary>
internal sealed record PendingChange(string Participant, Correction? Correction);

/// <summary>
/// Corrects and erases people. A change touches many files, so it is written down first, and one that is cut short is finished at the
/// next start.
/// </summary>
internal sealed class Roster(Library library)
{
    private const string Regrouped = "A participant's group was corrected after this model was trained. Train it again.";

    private string Journal => library.PathOf("pending.json");

    public bool Has(string code) => RunsOf(code).Any() || ModelsOf(code).Any() || library.Notes.Find(Names.Digest(code)) is not null;

    /// <summary>The models that learnt from a person. They hold some of that person's data, and their reports hold the code.</summary>
    public IEnumerable<ModelEntry> ModelsOf(string code)
    {
        var runs = RunsOf(code).Select(run => run.Id).ToHashSet();
        return library.Models.All.Where(model => model.Source?.Participants.Contains(code) == true || runs.Overlaps(model.Recordings));
    }

    /// <summary>The group that a person's runs of this origin have.</summary>
    public string? GroupOf(string code, Origin origin) =>
        RunsOf(code).FirstOrDefault(run => run.Origin == origin && run.Group is not null)?.Group;

    public void Correct(string code, Correction asked) => library.Edit(() =>
    {
        Correction correction = asked with
        {
            Code = asked.Code is null ? code : Names.Participant(asked.Code),
            Group = asked.Group is null ? null : Names.Group(asked.Group) ?? "",
        };
        if (correction.Code != code && Has(correction.Code!))
        {
            CheckMerge(code, correction);
        }

        Begin(new PendingChange(code, correction));
    });

    /// <summary>Deletes a person's recordings, results and note, and every model that learnt from them.</summary>
    public void Erase(string code) => library.Edit(() => Begin(new PendingChange(code, null)));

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
        if (correction.Group is null || run.Model is not null)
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
            CorrectModels(change.Participant, correction);
            CorrectRuns(change.Participant, correction);
            CorrectNote(change.Participant, correction);
        }
        else
        {
            EraseFiles(change.Participant);
        }

        File.Delete(Journal);
    });

    private void CorrectModels(string code, Correction correction)
    {
        string?[] regrouped = [.. RunsOf(code).Where(run => NewGroup(run, correction) != run.Group).Select(run => run.Study)];
        foreach (ModelEntry model in ModelsOf(code))
        {
            ModelEntry renamed = model.WithCodes(participant => participant == code ? correction.Code! : participant);
            bool isOutdated = model.Cohort && regrouped.Contains(model.Study);
            library.Models.Save(isOutdated ? renamed with { Warnings = [.. model.Warnings.Union([Regrouped])] } : renamed);
        }
    }

    private void CorrectRuns(string code, Correction correction)
    {
        foreach (RecordingEntry run in RunsOf(code))
        {
            library.Recordings.Save(run with { Participant = correction.Code!, Group = NewGroup(run, correction) });
        }
    }

    private void CorrectNote(string code, Correction correction)
    {
        string oldId = Names.Digest(code);
        string newId = Names.Digest(correction.Code!);
        string? own = correction.Note ?? library.Notes.Find(oldId)?.Text;
        string? other = newId == oldId ? null : library.Notes.Find(newId)?.Text;
        bool isMerged = other?.EndsWith(own ?? "", StringComparison.Ordinal) == true;
        if (Names.Note(isMerged ? other : $"{other} {own}") is { } text)
        {
            library.Notes.Save(new PersonNote(newId, library.Clock.Now, correction.Code!, text));
            if (newId == oldId)
            {
                return;
            }
        }

        library.Notes.Delete(oldId);
    }

    private void EraseFiles(string code)
    {
        foreach (ModelEntry model in ModelsOf(code))
        {
            new ModelStore(library).Delete(model.Id);
        }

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
