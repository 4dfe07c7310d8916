namespace Edge.Core.Numerics;

/// <summary>The 95 % score interval of a share p of n cases: (p + z²/2n ± z √(p (1 − p)/n + z²/4n²)) / (1 + z²/n) (Wilson 1927).</summary>
internal static class WilsonInterval
{
    private const double Z = 1.959964;

    public static (double Low, double High) Of(double share, double count)
    {
        if (count <= 0)
        {
            return (0, 1);
        }

        double centre = share + (Z * Z / (2 * count));
        double halfWidth = Z * Math.Sqrt((share * (1 - share) / count) + (Z * Z / (4 * count * count)));
        double scale = 1 + (Z * Z / count);
        return (Math.Max(0, (centre - halfWidth) / scale), Math.Min(1, (centre + halfWidth) / scale));
    }
}
