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
    /// <summary>The protocol as it was. Null only in notes of version 1.0, until they are upgraded.</summary>
    public string? Study { get; set; }

    /// <summary>Version 1.0 kept no protocols, so its recordings are taken to follow the file as it stood at the upgrade.</summary>
    public bool StudyIsAssumed { get; set; }

    /// <summary>Set when the participant is part of a cohort.</summary>
    public string? Group { get; set; }

    /// <summary>Set for a screening session: the model to judge it by. Such a recording is never trained on.</summary>
    public string? Model { get; set; }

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

    public static string NewId(Origin origin, DateTimeOffset now) => Labelled(Names.Fresh(now), origin);

    /// <summary>Synthetic data says so in its file's name, which goes with it into downloads and the titles of reports.</summary>
    public static string Labelled(string id, Origin? origin) => origin == Origin.Synthetic ? $"{id}-synthetic" : id;
}
