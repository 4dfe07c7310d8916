namespace Edge.Recordings.Clocks;

/// <summary>Takes two faults out of timestamps, so that neither spoils what the others say of the rate and the gaps.</summary>
internal static class ClockRepair
{
    /// <summary>A step back of more seconds than this is a clock that starts again.</summary>
    public const double Restart = 0.25;

    // Jitter and bursts even out over this many rows.
    private const int Reach = 256;

    // A time is stray if it is off by this many periods and the clock then returns. At either end of the file, it takes a whole reach.
    private const int StrayPeriods = 48;

    // A device may send a few rows before it knows the time.
    private const int MaxStrays = 8;

    // A first time is stray if the next is this many times as large, as when a clock is zero or unset.
    private const double UnsetRatio = 1000;

    // Jitter steps back often, and by little. A clock that is corrected does so at most this often, by over this many periods.
    private const int MaxCorrections = 3, CorrectionPeriods = 4;

    /// <summary>
    /// Replaces times that leave the clock and return to it within a few rows, such as a zero among Unix times. The unit does not matter.
    /// Returns how many there were.
    /// </summary>
    public static int MendStrayTimes(double[] times)
    {
        double pace = Pace(times), far = Reach * pace;
        if (times.Length <= 4 * MaxStrays || !(pace > 0))
        {
            return 0;
        }

        // Rows are compared with the last good one, so the start is mended first, from behind.
        int strays = 0;
        for (int row = MaxStrays; row > 0 && strays == 0; row--)
        {
            bool isUnset = times[row] > Math.Max(UnsetRatio * Math.Abs(times[row - 1]), UnsetRatio * far);
            for (; (isUnset || times[row - 1] - times[row] > far) && strays < row; strays++)
            {
                times[strays] = times[row] - ((row - strays) * pace);
            }
        }

        for (int row = 1; row < times.Length; row++)
        {
            double last = times[row - 1];
            int end = row;
            while (end < times.Length && end - row <= MaxStrays && Math.Abs(times[end] - last) > StrayPeriods * pace)
            {
                end++;
            }

            bool returns = end < times.Length
                ? end - row <= MaxStrays && times[end] >= last
                : end - row == 1 && times[row] < last - far;
            for (; returns && row < end; row++, strays++)
            {
                times[row] = end < times.Length ? times[row - 1] + ((times[end] - times[row - 1]) / (end - row + 1)) : last + pace;
            }
        }

        return strays;
    }

    /// <summary>The times as a clock that was never set back would have given them.</summary>
    /// <param name="times">Seconds, one per row.</param>
    /// <param name="restarts">Takes the rows before which an unknown time passed.</param>
    public static double[] Unwind(double[] times, List<int> restarts)
    {
        int backwards = 0;
        for (int row = 1; row < times.Length; row++)
        {
            backwards += times[row] < times[row - 1] ? 1 : 0;
        }

        if (backwards == 0)
        {
            return times;
        }

        double[] unwound = [.. times];
        double pace = Pace(times), shift = 0;
        for (int row = 1; row < times.Length; row++)
        {
            double back = times[row - 1] - times[row];
            if (back > Restart || (backwards <= MaxCorrections && back > CorrectionPeriods * pace && Lasts(times, row, back, pace)))
            {
                // The step before is rounded as the others are, which keeps computed times regular.
                double before = row > 1 ? times[row - 1] - times[row - 2] : 0;
                shift += back + (Math.Abs(before - pace) < pace / 2 ? before : pace);
                restarts.AddRange(back > Restart ? [row] : []);
            }

            unwound[row] += shift;
        }

        return unwound;
    }

    // A row or a packet that was stamped late is followed by a step back too, but then the clock is where it was.
    private static bool Lasts(double[] times, int row, double back, double pace)
    {
        int first = Math.Max(row - Reach, 0), last = Math.Min(row + Reach, times.Length - 1);
        return times[last] - times[first] < ((last - first) * pace) - (back / 2);
    }

    // The usual time per row: the median over stretches of rows.
    private static double Pace(double[] times)
    {
        const int MinStretches = 8;
        int length = Math.Clamp(times.Length / MinStretches, 1, Reach);
        double[] paces = new double[Math.Max(times.Length - 1, 0) / length];
        for (int i = 0; i < paces.Length; i++)
        {
            paces[i] = MeanStep(times.AsSpan(i * length, length + 1));
        }

        Array.Sort(paces);
        return paces.Length > 0 ? paces[paces.Length / 2] : 0;
    }

    // Jitter steps back by less than the stretch advances. Where a clock starts again, only the steps forward count.
    private static double MeanStep(ReadOnlySpan<double> times)
    {
        double forward = 0, steps = 0, span = times[^1] - times[0];
        for (int row = 1; row < times.Length; row++)
        {
            forward += Math.Max(times[row] - times[row - 1], 0);
            steps += times[row] >= times[row - 1] ? 1 : 0;
        }

        return 2 * span > forward ? span / (times.Length - 1) : forward / Math.Max(steps, 1);
    }
}
