using System.Globalization;
using Edge.Core;
using Edge.Core.Signal;
using Edge.Hardware;
using Edge.Hardware.Boards;

namespace Edge.Simulation.Faults;

/// <summary>
/// One fault and when it happens, in nanoseconds from the first sample. Written <c>KIND[:WHAT][@START[+LENGTH][/EVERY]]</c>.
/// </summary>
/// <param name="Kind">What goes wrong.</param>
/// <param name="Start">−1 for "from power-on".</param>
/// <param name="Length">Null for the kind's usual length.</param>
/// <param name="Every">The time from one start to the next; 0 if it happens once.</param>
/// <param name="Slot">The input that it strikes; −1 for all.</param>
/// <param name="Amount">A clock's relative error.</param>
internal sealed record ScheduledFault(FaultKind Kind, long Start, long? Length, long Every, int Slot, double Amount)
{
    private const string Form = "Write KIND[:WHAT][@START[+LENGTH][/EVERY]], as in dropout@5s, lead-off:C3@5s+2s or clock:+2.5%.";
    private const double MaxClockError = 0.1, MaxSeconds = 1e8;

    /// <summary>In the order of <see cref="FaultKind"/>.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        "bad-id", "dropped-write", "lost-edge", "late-read", "torn-frame", "hang", "brown-out", "clock", "skew", "fast-commands", "dropout",
        "miso-low", "miso-high", "reference-off", "bias-off", "lead-off", "rail", "flat", "mains", "blink", "muscle", "noise", "gain-error",
    ];

    /// <exception cref="InputException">The text is no fault that this board can have.</exception>
    public static ScheduledFault Parse(string text, BoardProfile board)
    {
        string[] timed = text.Split('@', 2, StringSplitOptions.TrimEntries), named = timed[0].Split(':', 2, StringSplitOptions.TrimEntries);
        var kind = (FaultKind)Names.ToList().IndexOf(named[0].ToLowerInvariant());
        Require(kind >= 0, "there is no such fault", $"Use one of {string.Join(", ", Names)}.");
        string? what = named.Length == 2 ? named[1] : null;
        bool isClock = kind is FaultKind.Clock or FaultKind.Skew;
        Require(what is null || isClock || kind >= FaultKind.LeadOff, $"{named[0]} takes nothing after a colon", Form);
        Require(kind != FaultKind.Skew || board.Ports == 2, "it needs a board with two clocks", "Use --board pieeg-16 --simulate.");
        Require(timed.Length == 1 || !isClock, "a clock's error has no start time", "Leave out the @.");
        Require(
            timed.Length == 2 || kind is < FaultKind.LostEdge or > FaultKind.BrownOut,
            "it needs a time",
            $"Write {named[0]}@5s, for example.");

        string[] repeated = timed.Length == 2 ? timed[1].Split('/', 2) : [], span = repeated.Length > 0 ? repeated[0].Split('+', 2) : [];
        long every = repeated.Length == 2 ? Time(repeated[1]) : 0;
        Require(repeated.Length < 2 || every >= 10 * Clock.Millisecond, "it repeats too fast", "Repeat it every 10 ms at most.");
        return new ScheduledFault(
            kind,
            Start: span.Length > 0 ? Time(span[0]) : -1,
            Length: span.Length == 2 ? Time(span[1]) : null,
            every,
            Slot: what is null || isClock ? -1 : Slot(what),
            Amount: isClock ? Error(what ?? "") : 0);

        long Time(string time)
        {
            double seconds = Quantity(time, [("ms", 1e-3), ("s", 1), ("min", 60), ("m", 60), ("h", 3600), ("", 1)]);
            Require(seconds is >= 0 and <= MaxSeconds, $"'{time}' is not a time", Form);
            return (long)Math.Round(seconds * Clock.Second);
        }

        double Error(string amount)
        {
            double error = Quantity(amount, [("%", 1e-2), ("ppm", 1e-6)]);
            Require(
                Math.Abs(error) <= MaxClockError,
                "it needs an error of at most 10 %",
                $"Write {named[0]}:+1% or {named[0]}:400ppm, for example.");
            return error;
        }

        int Slot(string electrode)
        {
            BoardInput[] inputs = board.Inputs();
            string[] names = [.. inputs.Select(input => input.Name)];
            int index = ChannelNames.IndexOf(names, electrode);
            Require(index >= 0, $"the board has no electrode {electrode}", $"Use one of {string.Join(", ", names)}.");
            return inputs[index].Slot;
        }

        void Require(bool holds, string cause, string fix)
        {
            if (!holds)
            {
                throw new InputException($"--fault {text}", cause, fix);
            }
        }
    }

    /// <summary>Whether a lasting fault is present. It lasts a second, or for ever if it was there from power-on.</summary>
    public bool IsActive(long time) =>
        Start < 0 || (time >= Start && (Every > 0 ? (time - Start) % Every : time - Start) < (Length ?? Clock.Second));

    /// <summary>A number with one of some units; NaN if it is not.</summary>
    private static double Quantity(string text, (string Unit, double Size)[] units)
    {
        (string? unit, double size) = Array.Find(units, choice => text.EndsWith(choice.Unit, StringComparison.Ordinal));
        return unit is not null && double.TryParse(text[..^unit.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value * size
            : double.NaN;
    }
}
