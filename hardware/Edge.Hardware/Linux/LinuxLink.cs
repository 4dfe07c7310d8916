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

    /// <summary>
    /// Opens each SPI node once, because SpiDevice would not do so until its first transfer, and would not say why it failed.
    /// </summary>
    /// <returns>The nodes.</returns>
    public static string[] CheckSpi(BoardProfile profile)
    {
        string[] paths = [.. Enumerable.Range(0, profile.Ports).Select(port => $"/dev/spidev{profile.SpiBus}.{profile.ChipSelect ^ port}")];
        foreach (string path in paths)
        {
            int descriptor = Libc.Open(path, Libc.ReadWrite | Libc.CloseOnExec);
            if (descriptor < 0)
            {
                throw Libc.Error switch
                {
                    Libc.NoSuchFile => new DeviceException(
                        path,
                        "there is no such SPI device",
                        "On a Pi, add dtparam=spi=on to /boot/firmware/config.txt and reboot. Without a board, use --board simulated."),
                    Libc.AccessDenied or Libc.NotPermitted => new DeviceException(path, "permission denied", GpioChip.PermissionFix),
                    _ => new DeviceException(path, $"cannot be opened ({Libc.ErrorText})", "Look for the reason in `dmesg`."),
                };
            }

            Libc.Close(descriptor);
        }

        return paths;
    }

    public override SpiDevice Connect(int port, int hertz)
    {
        Port device = Own(new Port(SpiDevice.Create(SettingsOf(port, hertz)), port == 1 ? _secondSelect : null));

        // A byte that means nothing to the chip makes the library open the node now, and not at the first sample.
        device.Write([0]);
        return device;
    }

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

    /// <summary>A spidev node, with the pin that selects its chip where the bus does not.</summary>
    private sealed class Port(SpiDevice device, GpioLines? select) : DuplexSpiDevice
    {
        public override SpiConnectionSettings ConnectionSettings => device.ConnectionSettings;

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            select?.Set(0);
            try
            {
                device.TransferFullDuplex(writeBuffer, readBuffer);
            }
            catch (IOException failure)
            {
                string path = $"/dev/spidev{ConnectionSettings.BusId}.{ConnectionSettings.ChipSelectLine}";
                throw new DeviceException(
                    path, $"a transfer failed ({failure.Message.TrimEnd('.')})", "Look for the reason in `dmesg`.", failure);
            }
            finally
            {
                select?.Set(1);
            }
        }

        protected override void Dispose(bool disposing)
        {
            device.Dispose();
            base.Dispose(disposing);
        }
    }
}
