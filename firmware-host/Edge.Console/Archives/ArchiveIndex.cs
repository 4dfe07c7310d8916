using System.Text.Json.Serialization;
using Edge.Console.Storage;

namespace Edge.Console.Archives;

/// <summary>What another console needs of an exported study, beyond BIDS. Paths are relative to the archive's one folder.</summary>
internal sealed record ArchiveIndex(
    int Format,
    StudyEntry Study,
    IReadOnlyList<ArchivedRecording> Recordings,
    IReadOnlyList<ArchivedModel> Models,
    IReadOnlyList<PersonNote> Notes)
{
    public const int CurrentFormat = 2;

    /// <summary>BIDS leaves this folder to each tool.</summary>
    public const string Folder = "sourcedata/edge", Path = $"{Folder}/study.json";

    /// <summary>Every erasure that its library knew of. Format 1 has none.</summary>
    public IReadOnlyList<Erasure> Erasures { get; set; } = [];
}

internal sealed record ArchivedRecording(RecordingEntry Entry, string File, string? Report);

internal sealed record ArchivedModel(ModelEntry Entry, string File, string? Report);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    WriteIndented = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(ArchiveIndex))]
[JsonSerializable(typeof(PoolingQuestion))]
internal sealed partial class ArchiveJson : JsonSerializerContext;
