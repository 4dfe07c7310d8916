using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Core;
using Edge.Core.Languages;
using Edge.Core.Models;

namespace Edge.Console.Studies;

/// <summary>What the trainer cannot know about a screening: whether the session is comparable with the cohort at all.</summary>
internal sealed class ScreeningRules(Library library)
{
    private const string Inconclusive = "inconclusive";

    private static Language English => Language.English;

    /// <summary>The session with its result, as it will stay. One that is withheld keeps no score.</summary>
    public RecordingEntry Conclude(RecordingEntry session, ModelEntry model, JsonElement screening)
    {
        List<Reason> reasons = Reasons(session, model);
        string[] texts = [.. reasons.Select(reason => reason.Text)];
        if (reasons.Count > 0)
        {
            JsonNode withheld = JsonNode.Parse(screening.GetRawText())!;
            withheld["outcome"] = Inconclusive;
            withheld["score"] = 0.5;
            withheld["low"] = 0;
            withheld["high"] = 1;
            withheld["reason"] = reasons[0].Code;
            withheld["summary"] = $"Inconclusive. {string.Join(' ', texts)} {English.Say("result.caveat")}";
            screening = JsonElement.Parse(withheld.ToJsonString());
        }

        ResultSheet sheet = Sheet(session, model, screening, texts, []) with { Replaces = session.Sheet?.Verdict };
        return session with { Model = model.Id, Screening = screening, Sheet = sheet };
    }

    /// <summary>For a result of version 1.0. Its outcome stands, and what would now withhold it becomes a warning.</summary>
    public ResultSheet SheetOfOldResult(RecordingEntry session, JsonElement screening)
    {
        ModelEntry? model = library.Models.Find(session.Model);
        string?[] warnings = model is null
            ? [session.Performance?.WhyNotDone(), English.Say("record.model-deleted")]
            : [.. Reasons(session, model).Select(reason => reason.Text)];
        return Sheet(session, model, screening, [], warnings);
    }

    private static string Verdict(JsonElement screening)
    {
        if (screening.TextOf("outcome") is not { } outcome || outcome == Inconclusive)
        {
            return English.Say("record.inconclusive");
        }

        bool includesBoth = screening.NumberOf("low") < 0.5 && screening.NumberOf("high") > 0.5;
        return includesBoth ? English.Say("record.unclear") : English.Say("record.resembles", ("group", outcome));
    }

    /// <summary>A study that is not in this library is still known by its digest. One of imported recordings had no protocol.</summary>
    private bool HasProtocol(string? study) => study is not null && library.Studies.Find(study) is not { Frozen: null };

    private IEnumerable<string> Warnings(RecordingEntry session, ModelEntry? model)
    {
        // The researcher named the task of an import, and so vouches that its recordings share it.
        bool isSameImport = session.FileName is not null && session.Study == model?.Study;
        (bool Applies, string Key)[] warnings =
        [
            (session.Origin == Origin.Synthetic, "record.synthetic-session"),
            (session.Origin == Origin.Replay, "record.replayed"),
            (model is not null && new Roster(library).LearntFrom(model, session.Participant), "record.trained-on"),
            (model?.HeldOut?.FlagOf("betterThanChance") == false, "record.unproven"),
            (model is not null && !HasProtocol(model.Study) && !isSameImport, "record.unknown-task"),
            (HasProtocol(model?.Study) && !HasProtocol(session.Study), "record.unknown-session-task"),
            (session.Completion == Completion.Interrupted, "record.cut-short"),
        ];
        return warnings.Where(warning => warning.Applies).Select(warning => English.Say(warning.Key)).Concat(model?.Warnings ?? []);
    }

    /// <summary>Why a session can have no outcome, whatever its score.</summary>
    private List<Reason> Reasons(RecordingEntry session, ModelEntry model)
    {
        List<Reason> reasons = [];
        if (ChangedTask(session, model) is { } changed)
        {
            reasons.Add(new Reason("changed-task", changed));
        }

        if (session.Performance?.WhyNotDone() is { } notDone)
        {
            reasons.Add(new Reason("task-not-done", notDone));
        }

        if (model.Synthetic && session.Origin != Origin.Synthetic)
        {
            reasons.Add(new Reason("synthetic-model", English.Say("record.synthetic-model")));
        }

        return reasons;
    }

    private string? ChangedTask(RecordingEntry session, ModelEntry model)
    {
        if (model.Condition is { } condition && session is { Label: { } label } && label != condition)
        {
            return English.Say("record.changed-task-how", ("differences", $"{label} ≠ {condition}"));
        }

        if (!HasProtocol(model.Study) || !HasProtocol(session.Study) || StudyEntry.HaveSameTask(model.Study!, session.Study!))
        {
            return null;
        }

        return library.Studies.Find(session.Study)?.Frozen is { } presented && library.Studies.Find(model.Study)?.Frozen is { } learnt
            ? English.Say("record.changed-task-how", ("differences", string.Join("; ", TaskIdentity.Differences(presented, learnt))))
            : English.Say("record.changed-task");
    }

    private ResultSheet Sheet(RecordingEntry session, ModelEntry? model, JsonElement screening, string[] reasons, string?[] moreWarnings)
    {
        CohortRule? cohort = model is null ? null : CohortOf(model);
        Performance? answers = session.Performance;
        string[] warnings = [.. moreWarnings.OfType<string>(), .. Warnings(session, model), .. session.Problems.Except(reasons)];
        return new ResultSheet(Verdict(screening), reasons, warnings)
        {
            Model = model is null ? null : $"{model.Title} ({model.Recipe})",
            OtherGroup = model?.Classes.FirstOrDefault(name => name != screening.TextOf("positive")),
            Sensitivity = cohort is null ? null : Interval.Wilson(cohort.Sensitivity, cohort.PositivePeople),
            Specificity = cohort is null ? null : Interval.Wilson(cohort.Specificity, cohort.People - cohort.PositivePeople),
            HitRate = answers is null ? null : Interval.Wilson((double)answers.Hits / answers.Targets, answers.Targets),
            FalseAlarmRate = answers is null ? null : Interval.Wilson((double)answers.FalseAlarms / answers.NonTargets, answers.NonTargets),
        };
    }

    private CohortRule? CohortOf(ModelEntry model)
    {
        try
        {
            return Model.Load(library.Models.FileOf(model.Id)).Rule.Cohort;
        }
        catch (InputException)
        {
            // A damaged model must not keep an old library from opening.
            return null;
        }
    }

    /// <summary>A name for programs, and a sentence for people.</summary>
    private sealed record Reason(string Code, string Text);
}
