using System.Text.Json;
using System.Text.Json.Serialization;
using Edge.Console.Input;
using Edge.Console.Protocols;

namespace Edge.Console.Storage;

/// <summary>Where samples came from. Data of different origins is never trained on together.</summary>
internal enum Origin
{
    [JsonStringEnumMemberName("headset")]
    Headset,

    [JsonStringEnumMemberName("synthetic")]
    Synthetic,

    [JsonStringEnumMemberName("replay")]
    Replay,

    [JsonStringEnumMemberName("imported")]
    Imported,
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
internal sealed record Timing(double ClockErrorMs, double FrameMs, int LateFrames, double DisplayDelayMs, int DroppedTrials = 0);

internal sealed record RecordingEntry(
    string Id, DateTimeOffset Created, Origin Origin, string Protocol, string Title, IReadOnlyList<string> Classes, string Participant)
    : IEntry
{
    /// <summary>Begins the id of an imported recording, and the protocol of its study.</summary>
    public const string ImportPrefix = "imported-";

    private const string GiveLabel = "Give its person a group, or delete it and import it with a label or an events file.";

    /// <summary>The protocol as it was. Null only in notes of version 1.0, until they are upgraded.</summary>
    public string? Study { get; set; }

    /// <summary>Version 1.0 kept no protocols, so its recordings are taken to follow the file as it stood at the upgrade.</summary>
    public bool StudyIsAssumed { get; set; }

    /// <summary>Set when the participant is part of a cohort.</summary>
    public string? Group { get; set; }

    /// <summary>Set for a screening session: the model to judge it by. Such a recording is never trained on.</summary>
    public string? Model { get; set; }

    /// <summary>The path that it was imported from, below the folder or zip file that was chosen.</summary>
    public string? FileName { get; set; }

    /// <summary>What an import said that the whole file is: a person's class, or a cohort's condition.</summary>
    public string? Label { get; set; }

    /// <summary>The session that an import put it in. Without one, a session is a day.</summary>
    public string? Session { get; set; }

    /// <summary>Its file stated no date, so it has that of its import.</summary>
    public bool DateIsUnknown { get; set; }

    /// <summary>The tag of the language in which its task was presented.</summary>
    public string? Language { get; set; }

    public Completion Completion { get; set; }

    public bool HasEveryClass { get; set; }

    /// <summary>What was wrong with it, in sentences.</summary>
    public IReadOnlyList<string> Problems { get; set; } = [];

    /// <summary>Left out of training, for its bad signal or by the operator.</summary>
    public bool Excluded { get; set; }

    public int Trials { get; set; }

    public double Seconds { get; set; }

    public long LostSamples { get; set; }

    public long Bytes { get; set; }

    public Performance? Performance { get; set; }

    public Timing? Timing { get; set; }

    /// <summary>The trainer's "screening" object.</summary>
    public JsonElement? Screening { get; set; }

    /// <summary>The rest of a screening's result.</summary>
    public ResultSheet? Sheet { get; set; }

    internal bool IsImported => Id.StartsWith(ImportPrefix, StringComparison.Ordinal);

    /// <summary>Whether there is anything in it to learn.</summary>
    internal bool IsTrainable => HasEveryClass || (IsImported && (Label ?? Group) is not null);

    /// <summary>Null for a run that is trained on, or that is not meant to be.</summary>
    public string? WhyLeftOut() => this switch
    {
        { Model: not null } or { Completion: Completion.Recording } => null,
        { IsTrainable: true, Excluded: false } => null,
        { IsTrainable: true } => Problems.Count > 0 ? "Left out of training for that." : "Left out of training by the operator.",
        { IsImported: true, Classes.Count: 0, Trials: > 0 } =>
            $"Left out of training: its markers are of too many kinds to be classes. {GiveLabel}",
        { IsImported: true } => $"Left out of training: it has {(Classes.Count == 0 ? "no markers" : "one kind of marker")}. {GiveLabel}",
        { Completion: Completion.Interrupted } => "Left out of training: it ended before every class had a trial.",
        _ => "Left out of training: it does not have a marker for each of two or more classes.",
    };

    public static string NewId(Origin origin, DateTimeOffset now) => Labelled(Names.Fresh(now), origin);

    /// <summary>Synthetic data says so in its file's name, which goes with it into downloads and the titles of reports.</summary>
    public static string Labelled(string id, Origin? origin) => origin == Origin.Synthetic ? $"{id}-synthetic" : id;
}
