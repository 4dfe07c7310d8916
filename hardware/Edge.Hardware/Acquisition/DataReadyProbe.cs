using Edge.Hardware.Boards;
using Edge.Hardware.Chips;
using Edge.Hardware.Linux;

namespace Edge.Hardware.Acquisition;

/// <summary>Starts a chip briefly, so that a wrong data-ready pin is told apart from a fault on the bus.</summary>
internal static class DataReadyProbe
{
    private const long Patience = 500 * Clock.Millisecond, MaxWait = 20 * Clock.Millisecond;

    /// <exception cref="DeviceException">Its line does not fall.</exception>
    public static void Check(BoardLink link, Ads1299 chip, int port)
    {
        var edges = new DataEdge[GpioLines.MaxEvents];
        link.DiscardEdges(edges);
        chip.Send(Opcode.Start);
        long deadline = link.Clock.Now + Patience;
        long askedAt = 0;
        bool isSeen = false;
        while (!isSeen && askedAt < deadline)
        {
            askedAt = link.Clock.Now;
            isSeen = edges.Take(link.WaitForEdges(edges, MaxWait)).Any(edge => edge.Port == port);
        }

        chip.Stop();
        if (!isSeen)
        {
            throw new DeviceException(
                link.Profile.Name,
                $"the chip answers on SPI, but its data-ready line never falls on GPIO {link.Profile.DataReadyPins()[port]}",
                "Check the DRDY wire and dataReadyPin, and that the chip's START pin is low.");
        }
    }
}
