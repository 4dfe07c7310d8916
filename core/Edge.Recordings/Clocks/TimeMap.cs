using Edge.Recordings.Reading;

namespace Edge.Recordings.Clocks;

/// <summary>Turns times on a file's own clock into onsets.</summary>
/// <remarks>Means over blocks of rows are free of jitter, yet follow a clock that wanders. Straight lines join them.</remarks>
internal sealed class TimeMap
{
    private const int BlockRows = 256;

    private readonly List<double> _times = [];
    private readonly List<double> _onsets = [];
    private readonly double _start;

    // For each time that the clock was set back: the last time that it showed before, and what must be added to the times up to then.
    private readonly List<double> _ends = [];
    private readonly List<double> _shifts = [];

    /// <param name="stated">The times in the file.</param>
    /// <param name="times">The same, from a clock that is never set back.</param>
    /// <param name="period">Seconds per sample.</param>
    /// <param name="clock">The rows' onsets.</param>
    public TimeMap(double[] stated, double[] times, double period, RowClock clock)
    {
        for (int row = 0; row < times.Length; row++)
        {
            bool isLast = row + 1 == times.Length;
            bool isSetBack = !isLast && times[row + 1] - times[row] > stated[row + 1] - stated[row] + (period / 2);
            if (isLast || (isSetBack && (_ends.Count == 0 || stated[row] > _ends[^1])))
            {
                _ends.Add(isLast ? double.PositiveInfinity : stated[row]);
                _shifts.Add(times[row] - stated[row]);
            }
        }

        _start = stated[0];
        for (int i = 0; i < clock.Starts.Count; i++)
        {
            int start = clock.Starts[i];
            long rows = (i + 1 < clock.Starts.Count ? clock.Starts[i + 1] : times.Length) - start;
            long blocks = Math.Max(rows / BlockRows, 1);
            for (long block = 0; block < blocks; block++)
            {
                int first = start + (int)(rows * block / blocks), end = start + (int)(rows * (block + 1) / blocks);
                double mean = Mean(times.AsSpan(first..end)), middle = (first + end - 1) / 2.0;
                double from = block == 0 ? first : middle, to = block + 1 == blocks ? end - 1 : middle;
                Add(mean + ((from - middle) * period), clock.Onset(from));
                Add(mean + ((to - middle) * period), clock.Onset(to));
            }
        }
    }

    /// <summary>NaN if the time is over a second outside the recording. A time that the clock showed twice means the first.</summary>
    public double Onset(double time)
    {
        int end = _ends.BinarySearch(time);
        time += _shifts[time < _start - 1 ? ^1 : end < 0 ? ~end : end];
        int found = _times.BinarySearch(time), next = found < 0 ? ~found : found;
        if (next > 0 && next < _times.Count)
        {
            return double.Lerp(_onsets[next - 1], _onsets[next], (time - _times[next - 1]) / (_times[next] - _times[next - 1]));
        }

        int nearest = Math.Min(next, _times.Count - 1);
        return Math.Abs(time - _times[nearest]) <= 1 ? _onsets[nearest] + time - _times[nearest] : double.NaN;
    }

    // Summing from the first keeps the precision of Unix times.
    private static double Mean(ReadOnlySpan<double> times)
    {
        double sum = 0;
        foreach (double time in times)
        {
            sum += time - times[0];
        }

        return times[0] + (sum / times.Length);
    }

    private void Add(double time, double onset)
    {
        if (_times.Count == 0 || time > _times[^1])
        {
            _times.Add(time);
            _onsets.Add(onset);
        }
    }
}
