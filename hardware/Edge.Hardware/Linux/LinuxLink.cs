using System.Device.Spi;
using Edge.Hardware.Boards;

namespace Edge.Hardware.Linux;

/// <summary>
/// A real board: spidev for the bus, the GPIO character device for its other wires. It claims only the pins that the profile names.
/// </summary>
internal sealed class LinuxLink : BoardLink
{
    private readonly List<IDisposable> _owned = [];
    private readonly GpioLines _dataReady;
    private readonly GpioLines? _secondSelect;

    /// <exception cref="DeviceException">A device node is missing, forbidden or in use.</exception>
    public LinuxLink(BoardProfile profile)
        : base(profile, SystemClock.Instance)
    {
        CheckSpi(profile);
        using GpioChip chip = GpioChip.Open(profile.GpioChip);
        try
        {
            // The kernel gives a pin to one program only, so this also keeps a second host off the bus.
            _dataReady = Own(chip.Request(profile.DataReadyPins(), LineFlags.Input | LineFlags.Falling));
            _secondSelect = Hold(profile.Ports == 2 ? profile.SecondSelectPin : null, level: 1);
            Hold(profile.StartPin, level: 0);
            if ((Hold(profile.PowerDownPin, level: 1), Hold(profile.ResetPin, level: 1)) is not (null, null))
            {
                Clock.Sleep(Clock.Second);
            }
        }
        catch (DeviceException)
        {
            Dispose();
            throw;
        }

        GpioLines? Hold(int? pin, ulong level) => pin is int number ? Own(chip.Request([number], LineFlags.Output, level)) : null;
    }

    /// <summary>Sees that each SPI node can be opened.</summary>
    /// <returns>The nodes.</returns>
    public static string[] CheckSpi(BoardProfile profile)
    {
        string[] paths = [.. Enumerable.Range(0, profile.Ports).Select(port => SpiNode.PathOf(profile.SpiBus, profile.ChipSelect ^ port))];
        Array.ForEach(paths, path => Libc.Close(SpiNode.Open(path)));
        return paths;
    }

    public override SpiDevice Connect(int port, int hertz) =>
        Own(new SpiNode(SettingsOf(port, hertz), port == 1 ? _secondSelect : null, error => BusError = error));

    public override int WaitForEdges(Span<DataEdge> edges, long timeout)
    {
        ReadOnlySpan<LineEvent> events = _dataReady.Wait(timeout);
        for (int i = 0; i < events.Length; i++)
        {
            edges[i] = new DataEdge(events[i].Line, events[i].Time);
        }

        return events.Length;
    }

    public override void Dispose()
    {
        _owned.ForEach(part => part.Dispose());
        _owned.Clear();
    }

    private T Own<T>(T part)
        where T : IDisposable
    {
        _owned.Add(part);
        return part;
    }
}
