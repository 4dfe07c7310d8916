using Edge.Console.Input;

namespace Edge.Console.Storage;

/// <summary>
/// What is left of an erased person: digests of the ids of their recordings, and of the models that learnt from them. These show a
/// copy for what it is when it comes back. The code is not among them, since a short code could be guessed from its digest.
/// </summary>
internal sealed record Erasure(string Id, DateTimeOffset Created, IReadOnlyList<string> Digests) : IEntry
{
    public static Erasure Of(IEnumerable<string> ids, DateTimeOffset now)
    {
        string[] digests = [.. ids.Select(Names.Digest).Distinct().Order(StringComparer.Ordinal)];
        return new Erasure(Names.Digest(string.Concat(digests)), now, digests);
    }
}

/// <summary>The recordings and models that some erasures cover.</summary>
internal sealed class ErasedIds(IEnumerable<Erasure> erasures)
{
    private readonly HashSet<string> _digests = [.. erasures.SelectMany(erasure => erasure.Digests)];

    public bool Contains(string id) => _digests.Contains(Names.Digest(id));

    public bool Covers(ModelEntry model) => Contains(model.Id) || model.Recordings.Any(Contains);

    public void Add(IEnumerable<string> ids) => _digests.UnionWith(ids.Select(Names.Digest));
}
