namespace Edge.Recordings.Reading;

/// <summary>Works out the rate and the gaps from what a file has: a stated rate, a sample counter, timestamps.</summary>
internal static class ClockRecovery
{
    /// <param name="context">The file.</param>
    /// <param name="stated">The rate in its header, if any.</param>
    /// <param name="times">Seconds per row, if it has them.</param>
    /// <param name="counter">The sample number of each row, which may wrap, if it has one.</param>
    public static RowClock Recover(ReadContext context, double? stated, double[]? times, double[]? counter)
    {
        Timestamps? stamps = times is { Length: > 1 } ? new Timestamps(times) : null;
        if (stamps is { Period: not > 0 })
        {
            context.Warn("The timestamps do not advance and were ignored.");
            stamps = null;
        }

        SortedRows gaps = stamps?.FindGaps() ?? new SortedRows();
        gaps = (counter is null ? null : CounterGaps(context, counter, gaps)) ?? gaps;
        double? measured = stamps?.MeasureRate([0, .. gaps.Rows]);
        double rate = context.Rate(stated ?? context.Options.Rate ?? measured);
        if (Math.Abs((measured ?? rate) - rate) > 0.02 * rate)
        {
            context.Warn($"The timestamps run at {measured:0.#} Hz, not {rate:0.###} Hz: the rate is wrong, or samples were lost unseen.");
        }

        var clock = new RowClock(rate);
        for (int i = 0; i < gaps.Rows.Count; i++)
        {
            if (gaps.Values[i] < 0 || gaps.Values[i] / rate > 86_400)
            {
                context.Warn("The clock starts again or jumps by over a day; each such break counts as a gap of one second.");
                clock.AddBreak(gaps.Rows[i]);
            }
            else
            {
                clock.AddGap(gaps.Rows[i], gaps.Values[i]);
            }
        }

        clock.OnsetOfTimestamp = stamps?.Locator(clock);
        return clock;
    }

    // The counter is exact but blind to whole turns, which the timestamps supply.
    private static SortedRows? CounterGaps(ReadContext context, double[] counter, SortedRows timed)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        int ones = 0, twos = 0;
        for (int row = 0; row < counter.Length; row++)
        {
            (low, high) = (Math.Min(low, counter[row]), Math.Max(high, counter[row]));
            double change = row > 0 ? counter[row] - counter[row - 1] : 0;
            (ones, twos) = (ones + (change == 1 ? 1 : 0), twos + (change == 2 ? 1 : 0));
        }

        if (Math.Max(ones, twos) < 0.7 * (counter.Length - 1) || !double.IsFinite(high - low))
        {
            context.Warn("The sample counter does not count rows and was ignored, so lost samples may go unseen.");
            return null;
        }

        // A Cyton with a Daisy sends every second number. A byte counter need not have shown its ends in a short file.
        int step = twos > ones ? 2 : 1;
        double turn = high is > 200 and < 256 ? 256 : high - low + step;
        bool wraps = turn <= 65_536 && (turn is 100 or 200 or 201 || double.IsPow2(turn));
        var gaps = new SortedRows();
        for (int row = 1; row < counter.Length; row++)
        {
            double change = counter[row] - counter[row - 1], byTime = timed.At(row);
            double missing = change > 0 ? Math.Ceiling(change / step) - 1
                : wraps && change < 0 ? Math.Ceiling((change + turn) / step) - 1
                : -1;
            if (missing >= 0 && byTime > 0)
            {
                missing += wraps ? Math.Max(Math.Round((byTime - missing) * step / turn), 0) * turn / step : missing == 0 ? byTime : 0;
            }

            if (missing != 0 || byTime < 0)
            {
                gaps.Add(row, missing == 0 ? -1 : missing);
            }
        }

        return gaps;
    }
}
