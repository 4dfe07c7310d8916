namespace Edge.Recordings.Reading;

/// <summary>Finds the sample period and the true gaps in timestamps that may be rounded, jittery or bunched.</summary>
/// <remarks>
/// A stamp is the sample's time plus a delay that is never negative. Against an even clock, jitter therefore comes back down to
/// a floor, while lost samples raise the floor for good. Only a rise of the floor is a gap.
/// </remarks>
internal sealed class Timestamps
{
    // The rows over which the floor is sought.
    private const int Reach = 512;
    private const double Restart = 0.25;

    private readonly double[] _times;
    private readonly bool _isEven;
    private readonly double _longestStep;

    /// <param name="times">Seconds, one per row, all finite.</param>
    public Timestamps(double[] times)
    {
        _times = times;
        double[] steps = Spans(1);
        double usual = steps.Length > 0 ? steps[steps.Length / 2] : 0;
        int longer = Array.FindAll(steps, step => step > 1.5 * usual).Length;

        // Stamps in whole milliseconds at 900 Hz step by 1 or 2, with nothing lost.
        bool isCoarse = Math.Abs(Math.Log10(usual) - Math.Round(Math.Log10(usual))) < 1e-3;
        _isEven = usual > 0 && Array.TrueForAll(steps, step => step > 0.7 * usual || step < -Restart)
            && longer <= steps.Length * (isCoarse ? 0.02 : 0.3);
        Period = _isEven ? MeanNear(steps, usual, 0.5) : PeriodThroughJitter();

        // Computed stamps step by one value, or two if rounded. Those read from a clock scatter, and now and then come late.
        double[] ordinary = Array.FindAll(steps, step => step > 0 && step <= 1.5 * usual);
        bool isComputed = Array.TrueForAll(ordinary, step => Math.Min(step - ordinary[0], ordinary[^1] - step) < 0.02 * usual);
        _longestStep = (_isEven && !isComputed ? 4 : 1.5) * Period;
    }

    /// <summary>Seconds per sample; not positive if the stamps do not advance.</summary>
    public double Period { get; }

    /// <summary>The samples that are missing before each row where some are; −1 where time starts again.</summary>
    public SortedRows FindGaps()
    {
        var gaps = new SortedRows();
        double threshold = _isEven ? 0 : (1.5 * Period) + (8 * FloorNoise());
        for (int row = 1, start = 0; row < _times.Length && Period > 0; row++)
        {
            double step = _times[row] - _times[row - 1];
            double missing = step < -Restart ? -1 : step <= _longestStep ? 0
                : _isEven ? Math.Round(step / Period) - 1 : Math.Round(RiseOfFloor(start, row, threshold) / Period);
            if (missing != 0)
            {
                gaps.Add(start = row, missing);
            }
        }

        return gaps;
    }

    /// <summary>The rate by least squares over all stretches, as a whole number where it is one within the clocks' error.</summary>
    public double MeasureRate(IReadOnlyList<int> starts)
    {
        double products = 0, squares = 0, longest = 1;
        for (int i = 0; i < starts.Count; i++)
        {
            int end = i + 1 < starts.Count ? starts[i + 1] : _times.Length;
            (_, double product, double square) = Moments(starts[i], end);
            (products, squares, longest) = (products + product, squares + square, Math.Max(longest, end - starts[i]));
        }

        double rate = products > 0 ? squares / products : 1 / Period;
        double tolerance = Math.Max(5e-4, (_isEven ? 0.1 : 1) / longest);

        // Amplifiers mostly run at a power of two or a multiple of 25, and jitter blurs the estimate.
        double binary = Math.Pow(2, Math.Round(Math.Log2(rate))), round = 25 * Math.Round(rate / 25);
        double usual = Math.Abs(binary - rate) < Math.Abs(round - rate) ? binary : round;
        return Math.Abs(rate - usual) <= Math.Max(tolerance, _isEven ? 0 : 5e-3) * rate ? usual
            : Math.Abs(rate - Math.Round(rate)) <= tolerance * rate ? Math.Round(rate)
            : Math.Round(rate, 4);
    }

