namespace Edge.Host.Lsl;

internal enum PullResult
{
    Sample,

    /// <summary>Also all that comes from a sender which has died without closing.</summary>
    Nothing,
    Lost,
}

/// <summary>A handle on one connection to one sender. Nothing here allocates.</summary>
internal readonly unsafe struct LslInlet : IDisposable
{
    public const double ConnectSeconds = 2;
    private const int BufferSeconds = 30;

    private readonly LibLsl _lsl;
    private readonly nint _handle;

    /// <summary>liblsl's own recovery is off: it needs a source ID, and hides the break.</summary>
    public LslInlet(LibLsl lsl, LslInfo sender)
    {
        _lsl = lsl;
        _handle = lsl.CreateInlet(sender.Handle, BufferSeconds, 0, 0);
        Channels = sender.Channels;
    }

    public bool Exists => _handle != 0;

    public int Channels { get; }

    /// <summary>The sender's full description, which must be disposed; null if it does not answer.</summary>
    public LslInfo? Describe()
    {
        int error = 0;
        nint full = Exists ? _lsl.GetFullInfo(_handle, ConnectSeconds, &error) : 0;
        return full == 0 ? null : new LslInfo(_lsl, full);
    }

    /// <summary>Has the sender keep its samples for us from now on.</summary>
    public bool TryOpen()
    {
        int error = 0;
        _lsl.OpenStream(_handle, ConnectSeconds, &error);
        return error == 0;
    }

    /// <summary>The seconds to add to the sender's LSL clock. The first answer takes most of a second.</summary>
    public double? Correction(double timeout)
    {
        int error = 0;
        double correction = _lsl.TimeCorrection(_handle, timeout, &error);
        return error == 0 ? correction : null;
    }

    /// <summary>Takes a sample, with its stamp on the sender's clock.</summary>
    public PullResult Pull(Span<float> values, double timeout, out double stamp)
    {
        int error = 0;
        fixed (float* first = values[..Channels])
        {
            stamp = _lsl.PullFloats(_handle, first, Channels, timeout, &error);
        }

        return ResultOf(stamp, error);
    }

    /// <summary>Takes a sample of texts, and gives as much of the first as fits.</summary>
    public PullResult Pull(Span<char> text, double timeout, out double stamp, out int length)
    {
        int error = 0;
        byte** texts = stackalloc byte*[Channels];
        stamp = _lsl.PullStrings(_handle, texts, Channels, timeout, &error);
        System.Text.Unicode.Utf8.ToUtf16(LibLsl.Bytes(error == 0 ? texts[0] : null), text, out _, out length);

        // liblsl hands out texts even when the time ran out.
        for (int c = 0; c < Channels && error == 0; c++)
        {
            _lsl.DestroyString(texts[c]);
        }

        return ResultOf(stamp, error);
    }

    public void Dispose()
    {
        if (Exists)
        {
            _lsl.DestroyInlet(_handle);
        }
    }

    private static PullResult ResultOf(double stamp, int error) => error switch
    {
        0 when stamp != 0 => PullResult.Sample,
        0 or LibLsl.TimeoutError => PullResult.Nothing,
        _ => PullResult.Lost,
    };
}
