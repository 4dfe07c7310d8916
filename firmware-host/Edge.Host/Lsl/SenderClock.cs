namespace Edge.Host.Lsl;

/// <summary>
/// Puts a sender's time stamps on this machine's LSL clock. liblsl measures the offset of the sender's LSL clock, but some senders stamp by
/// the calendar, as muse-lsl does, or by a clock of their own. This machine's calendar can be read. For any other such clock, the quickest
/// arrival has to set the offset. All times are in seconds.
/// </summary>
/// <param name="signal">
/// For markers, the clock of the signal that they belong to. Stamps from the same calendar take its offset, since each stream's own
/// would differ by the streams' delays.
/// </param>
internal sealed class SenderClock(SenderClock? signal = null)
{
    // A stamp this near to a clock's time was read from that clock. Once the clock is known, stamps may be as late as a stall makes them.
    private const double MaxError = 10, MaxLateness = 60;

    // An LSL clock counts from boot, so two that agree this well are one computer's, and its streams' corrections differ by less than this.
    private const double MaxOwnCorrection = 0.005, MaxCorrectionSpread = 0.1;

    // September 2001, in Unix time. No computer has been up for so long.
    private const double MinCalendarStamp = 1e9;

    // Crystals differ by up to 100 ppm, so the quickest arrival is forgotten at that pace.
    private const double MaxDrift = 1e-4;

    private Basis _basis;
    private double _quickest, _quickestAt;
    private double _calendarOffset = double.NaN;
    private int _host;

    private enum Basis
    {
        Unknown,
        Lsl,
        OwnCalendar,
        Arrival,
    }

    /// <summary>What liblsl says must be added to the sender's LSL clock; NaN until it has said.</summary>
    public double Correction { get; set; } = double.NaN;

    /// <summary>This machine's calendar, in Unix time.</summary>
    public static double Calendar => (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds;

    private double KnownCorrection => double.IsNaN(Correction) ? 0 : Correction;

    /// <summary>Starts again with a new sender.</summary>
    /// <param name="host">Any number that stands for its computer's name.</param>
    public void Restart(int host)
    {
        Volatile.Write(ref _calendarOffset, double.NaN);
        (_host, _basis, Correction) = (host, Basis.Unknown, double.NaN);
    }

    /// <summary>The sender has set its clock.</summary>
    public void Forget() => _basis = Basis.Unknown;

    /// <param name="stamp">The sender's.</param>
    /// <param name="now">When it arrived, by this machine's LSL clock.</param>
    /// <param name="calendar">The same moment by this machine's calendar.</param>
    public double ToLocal(double stamp, double now, double calendar)
    {
        double delay = now - stamp;
        if (!double.IsFinite(delay))
        {
            return now;
        }

        if (_basis == Basis.Unknown || delay - Offset(now, calendar) is < -MaxError or > MaxLateness)
        {
            _basis = Math.Abs(delay - KnownCorrection) <= MaxError ? Basis.Lsl
                : Math.Abs(Correction) <= MaxOwnCorrection && Math.Abs(calendar - stamp) <= MaxError ? Basis.OwnCalendar
                : Basis.Arrival;
            (_quickest, _quickestAt) = (delay, now);
        }

        if (_basis == Basis.Arrival && delay < Offset(now, calendar))
        {
            (_quickest, _quickestAt) = (delay, now);
        }

        double offset = Offset(now, calendar);
        bool isCalendar = _basis != Basis.Lsl && stamp > MinCalendarStamp;
        Volatile.Write(ref _calendarOffset, isCalendar ? offset : double.NaN);
        return stamp + (isCalendar && SignalOffset() is double shared && delay - shared is > -MaxError and < MaxLateness ? shared : offset);
    }

    private double Offset(double now, double calendar) => _basis switch
    {
        Basis.Lsl => KnownCorrection,
        Basis.OwnCalendar => now - calendar,
        _ => _quickest + (MaxDrift * (now - _quickestAt)),
    };

    /// <summary>The offset of the signal's calendar, if it comes from the same computer. Another thread keeps it.</summary>
    private double? SignalOffset() =>
        signal is not null && signal._host == _host && Math.Abs(signal.Correction - Correction) < MaxCorrectionSpread
            ? Volatile.Read(ref signal._calendarOffset)
            : null;
}
