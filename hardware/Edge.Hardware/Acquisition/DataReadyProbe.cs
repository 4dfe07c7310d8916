using Edge.Hardware.Boards;
using Edge.Hardware.Chips;
using Edge.Hardware.Linux;

namespace Edge.Hardware.Acquisition;

/// <summary>
/// Starts a chip briefly, to measure its period before the stream depends on it, and so that a wrong data-ready pin is told apart from
/// a fault on the bus.
/// </summary>
internal static class DataReadyProbe
{
    private const long Patience = 500 * Clock.Millisecond, MaxWait = 20 * Clock.Millisecond;

    /// <summary>A tenth of a second at 250 Hz. Faster rates take more edges, since jitter is a larger share of their period.</summary>
    private const int EdgesPerSecond = 10, MaxEdges = 256;

    /// <returns>Nanoseconds per sample.</returns>
    /// <exception cref="DeviceException">Its line does not fall.</exception>
    public static double MeasurePeriod(BoardLink link, Ads1299 chip, int port)
    {
        var edges = new DataEdge[GpioLines.MaxEvents];
        List<long> stamps = [];
        int wanted = Math.Min(link.Profile.Rate / EdgesPerSecond, MaxEdges);
        link.DiscardEdges(edges);
        chip.Send(Opcode.Start);
        long deadline = link.Clock.Now + Patience;
        long askedAt = 0;
        while (stamps.Count < wanted && askedAt < deadline)
        {
            askedAt = link.Clock.Now;
            stamps.AddRange(edges.Take(link.WaitForEdges(edges, MaxWait)).Where(edge => edge.Port == port).Select(edge => edge.Time));
        }

        chip.Stop();
        return stamps.Count > 0 ? PeriodOf(stamps, (double)Clock.Second / link.Profile.Rate) : throw new DeviceException(
            link.Profile.Name,
            $"the chip answers on SPI, but its data-ready line never falls on GPIO {link.Profile.DataReadyPins()[port]}",
            "Check the DRDY wire and dataReadyPin, and that the chip's START pin is low.");
    }

    /// <summary>
    /// The median slope between stamps, which late and missing ones do not move. Each round counts the periods between stamps that lie
    /// twice as far apart as in the last.
    /// </summary>
    private static double PeriodOf(List<long> stamps, double period)
    {
        for (int lag = 1; lag <= stamps.Count / 2; lag *= 2)
        {
            List<double> slopes = [];
            for (int i = lag; i < stamps.Count; i++)
            {
                long span = stamps[i] - stamps[i - lag];
                if (Math.Round(span / period) is > 0 and double periods)
                {
                    slopes.Add(span / periods);
                }
            }

            slopes.Sort();
            period = slopes.Count > 0 ? slopes[slopes.Count / 2] : period;
        }

        return period;
    }
}
