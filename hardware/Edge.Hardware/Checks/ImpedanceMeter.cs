using System.Numerics;
using Edge.Hardware.Boards;
using Edge.Hardware.Chips;

namespace Edge.Hardware.Checks;

/// <summary>One electrode's contact.</summary>
/// <param name="Name">The electrode.</param>
/// <param name="Kiloohms">Null if it is off, or the figure is withheld.</param>
internal sealed record Contact(string Name, double? Kiloohms)
{
    /// <summary>The bands are those for wet gel.</summary>
    public string Rating => Kiloohms switch
    {
        null => "off",
        <= 10 => "good",
        <= 50 => "fair",
        _ => "poor",
    };
}

/// <summary>Every electrode's contact; or else the fault for which no figure can be trusted, by name and in words.</summary>
internal sealed record ContactReport(Contact[] Contacts, string? Fault = null, string? Withheld = null);

/// <summary>
/// Measures electrode impedance with a 6 nA square wave at 31.25 Hz: Z = A / ((4/π) · I · H) − Rs, where A is the amplitude at that
/// frequency, H the gain of the chip's filter there, and Rs the board's series resistance.
/// </summary>
internal static class ImpedanceMeter
{
    private const double Nanoamps = 6, NearRail = 0.9;

    // Without the reference, all inputs drift together at 2 to 4 mV a second.
    private const double SharedDriftPerSecond = 1500;

    // Long enough to put 49.5 Hz outside the window's main lobe, which is four bins wide.
    private const int CyclesPerBlock = 8;

    public static ContactReport Measure(BoardLink link)
    {
        BoardProfile board = link.Profile;
        BoardInput[] inputs = board.Inputs();
        Capture direct = Capture.Take(
            link, 0.5, (port, settings) => settings with { LeadOff = board.MaskOf(port, _ => true), StrongLeadOff = false });
        BoardInput[] attached = Array.FindAll(inputs, direct.IsAttached);

        // Without the bias or the reference electrode, the figures look believable and are false.
        if (attached.Length == 0)
        {
            return Withhold(
                "bias-off", "Every electrode reads as off, which is also what a loose bias electrode looks like. Check that one first.");
        }

        // A floating lead that is excited disturbs the others.
        Capture excited = Capture.Take(link, 2.048, (port, settings) => settings with
        {
            LeadOff = board.MaskOf(port, slot => attached.Any(input => input.Slot == slot)),
            StrongLeadOff = false,
            AlternatingLeadOff = true,
        });
        BoardInput[] inRange = Array.FindAll(attached, input => !IsRailed(excited, input));
        double[] drifts = [.. inRange.Select(input => Drift(board, excited, input))];
        if (drifts.All(drift => drift > SharedDriftPerSecond) || drifts.All(drift => drift < -SharedDriftPerSecond))
        {
            return Withhold("reference-off", "Every channel rails or drifts, so the reference electrode is probably off.");
        }

        return new ContactReport(
            [.. inputs.Select(input => new Contact(input.Name, inRange.Contains(input) ? Kiloohms(board, excited, input) : null))]);

        ContactReport Withhold(string fault, string why) => new([.. inputs.Select(input => new Contact(input.Name, null))], fault, why);
    }

    private static bool IsRailed(Capture capture, BoardInput input) =>
        capture.Frames.Any(frame => Math.Abs(frame.Codes[input.Slot]) > NearRail * Datasheet.MaxCode);

    /// <summary>
    /// Microvolts a second: the median slope between all pairs of 100 ms means (Theil–Sen). Hum of either frequency averages out of them.
    /// </summary>
    private static double Drift(BoardProfile board, Capture capture, BoardInput input)
    {
        (double Seconds, double Microvolts)[] means =
        [
            .. capture.Frames.Zip(capture.Microvolts(input))
                .GroupBy(sample => 10 * sample.First.Index / board.Rate, sample => sample.Second)
                .Select(tenth => (tenth.Key / 10.0, tenth.Average())),
        ];
        double[] slopes =
        [
            .. means.SelectMany((_, i) => means.Skip(i + 1), (a, b) => (b.Microvolts - a.Microvolts) / (b.Seconds - a.Seconds)),
        ];
        return Capture.Quantile(slopes, 0.5);
    }

    /// <summary>From the median over overlapping blocks without a gap, so that a blink or a lost sample does not count.</summary>
    private static double Kiloohms(BoardProfile board, Capture capture, BoardInput input)
    {
        int cycle = (int)(board.Rate / Datasheet.ExcitationHertz);
        Complex[] detector = Detector(cycle);
        double[] values = capture.Microvolts(input);
        List<double> amplitudes = [];
        for (int start = 0; start + detector.Length <= values.Length; start += cycle / 2)
        {
            bool hasNoGap = capture.Frames[start + detector.Length - 1].Index - capture.Frames[start].Index == detector.Length - 1;
            if (hasNoGap)
            {
                Complex bin = Complex.Zero;
                for (int n = 0; n < detector.Length; n++)
                {
                    bin += detector[n] * (values[start + n] - values[start]);
                }

                amplitudes.Add(bin.Magnitude);
            }
        }

        if (amplitudes.Count == 0)
        {
            throw new DeviceException(board.Name, "too many samples were lost to measure impedance", "Run `edge-host doctor` to see why.");
        }

        double perKiloohm = 4 / Math.PI * Nanoamps * Datasheet.FilterGain(Datasheet.ExcitationHertz, board.Rate);
        return Math.Max(0, (Capture.Quantile([.. amplitudes], 0.5) / perKiloohm) - (board.SeriesOhms / 1000.0));
    }

    /// <summary>
    /// One DFT bin under a four-term Blackman–Harris window (Harris 1978), scaled to give an amplitude. Its side lobes are 92 dB down,
    /// so 2 mV of hum leaks in as 0.1 µV, where 1 kΩ gives 7 µV.
    /// </summary>
    private static Complex[] Detector(int cycle)
    {
        const double A0 = 0.35875, A1 = 0.48829, A2 = 0.14128, A3 = 0.01168;
        var detector = new Complex[CyclesPerBlock * cycle];
        for (int n = 0; n < detector.Length; n++)
        {
            double angle = Math.Tau * n / detector.Length;
            double window = A0 - (A1 * Math.Cos(angle)) + (A2 * Math.Cos(2 * angle)) - (A3 * Math.Cos(3 * angle));
            detector[n] = Complex.FromPolarCoordinates(2 * window / (A0 * detector.Length), -CyclesPerBlock * angle);
        }

        return detector;
    }
}
