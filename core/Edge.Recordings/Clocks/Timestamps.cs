using Edge.Recordings.Reading;

namespace Edge.Recordings.Clocks;

/// <summary>Finds the sample period and the true gaps in timestamps that may be rounded, jittery or in bursts.</summary>
internal sealed class Timestamps
{
    // No trial is shorter than this many seconds, so rows that come faster in such stretches are a burst.
    private const double MaxBurstSeconds = 0.2;

    // A step of over this many periods is nearer two periods than one, so a row may be missing.
    private const double PauseSteps = 1.5;

    // Stamps that are read from a clock come this many periods late now and then, with nothing lost.
    private const double LateSteps = 4;

    // Rounding shortens a step to no less than this share of the usual one: 3 ms among those of 4 at 256 Hz.
    private const double MinEvenStep = 0.7;

    // Computed steps agree to this share of a step, for all that floating point does to a Unix time.
    private const double SameStep = 0.02;

    // The share of steps that may be pauses among even stamps. Where the usual step is one tick of the clock, most long ones are rounding.
    private const double MaxPauses = 0.3, MaxCoarsePauses = 0.02;

    // How near its logarithm a step must be to a power of ten, to be one tick.
    private const double SameDecade = 1e-3;

    // Two crystals agree to about this share. Through jitter, a rate is measured only to the second.
    private const double CrystalError = 5e-4, JitterError = 5e-3;

    // Even stamps are exact to this share of a period, and others to a whole one.
    private const double EvenStampError = 0.1;

    // Rows in a burst come faster than this share of the stated period.
    private const double MaxBurstStep = 0.8;

    // The mean step must fit the stated rate better than the usual step does, by this much in their logarithms: about a tenth.
    private const double BetterFit = 0.1;

    // No EEG is sampled this fast, in seconds, so one pause is enough to show such steps to be a burst's.
    private const double MinPeriod = 1e-4;

    // With no rate stated, fewer pauses than this may all be true gaps.
    private const int MinBursts = 3;

    // How much the pauses between bursts lengthen the mean step. Regular steps need more, since trials with gaps between look alike.
    private const double BurstStretch = 1.5, RegularBurstStretch = 3.5;

    // The shortest spans and the longest steps are taken at these quantiles, to pass over single faults, and then widened.
    private const double ShortSpans = 0.01, LongSteps = 0.995, SpanMargin = 1.5, StepMargin = 1.1;

    // A measured period this near the stated one is the crystal's own. One further off than the second shows the stated one to be wrong.
    private const double MinDisagreement = 0.002, MaxDisagreement = 0.3;

    // A busy computer stamps a row up to this many seconds late.
    private const double MaxDelay = 0.5;

    private readonly double[] _stated;
    private readonly double[] _times;
    private readonly List<int> _restarts = [];
    private readonly bool _isEven;
    private readonly double _maxStep;
    private readonly double _burstInterval;

    /// <param name="times">Seconds, one per row, all finite.</param>
    /// <param name="rate">The rate that the file or the user states, if any.</param>
    public Timestamps(double[] times, double? rate = null)
    {
        _stated = times;
        _times = ClockRepair.Unwind(times, _restarts);
        double[] steps = SortedSpans(1);
        double usual = Median(steps);
        int pauses = Array.FindAll(steps, step => step > PauseSteps * usual).Length;

        // Computed stamps step by one value, or two if rounded. Those read from a clock scatter, and now and then come late.
        double[] ordinary = Array.FindAll(steps, step => step > 0 && step <= PauseSteps * usual);
        bool isRegular = Array.TrueForAll(ordinary, step => Math.Min(step - ordinary[0], ordinary[^1] - step) < SameStep * usual);

        // Stamps in whole milliseconds at 900 Hz step by 1 or 2, with nothing lost.
        bool isCoarse = Math.Abs(Math.Log10(usual) - Math.Round(Math.Log10(usual))) < SameDecade;
        _isEven = usual > 0
            && steps[0] > MinEvenStep * usual
            && pauses <= steps.Length * (isCoarse ? MaxCoarsePauses : MaxPauses)
            && !AreBursts(steps, pauses, isRegular, rate);
        AreComputed = _isEven && isRegular;
        Period = _isEven ? MeanNear(steps, usual, PauseSteps - 1) : PeriodThroughJitter(steps, rate);
        _maxStep = (_isEven && !isRegular ? LateSteps : PauseSteps) * Period;
        _burstInterval = usual < Period / 2 ? Median(Array.FindAll(steps, step => step > _maxStep)) : 0;
    }

    /// <summary>Seconds per sample; not positive if the stamps do not advance.</summary>
    public double Period { get; }

    /// <summary>Whether a program worked the stamps out, and did not read them from a clock as the samples arrived.</summary>
    public bool AreComputed { get; }

    public int Count => _times.Length;

    /// <summary>Seconds from the first row to the last.</summary>
    public double Span => _times[^1] - _times[0];

    /// <summary>A generous bound on how late a row may be stamped, in seconds.</summary>
    public double Jitter => MaxDelay + _burstInterval;

    public bool ArrivedTogether(int row, int later) =>
        _burstInterval > 0 && _times[later] - _times[row] < Math.Min(_burstInterval, (later - row) * Period) / 2;

    /// <summary>The gaps, beyond those that a counter has shown.</summary>
    public Gaps FindGaps(Gaps? known = null)
    {
        known ??= new Gaps();
        var gaps = new Gaps();
        DelayFloor? floor = _isEven ? null : new DelayFloor(_times, Period, _burstInterval, known);
        for (int row = 1; row < _times.Length; row++)
        {
            double step = _times[row] - _times[row - 1];
            if (_restarts.BinarySearch(row) >= 0)
            {
                gaps.Add(row, Gaps.Break);
            }
            else if (step > _maxStep)
            {
                double seconds = floor?.Rise(gaps.Rows.Count > 0 ? gaps.Rows[^1] : 0, row) ?? step - ((1 + known.Before(row)) * Period);
                gaps.Add(row, Math.Max(Math.Round(seconds / Period), 0));
            }
        }

        return gaps;
    }

