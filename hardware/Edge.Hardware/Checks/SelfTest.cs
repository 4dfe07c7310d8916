using Edge.Hardware.Acquisition;
using Edge.Hardware.Boards;
using Edge.Hardware.Chips;
using Edge.Hardware.Linux;

namespace Edge.Hardware.Checks;

/// <summary>
/// Tests a board from its device nodes to its noise. It needs no electrodes, and stops where later checks would mean nothing.
/// </summary>
internal static class SelfTest
{
    private const double StepTolerance = 0.05, NoiseFactor = 3, RateTolerance = 0.03;

    public static List<Check> OfRealBoard(BoardProfile board)
    {
        List<Check> checks =
            [Attempt("spi", () => $"{string.Join(" and ", LinuxLink.CheckSpi(board))} can be opened"), Attempt("gpio", ClaimPins)];
        if (checks.TrueForAll(check => check.Passed))
        {
            using var link = new LinuxLink(board);
            checks.AddRange(OfChips(link));
        }

        return checks;

        string ClaimPins()
        {
            using GpioChip chip = GpioChip.Open(board.GpioChip);
            chip.Request(board.DataReadyPins(), LineFlags.Input | LineFlags.Falling).Dispose();
            return $"{chip.Path} is {chip.Label}, and GPIO {string.Join(" and ", board.DataReadyPins())} can be claimed";
        }
    }

    public static List<Check> OfChips(BoardLink link)
    {
        List<Check> checks = Communication(link);
        if (!checks.TrueForAll(check => check.Passed))
        {
            return checks;
        }

        Capture square, shorted;
        Check offset;
        try
        {
            square = Take(link, InputSource.TestSignal);
            shorted = Take(link, InputSource.Shorted);
            offset = OffsetCheck.Run(link);
        }
        catch (DeviceException failure)
        {
            return [.. checks, Failed("data-ready", failure)];
        }

        BoardProfile board = link.Profile;
        return
        [
            .. checks,
            new Check("data-ready", "the line falls, and frames have a valid status word"),
            TestSignal(board, square),
            Noise(board, shorted),
            Rate(board, shorted),
            LossCheck.Run(board.Rate, square, shorted),
            offset,
        ];
    }

    private static List<Check> Communication(BoardLink link)
    {
        using var reader = new FrameReader(link, (in _) => { }, (_, settings) => Internal(settings, InputSource.Shorted));
        foreach (ChipPort port in reader.Ports)
        {
            switch (port.Chip.Configure(port.Registers))
            {
                case ChipHealth.WrongId:
                    return [Failed("chip-id", port.Failure(ChipHealth.WrongId))];
                case ChipHealth.WrongRegisters:
                    return [Identified(port), Failed("registers", port.Failure(ChipHealth.WrongRegisters))];
            }
        }

        string repeated = reader.Ports.Any(port => port.Chip.RetriedWrite) ? ", after a write was repeated" : "";
        return [Identified(reader.Ports[0]), new Check("registers", $"all read back as written{repeated}")];

        Check Identified(ChipPort port) => new(
            "chip-id",
            $"0x{port.Chip.Id:X2}, an ADS1299 with {link.Profile.ChannelsPerChip} channels{(port.Chip.RetriedId ? ", on a retry" : "")}");
    }

    /// <summary>Judged by the step between the plateaus, because the offset alone can be a third of the signal at low gain.</summary>
    private static Check TestSignal(BoardProfile board, Capture capture)
    {
        const double Expected = 2 * Datasheet.TestSignalMicrovolts;
        (string name, double step) = board.Inputs()
            .Select(input => (input.Name, Values: capture.Microvolts(input)))
            .Select(channel => (channel.Name, Step: Capture.Quantile(channel.Values, 0.85) - Capture.Quantile(channel.Values, 0.15)))
            .MaxBy(channel => Math.Abs(channel.Step - Expected));
        return new Check(
            "test-signal",
            $"{step:F0} µV peak to peak on {name}, the furthest from the expected {Expected:F0}",
            Math.Abs((step / Expected) - 1) <= StepTolerance
                ? null
                : "The gain is wrong. Check the analog supply and the battery; if one channel alone is off, it is damaged.");
    }

    private static Check Noise(BoardProfile board, Capture capture)
    {
        (string Name, double Rms, double Limit)[] channels =
        [
            .. board.Inputs().Select(input =>
                (input.Name, Deviation(capture.Microvolts(input)), NoiseFactor * Datasheet.NoiseMicrovolts(board.Rate, input.Gain))),
        ];
        if (Array.Find(channels, channel => channel.Rms == 0).Name is string dead)
        {
            return new Check(
                "noise", $"{dead} does not move at all", "A working converter always shows some noise. Check the analog supply.");
        }

        (string name, double rms, double limit) = channels.MaxBy(channel => channel.Rms / channel.Limit);
        return new Check(
            "noise",
            $"{rms:F2} µV RMS on {name}, the worst with the inputs shorted; the limit is {limit:F2}",
            rms <= limit
                ? null
                : "The supply is probably noisy. Run from a battery, unplug every cable, and move away from chargers and screens.");
    }

    private static Check Rate(BoardProfile board, Capture capture) => new(
        "sample-rate",
        $"{string.Join(" and ", capture.Rates.Select(rate => $"{rate:F2}"))} Hz, for a nominal {board.Rate}",
        capture.Rates.All(rate => Math.Abs((rate / board.Rate) - 1) <= RateTolerance)
            ? null
            : "The chip's clock is out of tolerance. Check CLKSEL and the oscillator, and that the DRDY wire picks up no noise.");

    private static Capture Take(BoardLink link, InputSource source) =>
        Capture.Take(link, 2.048, (_, settings) => Internal(settings, source));

    private static ChipSettings Internal(ChipSettings settings, InputSource source) =>
        settings with { Source = source, LeadOff = 0, Bias = false, BiasLoop = 0 };

    private static double Deviation(double[] values)
    {
        double mean = values.Average();
        return values.Min() == values.Max() ? 0 : Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
    }

    private static Check Attempt(string name, Func<string> action)
    {
        try
        {
            return new Check(name, action());
        }
        catch (DeviceException failure)
        {
            return Failed(name, failure);
        }
    }

    private static Check Failed(string name, DeviceException failure) => new(name, failure.Problem, failure.Fix);
}
