using Edge.Hardware;

namespace Edge.Host.Lsl;

/// <summary>
/// How far a stream's samples are behind their usual arrival. A network that stalls holds samples back, and then delivers them in a rush.
/// Times are in nanoseconds.
/// </summary>
internal sealed class Backlog
{
    private const long MinPatience = Clock.Second / 2, MaxPatience = 3 * Clock.Second;

    // A lag that stays this steady for this long is no backlog: the sender has a new delay, or its clock drifts.
    private const long SteadyWithin = Clock.Second / 4, SteadyFor = 5 * Clock.Second;

    private long _checkedAt, _lagWhenChecked;
    private long? _stallEnd;

    /// <summary>The silence that counts as a stall. It grows for a sender that pauses between large chunks.</summary>
    public long Patience { get; private set; } = MinPatience;

    public long LastArrival { get; private set; }

    public long Lag { get; private set; }

    /// <summary>The last sample is too old to act on.</summary>
    public bool IsLate => Lag > Patience;

    public void Restart(long now) => (LastArrival, _checkedAt, Lag, _lagWhenChecked, _stallEnd) = (now, now, 0, 0, null);

    /// <param name="now">When a sample came.</param>
    /// <param name="step">How much later it is stamped than the one before.</param>
    public void Arrive(long now, long step)
    {
        long waited = now - LastArrival;
        Lag = Math.Max(0, Lag + waited - step);
        if (waited > Patience)
        {
            bool isChunked = LastArrival - _stallEnd < MinPatience && waited < MaxPatience;
            Patience = isChunked ? Math.Min(3 * waited / 2, MaxPatience) : Patience;
            (_stallEnd, _checkedAt, _lagWhenChecked) = (now, now, Lag);
        }
        else if (now - _checkedAt > SteadyFor)
        {
            Lag = Math.Abs(Lag - _lagWhenChecked) < SteadyWithin ? 0 : Lag;
            (_checkedAt, _lagWhenChecked) = (now, Lag);
        }

        LastArrival = now;
    }
}
