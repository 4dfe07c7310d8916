using Edge.Hardware.Chips;

namespace Edge.Hardware.Acquisition;

/// <summary>
/// One chip's time base. Frames carry no counter, so samples are numbered from the times of their edges and the chip's measured period.
/// </summary>
internal sealed class EdgeTimer(int rate)
{
    private const int MinMeasuredSteps = 16, MaxMeasuredStep = 8;
    private long _measuredTime;
    private double _phase;
    private bool _restarted = true, _isFirstStart;

    /// <summary>Nanoseconds per sample. The oscillator may be 2.5 % off its nominal value.</summary>
    public double Period { get; private set; } = (double)Clock.Second / rate;

    public long MeasuredSteps { get; private set; }

    /// <summary>The newest edge's sample.</summary>
    public long Index { get; private set; } = -1;

    /// <summary>The newest edge's time.</summary>
    public long Time { get; private set; }

    /// <summary>When the next edge is due.</summary>
    public long Due => TimeOf(Index + 1);

    /// <summary>Sets the time of sample 0: four periods after START, when the filter has settled.</summary>
    public void Start(long startedAt)
    {
        Time = startedAt + (long)(3 * Period) + Datasheet.SettlingExtra;
        _isFirstStart = true;
    }

    /// <summary>The next edge comes at a phase of its own, so the step to it says nothing about the period.</summary>
    public void Restart()
    {
        _restarted = true;
        _isFirstStart = false;
    }

    public long TimeOf(long index) => Time + (long)((index - Index) * Period);

    public long IndexAt(long time) => Index + (long)Math.Round(StepsTo(time));

    /// <summary>Numbers an edge, no lower than <paramref name="min"/> if it is the first since a start.</summary>
    /// <returns>False for a glitch: an edge less than half a period after the last.</returns>
    public bool Accept(long time, long min)
    {
        long index = _restarted ? Math.Max(IndexAt(time), Math.Max(min, Index + 1)) : IndexAt(time);
        if (index <= Index)
        {
            return false;
        }

        if (_restarted)
        {
            // Carried over, so that restarts do not add their roundings up. Only the first start's edges define the grid:
            // a chip that is restarted before its first edge is already off it.
            _phase = _isFirstStart ? 0 : Math.Clamp(StepsTo(time) - (index - Index), -0.5, 0.5);
        }
        else if (index - Index <= MaxMeasuredStep)
        {
            _measuredTime += time - Time;
            MeasuredSteps += index - Index;
            Period = MeasuredSteps < MinMeasuredSteps ? Period : (double)_measuredTime / MeasuredSteps;
        }

        Index = index;
        Time = time;
        _restarted = false;
        return true;
    }

    private double StepsTo(long time) => ((time - Time) / Period) + (_restarted ? _phase : 0);
}
