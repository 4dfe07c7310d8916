using Edge.Hardware;
using Edge.Hardware.Linux;

namespace Edge.Host.Lsl;

/// <summary>What a look at the network showed.</summary>
internal enum Sighting
{
    Absent,

    /// <summary>The sender to which the stream is connected still answers searches.</summary>
    Present,

    /// <summary>The stream has just been connected, to its sender or to a successor.</summary>
    Joined,

    /// <summary>A signal's successor has other channels or another rate.</summary>
    Changed,

    /// <summary>There has been no sender yet, and now there are several.</summary>
    Ambiguous,
}

/// <summary>
/// Another program's stream, followed from one run of that program to the next. liblsl tells of a sender that closes, but not of one that
/// hangs or loses power, so a search runs beside the connection. A successor has the same name and type, on the same computer.
/// Once started it allocates nothing. For one thread at a time.
/// </summary>
/// <param name="lsl">The library.</param>
/// <param name="query">What the user asked for.</param>
/// <param name="sender">The first sender's description, which the stream now owns; null to wait for one.</param>
/// <param name="clock">Converts its stamps.</param>
internal sealed unsafe class LslStream(LibLsl lsl, StreamQuery query, LslInfo? sender, SenderClock clock) : IDisposable
{
    public const int MaxChannels = 512;

    /// <summary>liblsl searches every second or two, so a sender may miss one search and stay in sight.</summary>
    public const double ForgetSeconds = 4;

    private nint _search;
    private int? _layoutHash;
    private double? _changedSender;
    private long _correctedAt, _closedUntil;

    /// <summary>The present sender, or the last.</summary>
    public LslInfo? Sender { get; private set; } = sender;

    public LslInlet Inlet { get; private set; }

    public bool IsConnected => Inlet.Exists;

    public SenderClock SenderClock => clock;

    /// <summary>
    /// Reads the full description, and takes only successors of that layout. It leaves no thread of liblsl's behind, which would take the
    /// host's signals.
    /// </summary>
    /// <exception cref="DeviceException">The sender does not answer.</exception>
    public T Describe<T>(Func<LslInfo, T> read)
    {
        using var inlet = new LslInlet(lsl, Sender!.Value);
        using LslInfo full = inlet.Describe() ?? throw Unreachable();
        _layoutHash = full.LayoutHash;
        return read(full);
    }

    /// <summary>Starts the search, and connects to the sender if there is one.</summary>
    /// <exception cref="DeviceException">The sender does not answer.</exception>
    public void Start()
    {
        fixed (byte* predicate = query.Predicate)
        {
            _search = lsl.CreateResolver(predicate, ForgetSeconds);
        }

        if (_search == 0 || (Sender is { } first && Join(first) != Sighting.Joined))
        {
            throw Unreachable();
        }
    }

    /// <summary>Looks at what the search has found, and connects if there is a reason to. Only that takes time.</summary>
    public Sighting Follow()
    {
        Span<nint> found = stackalloc nint[LslDirectory.MaxStreams];
        fixed (nint* first = found)
        {
            found = found[..Math.Clamp(lsl.ResolverResults(_search, first, (uint)found.Length), 0, found.Length)];
        }

        Sighting sighting = Sender is { } known ? FollowOn(known, found) : query.Best(lsl, found) switch
        {
            [] => Sighting.Absent,
            [nint only] => Join(new LslInfo(lsl, only)),
            _ => Sighting.Ambiguous,
        };
        LslDirectory.Release(lsl, found);
        return sighting;
    }

    /// <summary>A stamp of the sender's that has just arrived, in this machine's CLOCK_MONOTONIC nanoseconds.</summary>
    public long LocalTimeOf(double stamp)
    {
        if (SystemClock.Instance.Now - _correctedAt > Clock.Second)
        {
            Correct(timeout: 0);
        }

        return lsl.FromLslTime(clock.ToLocal(stamp, lsl.ToLslTime(SystemClock.Instance.Now), SenderClock.Calendar));
    }

