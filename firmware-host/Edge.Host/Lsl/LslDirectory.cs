using Edge.Core;
using Edge.Hardware;

namespace Edge.Host.Lsl;

/// <summary>A stream as it announces itself.</summary>
internal sealed record LslListing(string Name, string Type, int Channels, double Rate, bool IsText, string Host, string SourceId)
{
    public static LslListing Of(LslInfo info) => new(
        LslInfo.Text(info.Name), LslInfo.Text(info.Type), info.Channels, info.Rate, info.IsText, LslInfo.Text(info.Host),
        LslInfo.Text(info.SourceId));
}

/// <summary>Finds the streams on the network.</summary>
internal static unsafe class LslDirectory
{
    public const int MaxStreams = 256;

    // liblsl asks the peers that it knows only after half a second.
    private const double SearchSeconds = 1;
    private const int Searches = 5;

    /// <summary>Fills <paramref name="found"/> with descriptions, each of which must be disposed. Takes a second.</summary>
    public static Span<nint> Search(LibLsl lsl, Span<nint> found, double seconds = SearchSeconds)
    {
        fixed (nint* first = found)
        {
            return found[..Math.Clamp(lsl.ResolveAll(first, (uint)found.Length, seconds), 0, found.Length)];
        }
    }

    public static LslListing[] List(LibLsl lsl, double seconds = SearchSeconds)
    {
        List<LslListing> streams = [];
        foreach (nint handle in Search(lsl, stackalloc nint[MaxStreams], seconds))
        {
            using var info = new LslInfo(lsl, handle);
            streams.Add(LslListing.Of(info));
        }

        return [.. streams.OrderBy(stream => $"{stream.Name}\n{stream.Host}", StringComparer.Ordinal)];
    }

    /// <summary>Waits some seconds for the one stream with this name or source ID.</summary>
    /// <exception cref="DeviceException">There is none.</exception>
    /// <exception cref="InputException">There are several.</exception>
    public static LslStream Find(string option, string name)
    {
        LibLsl lsl = LibLsl.Load();
        var inSight = new SortedSet<string>(StringComparer.Ordinal);
        for (int search = 0; search < Searches; search++)
        {
            List<LslStream> matches = [];
            foreach (nint handle in Search(lsl, new nint[MaxStreams]))
            {
                var stream = new LslStream(lsl, new LslInfo(lsl, handle), name);
                inSight.Add(stream.Listing.Name);
                if (stream.Listing.Name == name || stream.Listing.SourceId == name)
                {
                    matches.Add(stream);
                }
                else
                {
                    stream.Dispose();
                }
            }

            if (matches.Count > 1)
            {
                string senders = string.Join(", ", matches.Select(match => $"'{match.Listing.SourceId}' on {match.Listing.Host}"));
                throw new InputException(
                    $"{option} {name}", $"several streams have that name ({senders})", "Give the source ID of one, or rename them.");
            }

            if (matches.Count == 1)
            {
                return matches[0];
            }
        }

        throw new DeviceException(
            $"{option} {name}",
            $"there is no such LSL stream (in sight: {(inSight.Count == 0 ? "none" : string.Join(", ", inSight))})",
            "Start its sender first, on the same network and through any firewall. `edge-host streams` lists the streams.");
    }
}
