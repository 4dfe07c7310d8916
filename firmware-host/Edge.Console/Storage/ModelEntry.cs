using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Console.Input;
using Edge.Core.Models;

namespace Edge.Console.Storage;

internal sealed record ModelEntry(
    string Id,
    DateTimeOffset Created,
    string Title,
    string Recipe,
    long Bytes,
    IReadOnlyList<string> Classes,
    IReadOnlyList<string> Channels,
    IReadOnlyList<string> Triggers,
    bool EventLocked,
    bool Cohort) : IEntry
{
    /// <summary>What it was trained on; null if this library does not know.</summary>
    public TrainingSource? Source { get; set; }

    /// <summary>The trainer's "heldOut" object.</summary>
    public JsonElement? HeldOut { get; set; }

    /// <summary>The study whose task it learnt, where that is known.</summary>
    public string? Study { get; set; }

    public bool Synthetic { get; set; }

    public bool HasReport { get; set; }

    public bool IssuesCommands { get; set; }

    /// <summary>The class that is no command.</summary>
    public string? IdleClass { get; set; }

    /// <summary>The group that a cohort model screens for.</summary>
    public string? Positive { get; set; }

    /// <summary>The one condition that a cohort model learnt from, if one was chosen.</summary>
    public string? Condition { get; set; }

    /// <summary>The choices that it was trained with, as the fields of a request to train.</summary>
    public JsonElement? Choices { get; set; }

    /// <summary>The recordings that it learnt from. Version 1.0 did not note them.</summary>
    public IReadOnlyList<string> Recordings { get; set; } = [];

    /// <summary>Reasons to trust it less, in sentences. Its screening results repeat them.</summary>
    public IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>How it did on later runs, oldest first.</summary>
    public IReadOnlyList<ModelTest> Tests { get; set; } = [];

    public static ModelEntry Describe(string id, DateTimeOffset now, string title, Model model, long bytes)
    {
        Provenance origin = model.Provenance;
        return new(id, now, title, origin.Recipe, bytes, model.Classes, model.Channels, model.Triggers, model.IsEventLocked, model.IsCohort)
        {
            Synthetic = origin.Synthetic,
            Study = Names.IsIdentifier(origin.Study) ? origin.Study : null,
            HeldOut = origin.HeldOut is { } heldOut ? Summarise(heldOut, origin.Split, model.Classes.Count) : null,
            Positive = model.Rule.Cohort is { } cohort ? model.Classes[cohort.Positive] : null,
            IssuesCommands = model.IssuesCommands,
            IdleClass = model.Classes.ElementAtOrDefault(model.Rule.Idle),
        };
    }

    public ModelEntry WithWarning(string warning) => this with { Warnings = [.. Warnings.Union([warning])] };

    /// <summary>The same model, with its participants under other codes.</summary>
    public ModelEntry WithCodes(Func<string, string> rename)
    {
        if (Source is null)
        {
            return this;
        }

        string title = Title;
        if (Source.Participants is [string only] && title.EndsWith(Dataset.TitleOf("", only), StringComparison.Ordinal))
        {
            title = title[..^only.Length] + rename(only);
        }

        return this with { Title = title, Source = Source with { Participants = [.. Source.Participants.Select(rename).Distinct()] } };
    }

    /// <summary>The verdict that a model file carries, in the trainer's fields.</summary>
    private static JsonElement Summarise(HeldOutResult result, string split, int classes) => JsonElement.Parse(new JsonObject
    {
        ["split"] = split,
        ["balancedAccuracy"] = result.BalancedAccuracy,
        ["interval"] = new JsonObject { ["low"] = result.Low, ["high"] = result.High },
        ["chance"] = 1.0 / classes,
        ["betterThanChance"] = result.Verdict == VerdictKind.BetterThanChance,
        ["verdictKind"] = result.Kind,
        ["headline"] = result.Headline,
        ["detail"] = result.Reason,
        ["rejectRate"] = 1 - result.Answered,
        ["acceptedAccuracy"] = result.Answered > 0 ? result.AcceptedAccuracy : null,
        ["rarelyAnswers"] = result.RarelyAnswers,
    }.ToJsonString());
}

internal sealed record TrainingSource(Origin Origin, string Protocol, IReadOnlyList<string> Participants);

/// <summary>A model's score on a run that it did not learn from.</summary>
/// <param name="Recording">The run.</param>
/// <param name="Recorded">When that was made.</param>
/// <param name="BalancedAccuracy">Null if no decision could be scored.</param>
/// <param name="Answered">The share of decisions that named a class.</param>
/// <param name="Scored">The number of decisions behind the accuracy.</param>
internal sealed record ModelTest(string Recording, DateTimeOffset Recorded, double? BalancedAccuracy, double Answered, int Scored);

/// <summary>
/// What is remembered of a model's bytes after it is deleted, for the day that it is uploaded again. It names no person.
/// Its id is the digest of the file.
/// </summary>
internal sealed record ModelOrigin(
    string Id,
    DateTimeOffset Created,
    bool Synthetic,
    string? Study,
    IReadOnlyList<string> Recordings,
    IReadOnlyList<string> Warnings,
    JsonElement? HeldOut) : IEntry;
