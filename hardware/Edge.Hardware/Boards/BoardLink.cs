using System.Device.Spi;

namespace Edge.Hardware.Boards;

/// <summary>A fall of a data-ready line.</summary>
/// <param name="Port">Whose line it is.</param>
/// <param name="Time">When its interrupt was taken, by the link's clock.</param>
/// <param name="IsPause">The sample lies in a gap of a replayed file: there is nothing to read, and nothing is wrong.</param>
internal readonly record struct DataEdge(int Port, long Time, bool IsPause = false);

/// <summary>The wires to a board: all that the driver sees of it, whether Linux or the simulator is behind them.</summary>
internal abstract class BoardLink(BoardProfile profile, Clock clock) : IDisposable
{
    public BoardProfile Profile => profile;

    public Clock Clock => clock;

    /// <summary>The errno of a transfer that failed, and so read zeros. It stays until it is set back to 0.</summary>
    public int BusError { get; set; }

    /// <summary>A port's chip at an SPI clock. The link owns the device.</summary>
    public abstract SpiDevice Connect(int port, int hertz);

    /// <summary>Takes the edges that are queued, oldest first, after waiting for one if there is none.</summary>
    /// <returns>Their number; 0 if the time ran out.</returns>
    public abstract int WaitForEdges(Span<DataEdge> edges, long timeout);

    public void DiscardEdges(Span<DataEdge> scratch)
    {
        while (WaitForEdges(scratch, 0) == scratch.Length)
        {
        }
    }

    public abstract void Dispose();

    /// <summary>The library's defaults are mode 0 and no chip select.</summary>
    protected SpiConnectionSettings SettingsOf(int port, int hertz) =>
        new(profile.SpiBus, profile.ChipSelect ^ port) { Mode = SpiMode.Mode1, ClockFrequency = hertz };
}
