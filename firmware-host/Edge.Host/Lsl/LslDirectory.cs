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

    public static LslListing[] List(LibLsl lsl, double seconds = SearchSeconds)
    {
        List<LslListing> streams = [];
        foreach (nint handle in Search(lsl, seconds))
        {
            using var info = new LslInfo(lsl, handle);
            streams.Add(LslListing.Of(info));
        }

        return [.. streams.OrderBy(stream => $"{stream.Name}\n{stream.Host}", StringComparer.Ordinal)];
    }

    /// <summary>Waits some seconds for the signal's stream.</summary>
    /// <exception cref="DeviceException">There is none.</exception>
    /// <exception cref="InputException">There are several.</exception>
    public static LslStream FindSignal(string name)
    {
        LibLsl lsl = LibLsl.Load();
        var query = new StreamQuery(StreamRole.Signal, name);
        var inSight = new SortedSet<string>(StringComparer.Ordinal);
        for (int search = 0; search < Searches; search++)
        {
            // One search can miss a stream, so a namesake of another type is taken only after a second.
            LslInfo? sender = Choose(lsl, query, inSight);
            if (sender is { } found && (search > 0 || query.HasUsualType(found)))
            {
                return new LslStream(lsl, query, found, new SenderClock());
            }

            sender?.Dispose();
        }

        throw new DeviceException(
            query.Option,
            Absence(inSight),
            "Start its sender first, on the same network and through any firewall. `edge-host streams` lists the streams.");
    }

    /// <summary>Looks once for the markers' stream, which may also come later.</summary>
    /// <param name="name">As the user gave it.</param>
    /// <param name="signal">The signal's clock, if it comes by LSL too.</param>
    /// <param name="warn">Is told if the stream is not there yet.</param>
    /// <exception cref="InputException">There are several, or it holds no markers.</exception>
    public static LslStream FindMarkers(string name, SenderClock? signal, Action<string> warn)
    {
        LibLsl lsl = LibLsl.Load();
        var query = new StreamQuery(StreamRole.Markers, name);
        var inSight = new SortedSet<string>(StringComparer.Ordinal);
        LslInfo? sender = Choose(lsl, query, inSight);
        if (sender is null)
        {
            warn($"{query.Option}: {Absence(inSight)}. Edge goes on, and joins it when it starts.");
        }
        else if (sender.Value.Channels > LslStream.MaxChannels)
        {
            throw new InputException(query.Option, $"has {sender.Value.Channels} channels", "Use a stream of markers, which has one.");
        }

        return new LslStream(lsl, query, sender, new SenderClock(signal));
    }

    public static void Release(LibLsl lsl, ReadOnlySpan<nint> found)
    {
        foreach (nint handle in found)
        {
            lsl.DestroyInfo(handle);
        }
    }

    private static string Absence(SortedSet<string> inSight) =>
        $"there is no such LSL stream (in sight: {(inSight.Count == 0 ? "none" : string.Join(", ", inSight))})";

    /// <summary>Descriptions, each of which must be disposed.</summary>
    private static nint[] Search(LibLsl lsl, double seconds)
    {
        nint[] found = new nint[MaxStreams];
        fixed (nint* first = found)
        {
            return found[..Math.Clamp(lsl.ResolveAll(first, MaxStreams, seconds), 0, MaxStreams)];
        }
    }

    private static LslInfo? Choose(LibLsl lsl, StreamQuery query, SortedSet<string> inSight)
    {
        nint[] found = Search(lsl, SearchSeconds);
        inSight.UnionWith(found.Select(handle => LslInfo.Text(new LslInfo(lsl, handle).Name)));
        LslInfo[] best = Array.ConvertAll(query.Best(lsl, found).ToArray(), handle => new LslInfo(lsl, handle));
        if (best.Length > 1)
        {
            IEnumerable<string> senders = best.Select(LslListing.Of).Select(it => $"'{it.SourceId}' of type {it.Type} on {it.Host}");
            throw new InputException(
                query.Option,
                $"several streams have that name ({string.Join(", ", senders)})",
                "Give the source ID of one, or add its type, as in NAME:TYPE.");
        }

        LslInfo? chosen = best is [var only] ? only.Copy() : null;
        Release(lsl, found);
        return chosen;
    }
}
