using System.Text.Json;
using System.Text.Json.Serialization;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Core.Models;

namespace Edge.Console.Storage;

/// <summary>The notes that are kept beside a file, as ID.json.</summary>
internal interface IEntry
{
    string Id { get; }

    DateTimeOffset Created { get; }
}

/// <summary>Where samples came from. Data of different origins is never trained on together.</summary>
internal enum Origin
{
    [JsonStringEnumMemberName("headset")]
    Headset,

    [JsonStringEnumMemberName("synthetic")]
    Synthetic,

    [JsonStringEnumMemberName("replay")]
    Replay,
}

internal enum Completion
{
    [JsonStringEnumMemberName("recording")]
    Recording,

    [JsonStringEnumMemberName("complete")]
    Complete,

    [JsonStringEnumMemberName("interrupted")]
    Interrupted,
}

/// <summary>What the browser measured of its own stimulus timing.</summary>
internal sealed record Timing(double ClockErrorMs, double FrameMs, int LateFrames, double DisplayDelayMs);

internal sealed record RecordingEntry(
    string Id, DateTimeOffset Created, Origin Origin, string Protocol, string Title, IReadOnlyList<string> Classes, string Participant)
    : IEntry
{
    /// <summary>Set when the participant is part of a cohort.</summary>
    public string? Group { get; set; }

    /// <summary>Set for a screening session: the model to judge it by. Such a recording is never trained on.</summary>
    public string? Model { get; set; }

    public Completion Completion { get; set; }

    public bool HasEveryClass { get; set; }

    public int Trials { get; set; }

    public double Seconds { get; set; }

    public long LostSamples { get; set; }

    public long Bytes { get; set; }

    public Performance? Performance { get; set; }

    public Timing? Timing { get; set; }

    /// <summary>The trainer's "screening" object.</summary>
    public JsonElement? Screening { get; set; }

    public static string NewId(Origin origin) => Labelled(Names.Fresh(), origin);

    /// <summary>Synthetic data says so in its file's name, which goes with it into downloads and the titles of reports.</summary>
    public static string Labelled(string id, Origin origin) => origin == Origin.Synthetic ? $"{id}-synthetic" : id;
}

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
    /// <summary>What it was trained on; null if it was uploaded.</summary>
    public TrainingSource? Source { get; set; }

    /// <summary>The trainer's "heldOut" object.</summary>
    public JsonElement? HeldOut { get; set; }

    public static ModelEntry Describe(string id, string title, Model model, long bytes) => new(
        id, DateTimeOffset.Now, title, model.Provenance.Recipe, bytes,
        model.Classes, model.Channels, model.Triggers, model.IsEventLocked, model.IsCohort);
}

internal sealed record TrainingSource(Origin Origin, string Protocol, IReadOnlyList<string> Participants);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    WriteIndented = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(RecordingEntry))]
[JsonSerializable(typeof(ModelEntry))]
internal sealed partial class EntryJson : JsonSerializerContext;
