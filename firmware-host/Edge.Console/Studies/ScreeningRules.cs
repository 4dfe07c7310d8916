using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Core;
using Edge.Core.Models;

namespace Edge.Console.Studies;

/// <summary>What the trainer cannot know about a screening: whether the session is comparable with the cohort at all.</summary>
internal sealed class ScreeningRules(Library library)
{
    private const string Inconclusive = "inconclusive";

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
            withheld["summary"] = $"Inconclusive. {string.Join(' ', texts)} This is a research screening result, not a diagnosis.";
            screening = JsonElement.Parse(withheld.ToJsonString());
        }

        return session with { Screening = screening, Sheet = Sheet(session, model, screening, texts, []) };
    }

    /// <summary>For a result of version 1.0. Its outcome stands, and what would now withhold it becomes a warning.</summary>
    public ResultSheet SheetOfOldResult(RecordingEntry session, JsonElement screening)
    {
        ModelEntry? model = library.Models.Find(session.Model);
        string?[] warnings = model is null
            ? [session.Performance?.WhyNotDone(), "The model was deleted before results kept their warnings, so some may be missing."]
            : [.. Reasons(session, model).Select(reason => reason.Text)];
        return Sheet(session, model, screening, [], warnings);
    }

    private static string Verdict(JsonElement screening)
    {
        if (screening.TextOf("outcome") is not { } outcome || outcome == Inconclusive)
        {
            return "Inconclusive";
        }

        bool includesBoth = screening.NumberOf("low") < 0.5 && screening.NumberOf("high") > 0.5;
        return includesBoth ? "No clear resemblance" : $"Resembles the {outcome} group";
    }

    /// <summary>A study that is not in this library is still known by its digest. One of imported recordings had no protocol.</summary>
    private bool KnowsTask(ModelEntry model) => model.Study is not null && library.Studies.Find(model.Study) is not { Frozen: null };

    private IEnumerable<string> Warnings(RecordingEntry session, ModelEntry? model)
    {
        (bool Applies, string Text)[] warnings =
        [
            (session.Origin == Origin.Synthetic, "This session is synthetic. It describes no real person."),
            (session.Origin == Origin.Replay, "This session's signal was replayed from a file, and not recorded from the participant."),
            (model?.Source?.Participants.Contains(session.Participant) == true,
                "This participant is one of those that the model learnt from, so the result is no test."),
            (model?.HeldOut?.FlagOf("betterThanChance") == false, "The model was not shown to beat chance on held-out people."),
            (model is not null && !KnowsTask(model),
                "The model does not say which task its cohort did. The result holds only if it was this one."),
            (session.Completion == Completion.Interrupted, "The session was cut short."),
        ];
        return warnings.Where(warning => warning.Applies).Select(warning => warning.Text).Concat(model?.Warnings ?? []);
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
            reasons.Add(new Reason("synthetic-model", "The model was trained on synthetic people."));
        }

        return reasons;
    }

    private string? ChangedTask(RecordingEntry session, ModelEntry model)
    {
        if (!KnowsTask(model) || StudyEntry.HaveSameTask(model.Study!, session.Study!))
        {
            return null;
        }

        const string Changed = "The task was not the one that the cohort did";
        return library.Studies.Find(session.Study)?.Frozen is { } presented && library.Studies.Find(model.Study)?.Frozen is { } learnt
            ? $"{Changed}: {string.Join("; ", TaskIdentity.Differences(presented, learnt))}."
            : $"{Changed}.";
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
