using System.Globalization;
using Edge.Core;
using Edge.Core.Signal;
using Edge.Hardware;
using Edge.Hardware.Boards;
using Edge.Hardware.Chips;

namespace Edge.Simulation.Faults;

/// <summary>Reads a fault that is written <c>KIND[:WHAT][=SIZE][@START[+LENGTH][/EVERY]]</c>.</summary>
internal sealed class FaultParser(string text, BoardProfile board)
{
    private const string Form =
        "Write KIND[:WHAT][=SIZE][@START[+LENGTH][/EVERY]], as in dropout@5s, lead-off:C3@5s+2s, hum=400uV,50.3Hz or clock:+2.5%.";

    private const double MaxClockError = 0.1, MaxSeconds = 1e8, NearRailShare = 0.95;
    private const double DefaultHumMicrovolts = 400, DefaultHumHertz = 49.8, DefaultDrift = 3000, DefaultLateShare = 0.02;

    private static readonly Unit[] TimeUnits = [new("ms", 1e-3), new("s", 1), new("min", 60), new("m", 60), new("h", 3600), new("", 1)];
    private static readonly Unit[] VoltageUnits = [new("uV", 1), new("µV", 1), new("mV", 1000)];

    /// <summary>In the order of <see cref="FaultKind"/>.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        "bad-id", "dropped-write", "lost-edge", "late-read", "torn-frame", "spi-error", "hang", "brown-out", "clock", "skew",
        "fast-commands", "late-edge", "dropout", "miso-low", "miso-high", "reference-off", "loose-reference", "bias-off", "lead-off",
        "rail", "near-rail", "offset", "flat", "mains", "hum", "blink", "muscle", "noise", "gain-error",
    ];

    /// <exception cref="InputException">The text is no fault that this board can have.</exception>
    public ScheduledFault Parse()
    {
        (string untimed, string? timing) = Split(text, '@');
        (string unsized, string? size) = Split(untimed, '=');
        (string name, string? what) = Split(unsized, ':');
        var kind = (FaultKind)Names.ToList().IndexOf(name.ToLowerInvariant());
        bool isClock = kind is FaultKind.Clock or FaultKind.Skew;
        bool needsTime = kind is >= FaultKind.LostEdge and <= FaultKind.BrownOut;
        bool takesSize = kind is FaultKind.Hum or FaultKind.Offset or FaultKind.LooseReference or FaultKind.LateEdge;
        Require(kind >= 0, "there is no such fault", $"Use one of {string.Join(", ", Names)}.");
        Require(what is null || isClock || kind >= FaultKind.LeadOff, $"{name} takes nothing after a colon", Form);
        Require(size is null || takesSize, $"{name} takes no size", Form);
        Require(kind != FaultKind.Skew || board.Ports == 2, "it needs a board with two clocks", "Use --board pieeg-16 --simulate.");
        Require(timing is null || !isClock, "a clock's error has no start time", "Leave out the @.");
        Require(timing is not null || !needsTime, "it needs a time", $"Write {name}@5s, for example.");
        if (isClock)
        {
            return new ScheduledFault(kind) { Amount = ClockError(name, what ?? "") };
        }

        ScheduledFault fault = Timed(new ScheduledFault(kind) { Slot = what is null ? -1 : SlotOf(what) }, timing);
        return kind switch
        {
            FaultKind.LateEdge => WithLateness(fault, size),
            FaultKind.Hum => WithHum(fault, size),
            FaultKind.Offset => fault with { Amount = Microvolts(size ?? "", "offset:C3=150mV") },
            FaultKind.NearRail => fault with { Amount = NearRailShare },
            FaultKind.LooseReference => fault with { Amount = size is null ? DefaultDrift : Drift(size) },
            _ => fault,
        };
    }

    private static (string Before, string? After) Split(string whole, char separator)
    {
        string[] parts = whole.Split(separator, 2, StringSplitOptions.TrimEntries);
        return (parts[0], parts.ElementAtOrDefault(1));
    }

    /// <summary>A number with one of some units; NaN if it is not.</summary>
    private static double Quantity(string quantity, Unit[] units)
    {
        Unit? unit = Array.Find(units, choice => quantity.EndsWith(choice.Symbol, StringComparison.Ordinal));
        return unit is not null
            && double.TryParse(quantity[..^unit.Symbol.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value * unit.Size
            : double.NaN;
    }

    private ScheduledFault Timed(ScheduledFault fault, string? timing)
    {
        if (timing is null)
        {
            return fault;
        }

        (string span, string? every) = Split(timing, '/');
        (string start, string? length) = Split(span, '+');
        Require(every is null || Time(every) >= 10 * Clock.Millisecond, "it repeats too fast", "Repeat it every 10 ms at most.");
        return fault with { Start = Time(start), Length = length is null ? null : Time(length), Every = every is null ? 0 : Time(every) };
    }

    private ScheduledFault WithHum(ScheduledFault fault, string? size)
    {
        const string Example = "hum=400uV,50.3Hz";
        fault = fault with { Amount = DefaultHumMicrovolts, Hertz = DefaultHumHertz };
        foreach (string part in size?.Split(',', StringSplitOptions.TrimEntries) ?? [])
        {
            fault = part.EndsWith("Hz", StringComparison.Ordinal)
                ? fault with { Hertz = Quantity(part, [new("Hz", 1)]) }
                : fault with { Amount = Microvolts(part, Example) };
        }

        Require(fault.Hertz is >= 45 and <= 65, "hum needs a frequency from 45 to 65 Hz", $"Write {Example}, for example.");
        return fault;
    }

    private ScheduledFault WithLateness(ScheduledFault fault, string? size)
    {
        fault = fault with { Amount = (double)Clock.Second / board.Rate, Share = DefaultLateShare };
        foreach (string part in size?.Split(',', StringSplitOptions.TrimEntries) ?? [])
        {
            fault = part.EndsWith('%') ? fault with { Share = Quantity(part, [new("%", 1e-2)]) } : fault with { Amount = Time(part) };
        }

        Require(fault.Share is >= 0 and <= 1, "it needs a share from 0 to 100 %", "Write late-edge=2%,4ms, for example.");
        return fault;
    }

    private double Drift(string size)
    {
        const string Example = "loose-reference=3mV/s";
        Require(size.EndsWith("/s", StringComparison.Ordinal), $"'{size}' is not a voltage per second", $"Write {Example}, for example.");
        return Microvolts(size[..^2], Example);
    }

    private double Microvolts(string voltage, string example)
    {
        double microvolts = Quantity(voltage, VoltageUnits);
        Require(
            Math.Abs(microvolts) <= Datasheet.ReferenceMicrovolts,
            $"'{voltage}' is not a voltage of at most 4500 mV",
            $"Write {example}, for example.");
        return microvolts;
    }

    private long Time(string time)
    {
        double seconds = Quantity(time, TimeUnits);
        Require(seconds is >= 0 and <= MaxSeconds, $"'{time}' is not a time", Form);
        return (long)Math.Round(seconds * Clock.Second);
    }

    private double ClockError(string name, string amount)
    {
        double error = Quantity(amount, [new("%", 1e-2), new("ppm", 1e-6)]);
        Require(Math.Abs(error) <= MaxClockError, "it needs an error of at most 10 %", $"Write {name}:+1% or {name}:400ppm, for example.");
        return error;
    }

    private int SlotOf(string electrode)
    {
        BoardInput[] inputs = board.Inputs();
        string[] names = [.. inputs.Select(input => input.Name)];
        int index = ChannelNames.IndexOf(names, electrode);
        Require(index >= 0, $"the board has no electrode {electrode}", $"Use one of {string.Join(", ", names)}.");
        return inputs[index].Slot;
    }

    private void Require(bool holds, string cause, string fix)
    {
        if (!holds)
        {
            throw new InputException($"--fault {text}", cause, fix);
        }
    }

    private sealed record Unit(string Symbol, double Size);
}