    /// <summary>Maps a time on this clock to an onset; NaN if it is over a second outside the recording.</summary>
    public Func<double, double> Locator(RowClock clock)
    {
        // Means over blocks of rows are free of jitter, yet follow a clock that wanders. Lines join them.
        List<double> times = [], onsets = [];
        for (int i = 0; i < clock.Starts.Count; i++)
        {
            int start = clock.Starts[i], rows = (i + 1 < clock.Starts.Count ? clock.Starts[i + 1] : _times.Length) - start;
            for (long block = 0, blocks = Math.Max(2 * rows / Reach, 1); block < blocks; block++)
            {
                int first = start + (int)(rows * block / blocks), end = start + (int)(rows * (block + 1) / blocks);
                double mean = Moments(first, end).Mean, middle = (first + end - 1) / 2.0;
                foreach (double row in (ReadOnlySpan<double>)[block == 0 ? first : middle, block + 1 == blocks ? end - 1 : middle])
                {
                    if (times.Count == 0 || mean + ((row - middle) * Period) > times[^1])
                    {
                        times.Add(mean + ((row - middle) * Period));
                        onsets.Add(clock.Onset(row));
                    }
                }
            }
        }

        return time =>
        {
            int found = times.BinarySearch(time), next = found < 0 ? ~found : found, near = Math.Min(next, times.Count - 1);
            return next == 0 || next == times.Count
                ? Math.Abs(time - times[near]) <= 1 ? onsets[near] + time - times[near] : double.NaN
                : double.Lerp(onsets[next - 1], onsets[next], (time - times[next - 1]) / (times[next] - times[next - 1]));
        };
    }

    private static double MeanNear(double[] values, double centre, double share)
    {
        double sum = 0, count = 0;
        foreach (double value in values)
        {
            if (Math.Abs(value - centre) <= share * centre)
            {
                (sum, count) = (sum + value, count + 1);
            }
        }

        return count > 0 ? sum / count : 0;
    }

    // The sorted times from each row to the one `lag` rows later.
    private double[] Spans(int lag)
    {
        double[] spans = new double[Math.Max(_times.Length - lag, 0)];
        for (int i = 0; i < spans.Length; i++)
        {
            spans[i] = _times[i + lag] - _times[i];
        }

        Array.Sort(spans);
        return spans;
    }

    private double PeriodThroughJitter()
    {
        int lag = Math.Clamp(_times.Length / 4, 1, Reach);
        double[] spans = Spans(lag);
        if (spans.Length == 0)
        {
            return 0;
        }

        // Bunches lengthen and shorten spans alike, by up to a bunch; a gap only lengthens them.
        double median = spans[spans.Length / 2], below = median - spans[spans.Length / 100];
        double[] steps = Spans(1);
        return MeanNear(spans, median, Math.Max(1.5 * below, 1.1 * steps[(int)(steps.Length * 0.995)]) / median) / lag;
    }

    private double Delay(int row) => _times[row] - _times[0] - (row * Period);

    private double Floor(int start, int end)
    {
        double floor = double.PositiveInfinity;
        for (int row = start; row < end; row++)
        {
            floor = Math.Min(floor, Delay(row));
        }

        return floor;
    }

    private double FloorNoise()
    {
        int block = Math.Clamp(_times.Length / 8, 1, Reach);
        double[] changes = new double[Math.Max((_times.Length / block) - 1, 0)];
        for (int i = 0; i < changes.Length; i++)
        {
            changes[i] = Math.Abs(Floor((i + 1) * block, (i + 2) * block) - Floor(i * block, (i + 1) * block));
        }

        Array.Sort(changes);
        return changes.Length > 0 ? changes[changes.Length / 2] : 0;
    }

    private double RiseOfFloor(int start, int row, double threshold)
    {
        // After a stall the link needs time to catch up; at the end of the file it has none.
        double stall = Math.Min(2 * (_times[row] - _times[row - 1]) / Period, 16 * Reach);
        int end = (int)Math.Min(_times.Length, row + Reach + stall);
        threshold += end - row < Reach / 4 || row < Reach / 4 ? Restart : 0;
        double before = Floor(Math.Max(start, row - Reach), row), rise = double.PositiveInfinity;
        for (int next = row; next < end && rise > threshold; next++)
        {
            rise = Math.Min(rise, Delay(next) - before);
        }

        return rise > threshold ? rise : 0;
    }

    private (double Mean, double Product, double Square) Moments(int start, int end)
    {
        double sum = 0, product = 0, square = 0, middle = (start + end - 1) / 2.0;
        for (int row = start; row < end; row++)
        {
            double time = _times[row] - _times[start];
            (sum, product, square) = (sum + time, product + ((row - middle) * time), square + ((row - middle) * (row - middle)));
        }

        return (_times[start] + (sum / (end - start)), product, square);
    }
}
