using System.Device.Spi;
using System.Runtime.InteropServices;

namespace Edge.Hardware.Linux;

/// <summary>
/// A chip on a spidev node (linux/spi/spidev.h). The library's device throws when a transfer fails, which allocates; this one reads
/// zeros and tells its owner, so that the stream can recover without a garbage collection.
/// </summary>
internal sealed class SpiNode : DuplexSpiDevice
{
    private const uint SetMode = 0x40016B01, OneMessage = 0x40206B00;
    private const int BitsPerWord = 8;

    private readonly string _path;
    private readonly int _descriptor;
    private readonly GpioLines? _select;
    private readonly Action<int> _onError;

    /// <param name="settings">The node, its mode and its clock.</param>
    /// <param name="select">The pin that selects the chip, where the bus does not.</param>
    /// <param name="onError">Gets the errno of a transfer that failed.</param>
    /// <exception cref="DeviceException">The node is missing or forbidden.</exception>
    public SpiNode(SpiConnectionSettings settings, GpioLines? select, Action<int> onError)
    {
        ConnectionSettings = settings;
        _select = select;
        _onError = onError;
        _path = PathOf(settings.BusId, settings.ChipSelectLine);
        _descriptor = Open(_path);
        if (Libc.Control(_descriptor, SetMode, [(byte)settings.Mode]) < 0)
        {
            DeviceException failure = Broken(_path, $"refuses SPI mode {(int)settings.Mode}");
            Libc.Close(_descriptor);
            throw failure;
        }
    }

    public override SpiConnectionSettings ConnectionSettings { get; }

    public static string PathOf(int bus, int chipSelect) => $"/dev/spidev{bus}.{chipSelect}";

    /// <returns>The descriptor.</returns>
    /// <exception cref="DeviceException">The node is missing or forbidden.</exception>
    public static int Open(string path)
    {
        int descriptor = Libc.Open(path, Libc.ReadWrite | Libc.CloseOnExec);
        return descriptor >= 0 ? descriptor : throw Libc.Error switch
        {
            Libc.NoSuchFile => new DeviceException(
                path,
                "there is no such SPI device",
                "On a Pi, add dtparam=spi=on to /boot/firmware/config.txt and reboot. Without a board, use --board simulated."),
            Libc.AccessDenied or Libc.NotPermitted => new DeviceException(path, "permission denied", GpioChip.PermissionFix),
            _ => Broken(path, "cannot be opened"),
        };
    }

    /// <exception cref="DeviceException">The node's driver has gone, which no retry can mend.</exception>
    public override unsafe void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(readBuffer.Length, writeBuffer.Length);
        int error;
        fixed (byte* sent = writeBuffer, received = readBuffer)
        {
            var message = new Message((ulong)sent, (ulong)received, writeBuffer.Length, ConnectionSettings.ClockFrequency, 0, BitsPerWord);
            _select?.Set(0);
            error = Libc.Control(_descriptor, OneMessage, new Span<byte>(&message, sizeof(Message))) < 0 ? Libc.Error : 0;
            _select?.Set(1);
        }

        if (error is Libc.NoSuchDevice or Libc.ShutDown)
        {
            throw new DeviceException(_path, "its driver has gone", "Look for the reason in `dmesg`, and start again.");
        }

        if (error != 0)
        {
            readBuffer.Clear();
            _onError(error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        Libc.Close(_descriptor);
        base.Dispose(disposing);
    }

    private static DeviceException Broken(string path, string cause) =>
        new(path, $"{cause} ({Libc.ErrorText})", "Look for the reason in `dmesg`.");

    /// <summary>spi_ioc_transfer.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Message(
        ulong Sent, ulong Received, int Length, int Hertz, short Delay, byte Bits, byte KeepsSelect = 0, int Options = 0);
}
