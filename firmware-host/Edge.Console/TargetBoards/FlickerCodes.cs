using Edge.Core;
using Edge.Core.Signal;

namespace Edge.Console.TargetBoards;

/// <summary>Gives each target of a board its frequency and phase. Models know targets by these, so a change here orphans them.</summary>
internal static class FlickerCodes
{
    /// <summary>One target for each frequency. More must share them and differ in phase, which only a calibration can tell.</summary>
    public const int MaxUncalibrated = 8;

    /// <summary>Screens of 48 frames a second or more give the fastest target three frames a cycle.</summary>
    public const double FullRefresh = 45;

    /// <summary>A screen that saves power draws 30. With frequencies of two thirds, it still gives three frames a cycle.</summary>
    private const double MinRefresh = 28, SlowScale = 2.0 / 3;

    /// <summary>A row begins this much further along the frequencies, so that no neighbours share one, in 4 columns or 8.</summary>
    private const int RowShift = 3;

    /// <summary>Within one octave, so that none is another's harmonic. Those nearest the alpha rhythm are used last.</summary>
    private static ReadOnlySpan<double> Frequencies => [12, 14, 8, 13, 15, 9, 11, 10];

    /// <param name="count">The number of targets.</param>
    /// <param name="refresh">The screen's measured frames a second.</param>
    public static FlickerTarget[] Assign(int count, double refresh)
    {
        if (!(refresh >= MinRefresh))
        {
            const string Fix = "Turn power saving off, and close other programs.";
            throw new InputException("This screen", $"draws {refresh:0} frames a second, too few for flicker", Fix);
        }

        double scale = refresh >= FullRefresh ? 1 : SlowScale;
        int phases = (count + Frequencies.Length - 1) / Frequencies.Length;
        var codes = new FlickerTarget[count];
        for (int index = 0; index < count; index++)
        {
            int row = index / Frequencies.Length;
            double hertz = Math.Round(scale * Frequencies[(index + (RowShift * row)) % Frequencies.Length], 1);
            codes[index] = new FlickerTarget(hertz, phases > 1 ? 360.0 * row / phases : null);
        }

        return codes;
    }
}
