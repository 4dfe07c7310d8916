namespace Edge.Host.Lsl;

/// <summary>
/// Finds the samples that a stream lacks from its time stamps, which may be exact or may jitter by many periods. Jitter makes stamps early
/// as well as late, and a loss only late. So the early ones measure the jitter, and a stamp that is later than that explains follows a gap.
/// </summary>
internal sealed class SampleClock(double nominalRate)
{
    private const double JitterFactor = 2, JitterMemorySeconds = 60, SmoothingFactor = 25;
    private const double MinMeasuredSeconds = 2, MaxRateError = 0.05, MaxJumpSeconds = 5;

    private double _jitter, _measuredSeconds;
    private long _measuredSteps;
    private bool _isRunning;

    /// <summary>Seconds per sample, as measured.</summary>
    public double Period { get; private set; } = 1 / nominalRate;

    /// <summary>The last stamp, with its jitter smoothed away.</summary>
    public double Stamp { get; private set; }

    /// <summary>The next stamp has nothing to do with the last.</summary>
    public void Restart() => _isRunning = false;

    /// <returns>The samples that are missing before this one; null if its stamp cannot tell.</returns>
    public long? Advance(double stamp)
    {
        double lateness = stamp - (Stamp + Period);
        if (!_isRunning || !(Math.Abs(lateness) < MaxJumpSeconds))
        {
            _isRunning = true;
            Stamp = stamp;
            return null;
        }

        _jitter = Math.Max(-lateness, _jitter * (1 - (Period / JitterMemorySeconds)));
        if (lateness > (Period / 2) + (JitterFactor * _jitter))
        {
            Stamp = stamp;
            return (long)Math.Round(lateness / Period);
        }

        // Exact stamps are followed exactly, and the others the more slowly the more they jitter.
        double step = Period + (lateness * Period / (Period + (SmoothingFactor * _jitter)));
        Stamp += step;
        Measure(step);
        return 0;
    }

    private void Measure(double step)
    {
        _measuredSeconds += step;
        _measuredSteps++;
        if (_measuredSteps > MinMeasuredSeconds * nominalRate)
        {
            Period = Math.Clamp(_measuredSeconds / _measuredSteps, (1 - MaxRateError) / nominalRate, (1 + MaxRateError) / nominalRate);
        }
    }
}
