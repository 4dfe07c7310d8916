using Edge.Hardware.Boards;
using Edge.Hardware.Chips;

namespace Edge.Hardware.Checks;

/// <summary>Warns of an electrode whose DC offset leaves little of the input range, and names the gain that would hold it.</summary>
internal static class OffsetCheck
{
    // Signal counts as railed from 90 %, and a dry electrode's offset wanders.
    private const double MaxShare = 0.75;
    private const string Name = "offset";

    /// <summary>Measures at gain 1, where no electrode's offset is clipped.</summary>
    public static Check Run(BoardLink link)
    {
        BoardProfile board = link.Profile;
        Capture capture = Capture.Take(link, 0.2, (port, settings) => settings with
        {
            Gains = [.. settings.Gains.Select(gain => Math.Min(gain, 1))],
            LeadOff = board.MaskOf(port, _ => true),
        });
        (BoardInput Input, double Microvolts)[] offsets =
        [
            .. board.Inputs().Where(capture.IsAttached).Select(input => (input, capture.Microvolts(input with { Gain = 1 }).Average())),
        ];
        if (offsets.Length == 0)
        {
            return new Check(Name, "not measured, as no electrode is on");
        }

        (BoardInput worst, double microvolts) = offsets.MaxBy(offset => Share(offset.Microvolts, offset.Input.Gain));
        double share = Share(microvolts, worst.Gain);
        string detail = $"{microvolts / 1000:F0} mV on {worst.Name}, the nearest to its rail: {100 * share:F0} % at gain {worst.Gain}";
        if (share <= MaxShare)
        {
            return new Check(Name, detail);
        }

        double largest = offsets.Max(offset => Math.Abs(offset.Microvolts));
        int gain = Datasheet.Gains.ToArray().LastOrDefault(gain => Share(largest, gain) <= MaxShare);
        string fix = gain == 0
            ? "No gain holds that. Check the electrode and the reference clip."
            : $"Use --gain {gain}, or reseat the electrode.";
        return new Check(Name, detail, fix) { IsWarning = true };
    }

    private static double Share(double microvolts, int gain) => Math.Abs(microvolts) / Datasheet.FullScale(gain);
}
