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
            double missing = step < -Restart ? -1 : step <= 1.5 * Period ? 0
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
        return Math.Abs(rate - Math.Round(rate)) <= tolerance * rate ? Math.Round(rate) : Math.Round(rate, 4);
    }

    /// <summary>Maps a time on this clock to an onset, through the line fitted to its stretch. NaN if it is far from every stretch.</summary>
    public Func<double, double> Locator(RowClock clock)
    {
        int count = clock.Starts.Count;
        double[] firsts = new double[count], periods = new double[count];
        for (int i = 0; i < count; i++)
        {
            int start = clock.Starts[i], end = i + 1 < count ? clock.Starts[i + 1] : _times.Length;
            (double mean, double product, double square) = Moments(start, end);
            periods[i] = product > 0 && end - start >= Reach ? product / square : Period;
            firsts[i] = mean - (periods[i] * (end - start - 1) / 2);
        }

        double earliest = _times[0] - 1, latest = _times[^1] + 1;
        return time =>
        {
            int found = Array.BinarySearch(firsts, time + (periods[0] / 2));
            int i = Math.Max(found < 0 ? ~found - 1 : found, 0);
            return time < earliest || time > latest ? double.NaN : (clock.Positions[i] + ((time - firsts[i]) / periods[i])) / clock.Rate;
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

/// <summary>A number for each of some rows, in rising order of row.</summary>
internal sealed class SortedRows
{
    public List<int> Rows { get; } = [];

    public List<double> Values { get; } = [];

    public void Add(int row, double value)
    {
        Rows.Add(row);
        Values.Add(value);
    }

    public double At(int row) => Rows.BinarySearch(row) is >= 0 and int index ? Values[index] : 0;
}
