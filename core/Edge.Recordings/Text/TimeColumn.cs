using Edge.Recordings.Clocks;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Text;

/// <summary>Collects a column of times, and turns it into seconds.</summary>
internal sealed class TimeColumn(ReadContext context, Column column)
{
    // With more seconds than this from row to row, a large number is a fast count since the device started.
    private const double MaxUnixStep = 2.5;

    private readonly List<double> _times = [];
    private bool _isClock;
    private double _days;

    public static double? SecondsPer(string unit) => unit.ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "seconds" => 1,
        "ms" or "msec" or "millis" or "milliseconds" => 1e-3,
        "us" or "µs" or "μs" or "microseconds" => 1e-6,
        "ns" or "nanoseconds" => 1e-9,
        _ => null,
    };

    /// <summary>Seconds per unit, if this is a Unix time from 1998 to 2100 in seconds, milliseconds, microseconds or nanoseconds.</summary>
    public static double? UnixScale(double time) => time switch
    {
        > 9e8 and < 4.1e9 => 1,
        > 9e11 and < 4.1e12 => 1e-3,
        > 9e14 and < 4.1e15 => 1e-6,
        > 9e17 and < 4.1e18 => 1e-9,
        _ => null,
    };

    public bool TryParse(ReadOnlySpan<char> cell, out double time)
    {
        if (Numbers.TryParse(cell, out time))
        {
            return true;
        }

        if (!Numbers.TryParseClock(cell, out time))
        {
            time = double.NaN;
            return Numbers.IsMissing(cell);
        }

        // A time of day starts again at midnight.
        _isClock = true;
        _days += _times.Count > 0 && _times[^1] - (time + _days) is > 82_800 and <= 86_400 ? 86_400 : 0;
        time += _days;
        return true;
    }

    public void Add(double time) => _times.Add(time);

    /// <summary>The times; null if the column tells nothing of the rate.</summary>
    public double[]? ToSeconds(double? rate)
    {
        double[] times = [.. _times];
        if (times.Length < 2 || !FillMissing(times))
        {
            return null;
        }

        if (ClockRepair.MendStrayTimes(times) is > 0 and int strays)
        {
            context.Warn($"{strays:N0} of the times are far from those of the rows around them, and were not used.");
        }

        double scale = _isClock ? 1 : SecondsPer(column.Unit) ?? SecondsPer(column.Name) ?? InferUnit(times, rate);
        for (int i = 0; i < times.Length; i++)
        {
            times[i] *= scale;
        }

        return double.IsNaN(scale) ? null : times;
    }

    // Some programs stamp only the first row of each packet, as a burst would have it.
    private static bool FillMissing(double[] times)
    {
        int first = Array.FindIndex(times, double.IsFinite);
        for (int i = 0; i < times.Length && first >= 0; i++)
        {
            times[i] = double.IsFinite(times[i]) ? times[i] : times[Math.Max(i - 1, first)];
        }

        return first >= 0;
    }

    // EEG is sampled at 20 Hz to 20 kHz, so only one power of a thousand fits a given step.
    private double InferUnit(double[] times, double? rate)
    {
        double step = new Timestamps(times[..Math.Min(times.Length, 4096)]).Period;
        double typical = times[times.Length / 2];
        bool isUnixTime = typical > 1e8;
        if (UnixScale(typical) is double unix && step * unix <= MaxUnixStep)
        {
            return unix;
        }

        if (step == 1 && !isUnixTime)
        {
            // Sample numbers, or milliseconds at 1000 Hz.
            return 1 / rate ?? double.NaN;
        }

        double scale = 1;
        while (scale > 1e-8 && step * scale > (rate is null ? 0.15 : 30 / rate))
        {
            scale /= 1000;
        }

        if (scale < 1 && !isUnixTime && rate is null)
        {
            string unit = scale switch { > 1e-4 => "milliseconds", > 1e-7 => "microseconds", _ => "nanoseconds" };
            context.Warn($"The times have no unit and step by {step:G4}, so they were taken for {unit}. If they are not, give --rate.");
        }

        return scale;
    }
}
