using Edge.Core.Signal;

namespace Edge.Training.Steps;

/// <summary>
/// Positions of the 10–10 system seen from above: x to the right, y to the nose, and 1 at the ring through Fpz, T7 and Oz.
/// </summary>
internal static class Electrodes
{
    // Each row's place on the midline, and the angle from the nose at which it meets the ring.
    private static readonly (string Prefix, double Midline, double Degrees)[] Rows =
    [
        ("FP", 1, 18), ("AF", 0.75, 36), ("F", 0.5, 54), ("FC", 0.25, 72), ("FT", 0.25, 72), ("C", 0, 90), ("T", 0, 90),
        ("CP", -0.25, 108), ("TP", -0.25, 108), ("P", -0.5, 126), ("PO", -0.75, 144), ("O", -1, 162), ("I", -1.2, 162),
    ];

    /// <summary>Null for a name that is no scalp site. Words after the first are ignored, so a feature's name will do.</summary>
    public static (double X, double Y)? Position(string name)
    {
        string site = ChannelNames.Canonical(name).Split(' ')[0];
        site = ChannelNames.Canonical(site);
        foreach ((string prefix, double midline, double degrees) in Rows.Where(row =>
            site.StartsWith(row.Prefix, StringComparison.Ordinal)))
        {
            if (site[prefix.Length..] == "Z")
            {
                return (0, midline);
            }

            if (int.TryParse(site[prefix.Length..], out int number) && number is >= 1 and <= 10)
            {
                (double x, double y) = Math.SinCos(degrees * Math.PI / 180);
                double outwards = Math.Abs(midline) >= 1 ? 1 : (number + 1) / 2 / 4.0;
                return ((number % 2 == 1 ? -x : x) * outwards, midline + ((y - midline) * outwards * outwards));
            }
        }

        return null;
    }

    public static bool IsFrontal(string name) => Position(name)?.Y >= 0.45;
}
