using System.Text.Json.Serialization;
using Edge.Console.Device;
using Edge.Console.Protocols;
using Edge.Console.Storage;

namespace Edge.Console.Web;

internal sealed record Problem(string Error, string Type = "error");

internal sealed record Status(DeviceState Device, int Clients);

internal sealed record RunRequest(string? Model);

internal sealed record TrainRequest(string? Dataset, string? Recipe);

internal sealed record CohortRequest(string? Protocol);

internal sealed record Plan(Protocol Protocol, IReadOnlyList<Trial> Trials);

internal sealed record Catalogue(
    IReadOnlyList<RecordingEntry> Recordings,
    IReadOnlyList<Dataset> Datasets,
    IReadOnlyList<ModelEntry> Models,
    IReadOnlyList<ProtocolListing> Protocols,
    Dictionary<string, int> Pictures,
    long FreeBytes);

/// <summary>What a client sends on the feed: a ping, a marker, or the finish of the run that it presents.</summary>
internal sealed record ClientMessage(string? Type, double Sent, string? Label, double? At, double Duration, Timing? Timing);

internal sealed record Pong(double Sent, double Clock, string Type = "pong");

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, UseStringEnumConverter = true)]
[JsonSerializable(typeof(Problem))]
[JsonSerializable(typeof(Status))]
[JsonSerializable(typeof(RunRequest))]
[JsonSerializable(typeof(RecordRequest))]
[JsonSerializable(typeof(TrainRequest))]
[JsonSerializable(typeof(CohortRequest))]
[JsonSerializable(typeof(Plan))]
[JsonSerializable(typeof(Catalogue))]
[JsonSerializable(typeof(ClientMessage))]
[JsonSerializable(typeof(Pong))]
internal sealed partial class WebJson : JsonSerializerContext;
