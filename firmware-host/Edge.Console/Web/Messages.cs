using System.Text.Json.Serialization;
using Edge.Console.Archives;
using Edge.Console.Device;
using Edge.Console.Imports;
using Edge.Console.Jobs;
using Edge.Console.Protocols;
using Edge.Console.Signals;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Core.Languages;

namespace Edge.Console.Web;

internal sealed record Problem(string Error, string Type = "error");

internal sealed record Status(DeviceState Device, int Clients);

internal sealed record RunRequest(string? Model, bool Muted = false);

internal sealed record TestRequest(string? Recording);

internal sealed record ExcludeRequest([property: JsonRequired] bool Excluded);

internal sealed record SpeechRequest(string? Text);

internal sealed record CohortRequest(string? Protocol);

internal sealed record LanguageChoice(string? Id);

internal sealed record Plan(Protocol Protocol, IReadOnlyList<Trial> Trials)
{
    public Layout Layout => Layout.Of(Protocol);
}

internal sealed record Catalogue(
    IReadOnlyList<RecordingEntry> Recordings,
    IReadOnlyList<Dataset> Datasets,
    IReadOnlyList<ModelEntry> Models,
    IReadOnlyList<ProtocolListing> Protocols,
    IReadOnlyList<TargetBoardListing> Boards,
    Dictionary<string, int> Pictures,
    long FreeBytes,
    IReadOnlyList<StudyEntry> Studies,
    IReadOnlyList<PersonNote> Notes,
    Language Language,
    IReadOnlyList<LanguageListing> Languages,
    Dictionary<string, string> Revisions,
    Dictionary<string, Balance[]> Balances)
{
    /// <summary>Why each run is left out of training, by its id.</summary>
    public Dictionary<string, string> LeftOut =>
        Recordings.Where(run => run.WhyLeftOut() is not null).ToDictionary(run => run.Id, run => run.WhyLeftOut()!);
}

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
[JsonSerializable(typeof(FlickerRequest))]
[JsonSerializable(typeof(TestRequest))]
[JsonSerializable(typeof(ExcludeRequest))]
[JsonSerializable(typeof(Correction))]
[JsonSerializable(typeof(ImportOutcome))]
[JsonSerializable(typeof(ImportReview))]
[JsonSerializable(typeof(ImportState))]
[JsonSerializable(typeof(Overview))]
[JsonSerializable(typeof(Excerpt))]
[JsonSerializable(typeof(LanguageChoice))]
[JsonSerializable(typeof(SpeechRequest))]
[JsonSerializable(typeof(Plan))]
[JsonSerializable(typeof(Catalogue))]
[JsonSerializable(typeof(ClientMessage))]
[JsonSerializable(typeof(Pong))]
internal sealed partial class WebJson : JsonSerializerContext;
