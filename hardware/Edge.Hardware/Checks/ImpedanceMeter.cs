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

/// <summary>Every electrode's contact, and the reason if no figure can be trusted.</summary>
internal sealed record ContactReport(Contact[] Contacts, string? Withheld = null);

/// <summary>
/// Measures electrode impedance with a 6 nA square wave at 31.25 Hz: Z = A / ((4/π) · I · H) − Rs, where A is the amplitude at that
/// frequency, H the gain of the chip's filter there, and Rs the board's series resistance.
/// </summary>
internal static class ImpedanceMeter
{
    private const double Nanoamps = 6, NearRail = 0.95, SharedDriftMicrovolts = 5000;
    private const int CyclesPerBlock = 4;

    public static ContactReport Measure(BoardLink link)
    {
        BoardProfile board = link.Profile;
        BoardInput[] inputs = board.Inputs();
        Capture direct = Capture.Take(
            link, 0.5, (port, settings) => settings with { LeadOff = board.MaskOf(port, _ => true), StrongLeadOff = false });
        BoardInput[] attached = [.. inputs.Where(input => direct.Frames.All(frame => ((frame.LeadOff >> input.Slot) & 1) == 0))];

        // Without the bias or the reference electrode, the figures look believable and are false.
        string? withheld = attached.Length == 0
            ? "Every electrode reads as off, which is also what a loose bias electrode looks like. Check that one first."
            : attached.All(input => IsRailed(direct, input) || Drifts(direct, input))
            ? "Every channel rails or drifts, so the reference electrode is probably off."
            : null;
        if (withheld is not null)
        {
            return new ContactReport([.. inputs.Select(input => new Contact(input.Name, null))], withheld);
        }

        // A floating lead that is excited disturbs the others.
        Capture excited = Capture.Take(link, 2.048, (port, settings) => settings with
        {
            LeadOff = board.MaskOf(port, slot => attached.Any(input => input.Slot == slot)),
            StrongLeadOff = false,
            AlternatingLeadOff = true,
        });
        BoardInput[] measured = Array.FindAll(attached, input => !IsRailed(excited, input));
        return new ContactReport(
            [.. inputs.Select(input => new Contact(input.Name, measured.Contains(input) ? Kiloohms(board, excited, input) : null))]);
    }

    private static bool IsRailed(Capture capture, BoardInput input) =>
        capture.Frames.Any(frame => Math.Abs(frame.Codes[input.Slot]) > NearRail * Datasheet.MaxCode);

    private static bool Drifts(Capture capture, BoardInput input) =>
        capture.Microvolts(input) is var values && values.Max() - values.Min() > SharedDriftMicrovolts;

    /// <summary>From the median over blocks of whole cycles without a gap, so that a blink or a lost sample does not count.</summary>
    private static double Kiloohms(BoardProfile board, Capture capture, BoardInput input)
    {
        int cycle = (int)(board.Rate / Datasheet.ExcitationHertz), block = CyclesPerBlock * cycle;
        double[] values = capture.Microvolts(input);
        List<double> amplitudes = [];
        for (int start = 0; start + block <= values.Length; start++)
        {
            if (capture.Frames[start + block - 1].Index - capture.Frames[start].Index == block - 1)
            {
                Complex bin = Complex.Zero;
                for (int n = 0; n < block; n++)
                {
                    bin += Complex.FromPolarCoordinates(values[start + n] - values[start], -Math.Tau * n / cycle);
                }

                amplitudes.Add(2 * bin.Magnitude / block);
                start += block - 1;
            }
        }

        if (amplitudes.Count == 0)
        {
            throw new DeviceException(board.Name, "too many samples were lost to measure impedance", "Run `edge-host doctor` to see why.");
        }

        double perKiloohm = 4 / Math.PI * Nanoamps * Datasheet.FilterGain(Datasheet.ExcitationHertz, board.Rate);
        return Math.Max(0, (Capture.Quantile([.. amplitudes], 0.5) / perKiloohm) - (board.SeriesOhms / 1000.0));
    }
}