    /// <summary>The sender has closed. The search remembers it for a while, but trying it would keep a successor waiting.</summary>
    public void NoteClosed()
    {
        Disconnect();
        _closedUntil = SystemClock.Instance.Now + (long)(ForgetSeconds * Clock.Second);
    }

    public void Disconnect()
    {
        Inlet.Dispose();
        Inlet = default;
    }

    public void Dispose()
    {
        Disconnect();
        Sender?.Dispose();
        Sender = null;
        if (_search != 0)
        {
            lsl.DestroyResolver(_search);
            _search = 0;
        }
    }

    private Sighting FollowOn(LslInfo known, Span<nint> found)
    {
        LslInfo? newest = null, stranger = null;
        int strangers = 0;
        foreach (nint handle in found)
        {
            var info = new LslInfo(lsl, handle);
            bool hasClosed = !IsConnected && SystemClock.Instance.Now < _closedUntil && info.Uid.SequenceEqual(known.Uid);
            if (hasClosed || !query.Matches(info) || !info.IsNamesakeOf(known))
            {
                continue;
            }

            if (!info.SourceId.SequenceEqual(known.SourceId))
            {
                stranger = info;
                strangers++;
            }
            else if (newest is not { } other || info.CreatedAt > other.CreatedAt)
            {
                newest = info;
            }
        }

        if (IsConnected && newest is { } same && same.Uid.SequenceEqual(known.Uid))
        {
            return Sighting.Present;
        }

        // Some senders make up a new source ID at each start. Among several such, there is no telling which is ours.
        Sighting sighting = newest is { } own ? Join(own) : Sighting.Absent;
        return sighting == Sighting.Absent && strangers == 1 ? Join(stranger!.Value) : sighting;
    }

    /// <summary>An earlier connection is kept unless this one succeeds, since a network that comes back delivers what it held.</summary>
    private Sighting Join(LslInfo info)
    {
        if (info.CreatedAt == _changedSender)
        {
            return Sighting.Changed;
        }

        var inlet = new LslInlet(lsl, info);
        Sighting sighting = Open(inlet, info);
        if (sighting != Sighting.Joined)
        {
            inlet.Dispose();
            _changedSender = sighting == Sighting.Changed ? info.CreatedAt : _changedSender;
            return sighting;
        }

        LslInfo copy = info.Copy();
        Sender?.Dispose();
        Disconnect();
        (Sender, Inlet) = (copy, inlet);
        clock.Restart(copy.HostHash);
        Correct(LslInlet.ConnectSeconds);
        return sighting;
    }

    private Sighting Open(LslInlet inlet, LslInfo info)
    {
        // A search remembers a dead sender for a while, and another stream may have its port by then.
        using LslInfo? full = inlet.Describe();
        if (full is not { } described || !described.Uid.SequenceEqual(info.Uid) || described.Channels is < 1 or > MaxChannels)
        {
            return Sighting.Absent;
        }

        if (_layoutHash is int layout && described.LayoutHash != layout)
        {
            return Sighting.Changed;
        }

        // A signal should not start with a backlog, so its clock is measured first. Markers must not be missed meanwhile.
        inlet.Correction(query.Role == StreamRole.Signal ? LslInlet.ConnectSeconds : 0);
        return inlet.TryOpen() ? Sighting.Joined : Sighting.Absent;
    }

    private void Correct(double timeout)
    {
        clock.Correction = Inlet.Correction(timeout) ?? clock.Correction;
        _correctedAt = SystemClock.Instance.Now;
    }

    private DeviceException Unreachable() => new(
        query.Option,
        Sender is { } info ? $"is in sight on {LslInfo.Text(info.Host)}, but does not answer" : "cannot be searched for",
        "Let TCP and UDP ports 16571 to 16604 through.");
}
