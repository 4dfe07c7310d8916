using Edge.Hardware;
using Edge.Hardware.Linux;

namespace Edge.Host.Lsl;

internal enum PullResult
{
    Sample,
    Nothing,
    Lost,
}

/// <summary>
/// Another program's stream, and the connection to it. Connecting again takes only a stream of the same name and layout from the same
/// computer, and allocates nothing. For one thread at a time.
/// </summary>
internal sealed unsafe class LslStream(LibLsl lsl, LslInfo announced, string askedFor) : IDisposable
{
    private const double ConnectSeconds = 2, MaxClockError = 10;
    private const int BufferSeconds = 30;

    private nint _inlet;
    private int? _layoutHash;
    private double _correction;
    private double? _arrivalOffset;
    private long _correctedAt;

    public LslListing Listing { get; } = LslListing.Of(announced);

    public bool IsConnected => _inlet != 0;

    /// <summary>The last attempt to reconnect found the stream, with other channels or another rate.</summary>
    public bool HasChanged { get; private set; }

    /// <summary>Reads its full description. It leaves no thread of liblsl's behind, which would take the host's signals.</summary>
    /// <exception cref="DeviceException">The sender does not answer.</exception>
    public T Describe<T>(Func<LslInfo, T> read)
    {
        try
        {
            using LslInfo full = CreateInlet(announced) ?? throw Unreachable();
            _layoutHash = full.LayoutHash;
            return read(full);
        }
        finally
        {
            Disconnect();
        }
    }

    /// <exception cref="DeviceException">The sender does not answer.</exception>
    public void Connect()
    {
        if (!TryConnect(announced))
        {
            throw Unreachable();
        }
    }

    /// <summary>Searches for the stream once, which takes a second or two.</summary>
    public bool TryReconnect()
    {
        Disconnect();
        HasChanged = false;
        Span<nint> found = LslDirectory.Search(lsl, stackalloc nint[LslDirectory.MaxStreams]);

        // Some senders make up a new source ID at each start, so it counts only where it must tell namesakes apart.
        int namesakes = 0;
        foreach (nint handle in found)
        {
            namesakes += IsNamesake(new LslInfo(lsl, handle)) ? 1 : 0;
        }

        bool needsSameId = namesakes > 1 || askedFor != Listing.Name;
        foreach (nint handle in found)
        {
            using var info = new LslInfo(lsl, handle);
            if (!IsConnected && IsNamesake(info) && (!needsSameId || info.SourceId.SequenceEqual(announced.SourceId)))
            {
                TryConnect(info);
            }
        }

        return IsConnected;
    }

    /// <summary>Takes a sample, with its stamp on the sender's clock.</summary>
    public PullResult Pull(Span<float> values, double timeout, out double stamp)
    {
        int error = 0;
        fixed (float* first = values)
        {
            stamp = lsl.PullFloats(_inlet, first, values.Length, timeout, &error);
        }

        return ResultOf(stamp, error);
    }

    /// <summary>Takes a sample of texts, and gives as much of the first as fits.</summary>
    public PullResult Pull(Span<char> text, double timeout, out double stamp, out int length)
    {
        int error = 0;
        byte** texts = stackalloc byte*[Listing.Channels];
        stamp = lsl.PullStrings(_inlet, texts, Listing.Channels, timeout, &error);
        System.Text.Unicode.Utf8.ToUtf16(LibLsl.Bytes(error == 0 ? texts[0] : null), text, out _, out length);

        // liblsl hands out texts even when the time ran out.
        for (int c = 0; c < Listing.Channels && error == 0; c++)
        {
            lsl.DestroyString(texts[c]);
        }

        return ResultOf(stamp, error);
    }

    /// <summary>A stamp of the sender's, in this machine's CLOCK_MONOTONIC nanoseconds.</summary>
    public long LocalTimeOf(double stamp)
    {
        long now = SystemClock.Instance.Now;
        if (now - _correctedAt > Clock.Second)
        {
            Correct(timeout: 0);
        }

        // Some senders stamp by a clock that is not LSL's, such as the calendar's. Then the quickest arrival has to set the offset.
        double offset = lsl.ToLslTime(now) - stamp;
        if (Math.Abs(offset - _correction) <= MaxClockError)
        {
            return lsl.FromLslTime(stamp + _correction);
        }

        bool isSameClock = _arrivalOffset is double known && offset - known is > 0 and < MaxClockError;
        _arrivalOffset = isSameClock ? _arrivalOffset : offset;
        return double.IsFinite(offset) ? lsl.FromLslTime(stamp + _arrivalOffset!.Value) : now;
    }

    public void Disconnect()
    {
        if (_inlet != 0)
        {
            lsl.DestroyInlet(_inlet);
            _inlet = 0;
        }
    }

    public void Dispose()
    {
        Disconnect();
        announced.Dispose();
    }

    private static PullResult ResultOf(double stamp, int error) => error switch
    {
        0 when stamp != 0 => PullResult.Sample,
        0 or LibLsl.TimeoutError => PullResult.Nothing,
        _ => PullResult.Lost,
    };

    private bool IsNamesake(LslInfo info) => info.Name.SequenceEqual(announced.Name) && info.Host.SequenceEqual(announced.Host);

    /// <summary>liblsl's own recovery is off: it needs a source ID, and hides the break.</summary>
    private LslInfo? CreateInlet(LslInfo info)
    {
        int error = 0;
        _inlet = lsl.CreateInlet(info.Handle, BufferSeconds, 0, 0);
        nint full = _inlet == 0 ? 0 : lsl.GetFullInfo(_inlet, ConnectSeconds, &error);
        return full == 0 ? null : new LslInfo(lsl, full);
    }

    private bool TryConnect(LslInfo info)
    {
        int error = LibLsl.TimeoutError;
        using (LslInfo? full = CreateInlet(info))
        {
            _layoutHash ??= full?.LayoutHash;
            HasChanged = full is not null && full.Value.LayoutHash != _layoutHash;
            if (full is not null && !HasChanged)
            {
                _correction = 0;
                _arrivalOffset = null;
                Correct(ConnectSeconds);
                error = 0;
                lsl.OpenStream(_inlet, ConnectSeconds, &error);
            }
        }

        if (error != 0)
        {
            Disconnect();
        }

        return IsConnected;
    }

    private void Correct(double timeout)
    {
        int error = 0;
        double correction = lsl.TimeCorrection(_inlet, timeout, &error);
        _correction = error == 0 ? correction : _correction;
        _correctedAt = SystemClock.Instance.Now;
    }

    private DeviceException Unreachable() => new(
        $"LSL stream {Listing.Name}",
        $"is in sight on {Listing.Host}, but does not answer",
        "Let TCP and UDP ports 16571 to 16604 through.");
}
