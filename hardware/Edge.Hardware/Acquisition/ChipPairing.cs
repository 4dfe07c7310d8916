namespace Edge.Hardware.Acquisition;

/// <summary>
/// Joins the frames of two chips that run on their own clocks. The first chip sets the time base; each of its frames waits one period,
/// and then takes the second chip's nearest in time. As the clocks slide, a frame of the second is now and then repeated or skipped.
/// </summary>
internal sealed class ChipPairing
{
    private const int SecondSlot = 8;

    // Half a period, and a sixteenth more for hysteresis, so that jitter cannot flip the choice back and forth.
    private const double Reach = 0.5625;
    private readonly Reading[] _recent = new Reading[4];
    private Reading _waiting;
    private long _used = -1;

    /// <summary>Frames of the second chip that were repeated or skipped.</summary>
    public long Slips { get; private set; }

    public void AddSecond(in Reading frame) => _recent[frame.Index % _recent.Length] = frame;

    /// <summary>Takes the first chip's frame, and puts the one before it, joined, in its place.</summary>
    /// <returns>False if there was none, or it has no partner.</returns>
    public bool Exchange(ref Reading frame, double period)
    {
        (frame, _waiting) = (_waiting, frame);
        int best = -1;
        for (int i = 0; i < _recent.Length && frame.Count > 0; i++)
        {
            bool isNear = _recent[i].Count > 0 && Math.Abs(_recent[i].Time - frame.Time) <= Reach * period;
            bool isNext = _recent[i].Index == _used + 1;
            if (isNear && (best < 0 || isNext))
            {
                best = i;
            }
        }

        if (best < 0)
        {
            _used = -1;
            return false;
        }

        ref Reading second = ref _recent[best];
        Slips += _used >= 0 && second.Index != _used + 1 ? 1 : 0;
        _used = second.Index;
        second.Codes[SecondSlot..].CopyTo(frame.Codes[SecondSlot..]);
        frame.LeadOff |= second.LeadOff;
        return true;
    }

    public void Reset()
    {
        _waiting = default;
        _used = -1;
    }
}
