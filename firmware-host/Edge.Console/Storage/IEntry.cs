using System.Text.Json.Serialization;

namespace Edge.Console.Storage;

/// <summary>The notes that are kept beside a file, as ID.json.</summary>
internal interface IEntry
{
    string Id { get; }

    DateTimeOffset Created { get; }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    WriteIndented = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(RecordingEntry))]
[JsonSerializable(typeof(ModelEntry))]
[JsonSerializable(typeof(ModelOrigin))]
[JsonSerializable(typeof(StudyEntry))]
[JsonSerializable(typeof(PersonNote))]
[JsonSerializable(typeof(Erasure))]
internal sealed partial class EntryJson : JsonSerializerContext;
