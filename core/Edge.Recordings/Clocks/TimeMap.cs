using Edge.Recordings.Reading;

namespace Edge.Recordings.Clocks;

/// <summary>Turns times on a file's own clock into onsets.</summary>
/// <remarks>Means over blocks of rows are free of jitter, yet follow a clock that wanders. Straight lines join them.</remarks>
internal sealed class TimeMap
{
    private const int BlockRows = 256;

    private readonly List<double> _times = [];
    private readonly List<double> _onsets = [];

    public TimeMap(double[] times, double period, RowClock clock)
    {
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

    /// <summary>NaN if the time is over a second outside the recording.</summary>
    public double Onset(double time)
    {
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
