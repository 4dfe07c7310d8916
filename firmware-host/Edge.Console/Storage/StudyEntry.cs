using Edge.Console.Input;
using Edge.Console.Protocols;

namespace Edge.Console.Storage;

/// <summary>One frozen protocol. Its participants and sessions are the recordings that name it.</summary>
/// <param name="Id">The protocol's name, and then the digest of its task.</param>
/// <param name="Created">When it was first recorded.</param>
/// <param name="Protocol">The name of the protocol's file, which may since have changed or gone.</param>
/// <param name="Title">For people.</param>
/// <param name="Frozen">The protocol as it was; null for recordings that followed none, or one that is not known.</param>
internal sealed record StudyEntry(string Id, DateTimeOffset Created, string Protocol, string Title, Protocol? Frozen) : IEntry
{
    private const int MaxPrefixLength = 27;

    public static string IdOf(string protocolId, Protocol? protocol)
    {
        string prefix = protocolId[..Math.Min(protocolId.Length, MaxPrefixLength)];
        return $"{prefix}-{(protocol is null ? Names.Digest(protocolId) : TaskIdentity.Digest(protocol))}";
    }

    /// <summary>Copies of a protocol under other names are other studies of the same task.</summary>
    public static bool HaveSameTask(string first, string second) =>
        first.TakeLast(Names.DigestLength).SequenceEqual(second.TakeLast(Names.DigestLength));
}
