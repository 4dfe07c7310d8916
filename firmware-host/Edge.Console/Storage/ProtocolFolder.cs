using Edge.Console.Protocols;

namespace Edge.Console.Storage;

/// <summary>A protocol, or the reason why its file cannot be used.</summary>
internal sealed record ProtocolListing(string Id, bool BuiltIn, Protocol? Protocol, string? Error)
{
    public string Revision { get; init; } = "";

    /// <summary>The study that its recordings would belong to.</summary>
    public string? Study => Protocol is null ? null : StudyEntry.IdOf(Id, Protocol);
}

internal sealed class ProtocolFolder(string folder) : EditableFolder<Protocol>(folder, "protocol", BuiltIn)
{
    private static readonly string[] BuiltIn =
        ["eyes", "flicker", "imagery", "mental-tasks", "oddball", "rest", "rest-closed", "zero-back", "one-back", "pictures"];

    public IReadOnlyList<ProtocolListing> All =>
    [
        .. from file in ReadAll()
           select new ProtocolListing(file.Id, file.BuiltIn, file.Content, file.Error) { Revision = RevisionOf(file.Id) },
    ];

    protected override Protocol Parse(string text, string name) => ProtocolFile.Parse(text, name);
}
