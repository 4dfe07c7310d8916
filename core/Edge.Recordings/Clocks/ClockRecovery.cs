using Edge.Recordings.Reading;

namespace Edge.Recordings.Clocks;

/// <summary>Works out the rate and the gaps from what a file has: a stated rate, a sample counter, timestamps.</summary>
/// <remarks>A sound counter outranks times of arrival, and no gaps may make the recording outlast its own first and last time.</remarks>
internal static class ClockRecovery
{
    private const double RateTolerance = 0.02;
    private const double SecondsPerDay = 86_400;

    /// <param name="context">The file.</param>
    /// <param name="stated">The rate in its header, if any.</param>
    /// <param name="times">Seconds per row, if it has them.</param>
    /// <param name="counts">The sample number of each row, which may wrap, if it has one.</param>
    public static RowClock Recover(ReadContext context, double? stated, double[]? times, double[]? counts)
    {
        stated ??= context.Options.Rate;
        Timestamps? stamps = times is { Length: > 1 } ? new Timestamps(times, stated) : null;
        if (stamps is { Period: not > 0 })
        {
            context.Warn("The timestamps do not advance and were ignored.");
            stamps = null;
        }

        SampleCounter? counter = counts is null ? null : SampleCounter.TryCreate(counts, hasTimes: stamps is not null);
        if (counts is not null && counter is null)
        {
            context.Warn("The sample counter does not count rows and was ignored, so lost samples may go unseen.");
        }

        if (stamps is null)
        {
            return ToClock(context, context.Rate(stated), counter?.Skips ?? new Gaps());
        }

        Gaps gaps = counter is null ? stamps.FindGaps() : Combine(counter, stamps);
        if (counter is null || !stamps.AreComputed)
        {
            gaps = WithinSpan(context, stamps, gaps, stated ?? stamps.MeasureRate(gaps));
        }

        double measured = stamps.MeasureRate(gaps), rate = context.Rate(stated ?? measured);
        if (Math.Abs(measured - rate) > RateTolerance * rate)
        {
            context.Warn($"The timestamps run at {measured:0.#} Hz, not {rate:0.###} Hz: the rate is wrong, or samples were lost unseen.");
        }

        RowClock clock = ToClock(context, rate, gaps);
        clock.OnsetOfTimestamp = stamps.Locator(clock);
        return clock;
    }

    private static Gaps Combine(SampleCounter counter, Timestamps stamps)
    {
        Gaps skips = counter.Skips, beyond = stamps.FindGaps(skips), all = new();
        double carried = 0;
        for (int row = 1, nextSkip = 0; row < stamps.Count; row++)
        {
            double skipped = skips.Before(row), byTime = beyond.Before(row);
            byTime = byTime == Gaps.Break && counter.RunsThrough(row) ? 0 : byTime;
            nextSkip += skipped != 0 ? 1 : 0;
            carried += byTime > 0 ? counter.Hidden(row, byTime) : 0;

            // A burst is late as a whole, but its loss lies where the counter skips.
            bool skipsLater = skipped == 0 && nextSkip < skips.Rows.Count && stamps.ArrivedTogether(row, skips.Rows[nextSkip]);
            if (byTime == Gaps.Break || !skipsLater)
            {
                all.Add(row, byTime == Gaps.Break ? Gaps.Break : skipped + carried);
                carried = 0;
            }
        }

        return all;
    }

    private static Gaps WithinSpan(ReadContext context, Timestamps stamps, Gaps gaps, double rate)
    {
        bool Fits(Gaps candidate)
        {
            double samples = stamps.Count - 1;
            candidate.Missing.ForEach(missing => samples += missing);
            return samples / rate <= (stamps.Span * (1 + RateTolerance)) + stamps.Jitter;
        }

        if (gaps.Missing.Contains(Gaps.Break) || Fits(gaps) || Array.Find([stamps.FindGaps(), new Gaps()], Fits) is not { } fitting)
        {
            return gaps;
        }

        context.Warn(
            $"The counter or the timestamps skip more than the {stamps.Span:0.#} s from the first row to the last can hold, " +
            "so those skips were not taken for gaps.");
        return fitting;
    }

    private static RowClock ToClock(ReadContext context, double rate, Gaps gaps)
    {
        var clock = new RowClock(rate);
        for (int i = 0; i < gaps.Rows.Count; i++)
        {
            if (gaps.Missing[i] == Gaps.Break || gaps.Missing[i] / rate > SecondsPerDay)
            {
                context.Warn("The clock starts again or jumps by over a day; each such break counts as a gap of one second.");
                clock.AddBreak(gaps.Rows[i]);
            }
            else
            {
                clock.AddGap(gaps.Rows[i], gaps.Missing[i]);
            }
        }

        return clock;
    }
}
