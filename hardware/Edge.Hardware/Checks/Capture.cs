using Edge.Hardware.Acquisition;
using Edge.Hardware.Boards;
using Edge.Hardware.Chips;

namespace Edge.Hardware.Checks;

/// <summary>A short stretch of a board's stream under settings of its own, kept whole for a measurement.</summary>
/// <param name="Frames">The sound frames, numbered from the stretch's start.</param>
/// <param name="Samples">The samples asked for, lost ones included.</param>
/// <param name="Rates">Each port's measured rate.</param>
internal sealed record Capture(Reading[] Frames, long Samples, double[] Rates)
{
    private const double SettleSeconds = 0.5;

    /// <summary>Configures, settles, captures and parks.</summary>
    /// <exception cref="DeviceException">The chip cannot be set up, or most samples were lost.</exception>
    public static Capture Take(BoardLink link, double seconds, Func<int, ChipSettings, ChipSettings> adjust)
    {
        long first = (long)(SettleSeconds * link.Profile.Rate);
        long samples = (long)(seconds * link.Profile.Rate);
        var frames = new List<Reading>((int)samples);
        DeviceFault fault = DeviceFault.LateRead;
        using var reader = new FrameReader(link, Keep, adjust) { Limit = first + samples };
        reader.Configure();
        reader.Start();
        while (reader.Poll())
        {
        }

        return frames.Count >= samples / 4
            ? new Capture([.. frames], samples, [.. reader.Ports.Select(port => port.Timer.MeasuredRate)])
            : throw new DeviceException(
                link.Profile.Name, $"only {frames.Count} of {samples} samples could be read", fault.Describe().Message);

        void Keep(in Reading reading)
        {
            if (reading.Kind == ReadingKind.Fault && reading.Fault < DeviceFault.IdRetried)
            {
                fault = reading.Fault;
            }
            else if (reading.Kind == ReadingKind.Frame && reading.Index >= first)
            {
                frames.Add(reading with { Index = reading.Index - first });
            }
        }
    }

    /// <summary>The value below which this share of the values lies.</summary>
    public static double Quantile(double[] values, double share)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted[(int)(share * sorted.Length)];
    }

    public double[] Microvolts(BoardInput input) =>
        [.. Frames.Select(frame => (double)Datasheet.Microvolts(frame.Codes[input.Slot], input.Gain))];

    /// <summary>Whether the lead-off comparator never flagged it.</summary>
    public bool IsAttached(BoardInput input) => Frames.All(frame => ((frame.LeadOff >> input.Slot) & 1) == 0);
}
