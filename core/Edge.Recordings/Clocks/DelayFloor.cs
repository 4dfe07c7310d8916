namespace Edge.Recordings.Clocks;

/// <summary>Tells lost samples from jitter, in times of arrival.</summary>
/// <remarks>
/// A stamp is the sample's time plus a delay that is never negative. Against an even clock, jitter therefore comes back down to
/// a floor, while lost samples raise the floor for good. Only a rise of the floor is a gap.
/// </remarks>
internal sealed class DelayFloor
{
    /// <summary>The rows over which the floor is sought.</summary>
    public const int Reach = 512;

    // Seconds of doubt where there are too few rows to find the floor.
    private const double EdgeMargin = 0.25;

    private readonly double[] _times;
    private readonly double[] _delays;
    private readonly double _period;
    private readonly double _burstInterval;
    private readonly double _threshold;

    /// <param name="times">Seconds, one per row.</param>
    /// <param name="period">Seconds per sample.</param>
    /// <param name="burstInterval">The usual seconds from one burst to the next; 0 if rows come singly.</param>
    /// <param name="known">Losses that are accounted for.</param>
    public DelayFloor(double[] times, double period, double burstInterval, Gaps known)
    {
        _times = times;
        _period = period;
        _burstInterval = burstInterval;
        _delays = new double[times.Length];
        double lost = 0;
        for (int row = 0; row < times.Length; row++)
        {
            lost += known.Before(row);
            _delays[row] = times[row] - times[0] - ((row + lost) * period);
        }

        _threshold = (1.5 * period) + (8 * Noise());
    }

    private double BurstRows => _burstInterval / _period;

    /// <summary>The seconds by which the floor rises at a row, or 0. Rows before <paramref name="start"/> have another floor.</summary>
    public double Rise(int start, int row)
    {
        // After a stall the link needs time to catch up; at the end of the file it has none.
        double stall = Math.Min(2 * (_times[row] - _times[row - 1]) / _period, 16 * Reach);
        int end = (int)Math.Min(_times.Length, row + Reach + stall), seen = Math.Min(row, end - row);
        double threshold = _threshold + (seen < Reach / 4 ? EdgeMargin : 0) + (seen <= 1.5 * BurstRows ? _burstInterval : 0);
        double before = Floor(Math.Max(start, row - Reach), row), rise = double.PositiveInfinity;
        for (int next = row; next < end && rise > threshold; next++)
        {
            rise = Math.Min(rise, _delays[next] - before);
        }

        return rise > threshold ? rise : 0;
    }

    private double Floor(int start, int end)
    {
        double floor = double.PositiveInfinity;
        foreach (double delay in _delays.AsSpan(start..end))
        {
            floor = Math.Min(floor, delay);
        }

        return floor;
    }

    // The median change of the floor from one block of rows to the next.
    private double Noise()
    {
        int block = (int)Math.Clamp(Math.Max(_times.Length / 8, 1.5 * BurstRows), 1, Reach);
        double[] changes = new double[Math.Max((_times.Length / block) - 1, 0)];
        for (int i = 0; i < changes.Length; i++)
        {
            changes[i] = Math.Abs(Floor((i + 1) * block, (i + 2) * block) - Floor(i * block, (i + 1) * block));
        }

        Array.Sort(changes);
        return changes.Length > 0 ? changes[changes.Length / 2] : 0;
    }
}