    /// <summary>The rate by least squares over all stretches, as a whole number where it is one within the clocks' error.</summary>
    public double MeasureRate(Gaps gaps)
    {
        double products = 0, squares = 0, longest = 1;
        for (int i = 0; i <= gaps.Rows.Count; i++)
        {
            int start = i == 0 ? 0 : gaps.Rows[i - 1], end = i < gaps.Rows.Count ? gaps.Rows[i] : _times.Length;
            (double product, double square) = Moments(start, end);
            products += product;
            squares += square;
            longest = Math.Max(longest, end - start);
        }

        double rate = products > 0 ? squares / products : 1 / Period;
        double tolerance = Math.Max(CrystalError, (_isEven ? EvenStampError : 1) / longest);

        // Amplifiers mostly run at a power of two or a multiple of 25, and jitter blurs the estimate.
        double binary = Math.Pow(2, Math.Round(Math.Log2(rate))), round = 25 * Math.Round(rate / 25);
        double usual = Math.Abs(binary - rate) < Math.Abs(round - rate) ? binary : round;
        if (Math.Abs(rate - usual) <= Math.Max(tolerance, _isEven ? 0 : JitterError) * rate)
        {
            return usual;
        }

        return Math.Round(rate, Math.Abs(rate - Math.Round(rate)) <= tolerance * rate ? 0 : 4);
    }

    /// <summary>Maps a time on this clock to an onset; NaN if it is over a second outside the recording.</summary>
    public Func<double, double> Locator(RowClock clock) => new TimeMap(_stated, _times, Period, clock).Onset;

    private static double Median(double[] sorted) => sorted.Length > 0 ? sorted[sorted.Length / 2] : 0;

    private static double MeanNear(double[] values, double centre, double share)
    {
        double sum = 0, count = 0;
        foreach (double value in values)
        {
            if (Math.Abs(value - centre) <= share * centre)
            {
                sum += value;
                count++;
            }
        }

        return count > 0 ? sum / count : 0;
    }

    // Whether the usual step is the pace at which a program empties its buffer, and not that of the amplifier.
    private static bool AreBursts(double[] steps, int pauses, bool isRegular, double? rate)
    {
        double usual = Median(steps), mean = 0;
        Array.ForEach(steps, step => mean += Math.Max(step, 0) / steps.Length);
        if (rate is double stated)
        {
            return usual * stated < MaxBurstStep
                && Math.Abs(Math.Log(mean * stated)) < Math.Abs(Math.Log(usual * stated)) - BetterFit;
        }

        double stretch = usual * steps.Length / (pauses + 1);
        return stretch < MaxBurstSeconds && (pauses >= MinBursts || usual < MinPeriod)
            && mean > (isRegular ? RegularBurstStretch : BurstStretch) * usual;
    }

    // The times from each row to the one `lag` rows later.
    private double[] SortedSpans(int lag)
    {
        double[] spans = new double[Math.Max(_times.Length - lag, 0)];
        for (int i = 0; i < spans.Length; i++)
        {
            spans[i] = _times[i + lag] - _times[i];
        }

        Array.Sort(spans);
        return spans;
    }

    private double PeriodThroughJitter(double[] steps, double? rate)
    {
        int lag = Math.Clamp(_times.Length / 4, 1, DelayFloor.Reach);
        double[] spans = SortedSpans(lag);
        if (spans.Length == 0)
        {
            return 0;
        }

        // Bursts lengthen and shorten spans alike, by up to a burst; a gap only lengthens them.
        double median = Median(spans), below = median - spans[(int)(spans.Length * ShortSpans)];
        double scatter = Math.Max(SpanMargin * below, StepMargin * steps[(int)(steps.Length * LongSteps)]);
        double period = MeanNear(spans, median, scatter / median) / lag;

        // A few bursts, or many losses, say less about the period than the header does.
        if (rate is double stated && Math.Abs((period * stated) - 1) is > MinDisagreement and < MaxDisagreement)
        {
            return 1 / stated;
        }

        return lag < DelayFloor.Reach && Median(steps) < period / 2 ? BurstPeriod(period) : period;
    }

    // In a short file, the median pace from the end of one burst to the end of the next.
    private double BurstPeriod(double rough)
    {
        List<double> paces = [];
        for (int row = 0, last = -1; row + 1 < _times.Length; row++)
        {
            if (_times[row + 1] - _times[row] > PauseSteps * rough)
            {
                paces.Add(last < 0 ? rough : (_times[row] - _times[last]) / (row - last));
                last = row;
            }
        }

        paces.Sort();
        return paces.Count >= MinBursts && paces[paces.Count / 2] > 0 ? paces[paces.Count / 2] : rough;
    }

    // Sums about the means, for the slope of time over row. Of a burst only the last row counts, which waited least.
    private (double Product, double Square) Moments(int start, int end)
    {
        double count = 0, rows = 0, times = 0, product = 0, square = 0, middle = (start + end - 1) / 2.0;
        for (int row = start; row < end; row++)
        {
            if (_burstInterval == 0 || (row + 1 < end && _times[row + 1] - _times[row] > _maxStep))
            {
                double x = row - middle, y = _times[row] - _times[start];
                count++;
                rows += x;
                times += y;
                product += x * y;
                square += x * x;
            }
        }

        return count < 2 ? (0, 0) : (product - (rows * times / count), square - (rows * rows / count));
    }
}
