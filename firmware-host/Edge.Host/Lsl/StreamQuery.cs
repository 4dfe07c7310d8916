using System.Text;

namespace Edge.Host.Lsl;

internal enum StreamRole
{
    Signal,
    Markers,
}

/// <summary>
/// The stream that the user asked for: by its name or source ID, which <c>:TYPE</c> may follow. A headset often gives all its streams one
/// name and ID, so the stream that best suits the role is meant.
/// </summary>
internal sealed class StreamQuery(StreamRole role, string text)
{
    private readonly byte[] _asked = Encoding.UTF8.GetBytes(text);

    public StreamRole Role => role;

    /// <summary>As on the command line.</summary>
    public string Option => $"{(role == StreamRole.Signal ? LslRig.Option : LslMarkerReader.Option)} {text}";

    /// <summary>An XPath test that spares most other streams from answering a search. XPath cannot quote an apostrophe.</summary>
    public byte[] Predicate { get; } = LibLsl.Utf8(
        text.Contains('\'') ? "true()" : $"(starts-with('{text}',name) or (source_id!='' and starts-with('{text}',source_id)))");

    public bool Matches(LslInfo info) => Names(info.Name, info.Type) || Names(info.SourceId, info.Type);

    public bool HasUsualType(LslInfo info) => Ascii.EqualsIgnoreCase(info.Type, role == StreamRole.Signal ? "EEG"u8 : "Markers"u8);

    /// <summary>Moves the best matches to the front of <paramref name="found"/>, and gives them.</summary>
    public Span<nint> Best(LibLsl lsl, Span<nint> found)
    {
        int count = 0, bestRank = 1;
        for (int i = 0; i < found.Length; i++)
        {
            int rank = Rank(new LslInfo(lsl, found[i]));
            if (rank >= bestRank)
            {
                count = rank > bestRank ? 0 : count;
                bestRank = rank;
                (found[count], found[i]) = (found[i], found[count]);
                count++;
            }
        }

        return found[..count];
    }

    /// <returns>0 for no match; higher for a stream of the right form, and highest for one of the usual type.</returns>
    private int Rank(LslInfo info)
    {
        bool isSignal = !info.IsText && info.Rate != 0;
        return Matches(info) ? 1 + (isSignal == (role == StreamRole.Signal) ? 1 : 0) + (HasUsualType(info) ? 2 : 0) : 0;
    }

    private bool Names(ReadOnlySpan<byte> key, ReadOnlySpan<byte> type)
    {
        if (key.IsEmpty || !_asked.AsSpan().StartsWith(key))
        {
            return false;
        }

        ReadOnlySpan<byte> rest = _asked.AsSpan(key.Length);
        return rest.IsEmpty || (rest[0] == ':' && Ascii.EqualsIgnoreCase(rest[1..], type));
    }
}
