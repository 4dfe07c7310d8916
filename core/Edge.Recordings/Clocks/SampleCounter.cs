namespace Edge.Recordings.Clocks;

/// <summary>A column of sample numbers, which may wrap. It is exact about losses, but blind to whole cycles.</summary>
internal sealed class SampleCounter
{
    private const int MaxCycle = 65_536;

    // No trial is this short, so a count that starts again so soon belongs to a packet.
    private const int ShortCycle = 100;

    private readonly double[] _values;
    private readonly int _step;
    private readonly double _cycle;
    private readonly bool _isUsualCycle;
    private readonly bool _wraps;
    private readonly bool _hasWrapped;

    private SampleCounter(double[] values, int step, bool hasTimes)
    {
        _values = values;
        _step = step;
        _cycle = FindCycle(out bool isRegular);
        _hasWrapped = isRegular;
        _isUsualCycle = _cycle <= MaxCycle && (_cycle is 100 or 200 or 201 || double.IsPow2(_cycle));

        // A count of the samples in each trial looks the same, so other cycles need timestamps to show any pause.
        _wraps = _isUsualCycle || (isRegular && (hasTimes || _cycle is < ShortCycle or 129 or 250 or 255));
        for (int row = 1; row < values.Length; row++)
        {
            double missing = MissingBefore(row);
            Skips.Add(row, missing == Gaps.Break && hasTimes ? 0 : missing);
        }
    }

    /// <summary>The losses that the counter shows. Where it stalls or starts again, timestamps have the last word.</summary>
    public Gaps Skips { get; } = new();

    /// <summary>The counter; null if the values do not count rows.</summary>
    public static SampleCounter? TryCreate(double[] values, bool hasTimes)
    {
        int ones = 0, twos = 0;
        for (int row = 1; row < values.Length; row++)
        {
            double change = values[row] - values[row - 1];
            ones += change == 1 ? 1 : 0;
            twos += change == 2 ? 1 : 0;
        }

        // A Cyton with a Daisy sends every second number.
        bool counts = values.Length > 0 && Math.Max(ones, twos) >= 0.7 * (values.Length - 1);
        return counts ? new SampleCounter(values, twos > ones ? 2 : 1, hasTimes) : null;
    }

    /// <summary>Whether a device's own counter runs on through a row, so that nothing is lost there whatever the clock did.</summary>
    public bool RunsThrough(int row) => _isUsualCycle && _hasWrapped && MissingBefore(row) == 0 && _values[row] > _values[row - 1];

    /// <summary>How many of the samples that the timestamps miss before a row, beyond <see cref="Skips"/>, the counter can hide.</summary>
    public double Hidden(int row, double byTime)
    {
        if (!_wraps)
        {
            // It may be a mere row number, which hides anything.
            return Skips.Before(row) == 0 ? byTime : 0;
        }

        double samples = _cycle / _step;
        bool mayStartTrial = !_isUsualCycle && _cycle >= ShortCycle && _values[row] < _values[row - 1];
        return mayStartTrial ? byTime : Math.Round(byTime / samples) * samples;
    }

    private double MissingBefore(int row)
    {
        double change = _values[row] - _values[row - 1];
        if (change < 0 && _wraps)
        {
            change += _cycle;
        }

        return change > 0 ? Math.Ceiling(change / _step) - 1 : Gaps.Break;
    }

    private double FindCycle(out bool isRegular)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (double value in _values)
        {
            low = Math.Min(low, value);
            high = Math.Max(high, value);
        }

        int drops = 0, wholeDrops = 0;
        for (int row = 1; row < _values.Length; row++)
        {
            drops += _values[row] < _values[row - 1] ? 1 : 0;
            wholeDrops += _values[row - 1] - _values[row] > high - low - _step ? 1 : 0;
        }

        // A byte need not have shown its ends in a short file.
        isRegular = wholeDrops > 0 && 2 * wholeDrops >= drops;
        bool isByte = high is > 200 and < 256 && wholeDrops < 2 && !(isRegular && high - low + _step == 250);
        return isByte ? 256 : high - low + _step;
    }
}
