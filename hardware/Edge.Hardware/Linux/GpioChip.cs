using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;

namespace Edge.Hardware.Linux;

/// <summary>gpio_v2_line_flag.</summary>
[Flags]
internal enum LineFlags : ulong
{
    ActiveLow = 0x2,
    Input = 0x4,
    Output = 0x8,
    Rising = 0x10,
    Falling = 0x20,
    PullUp = 0x100,
    PullDown = 0x200,
}

/// <summary>
/// A GPIO controller, through the kernel's character device (linux/gpio.h, version 2). Unlike the drivers of System.Device.Gpio,
/// that stamps edges, queues them between waits, allocates nothing and needs no libgpiod.
/// </summary>
internal sealed class GpioChip : IDisposable
{
    public const string PermissionFix = "Run `sudo usermod -aG spi,gpio $USER`, then log in again.";
    private const uint GetChipInfo = 0x8044B401, GetLineInfo = 0xC100B405, GetLine = 0xC250B407;
    private const int InfoBytes = 68, LabelAt = 32, LabelBytes = 32;
    private const int RequestBytes = 592, ConsumerAt = 256, FlagsAt = 288, AttributeCountAt = 296;
    private const int AttributeAt = 320, CountAt = 560, ResultAt = 588;
    private const int LineInfoBytes = 256, PinAt = 64;
    private static readonly string[] PiLabels = ["pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835"];

    private readonly int _descriptor;

    private GpioChip(string path, string label, int descriptor)
    {
        Path = path;
        Label = label;
        _descriptor = descriptor;
    }

    public string Path { get; }

    public string Label { get; }

    /// <summary>Finds a controller by its label (null for a Pi's header), since its number changes with the model and the kernel.</summary>
    public static GpioChip Open(string? label)
    {
        List<string> others = [];
        string? denied = null;
        Span<byte> info = stackalloc byte[InfoBytes];
        foreach (string path in Directory.GetFiles("/dev", "gpiochip*").Order(StringComparer.Ordinal))
        {
            int descriptor = Libc.Open(path, Libc.ReadWrite | Libc.CloseOnExec);
            if (descriptor < 0)
            {
                denied ??= Libc.Error is Libc.AccessDenied or Libc.NotPermitted ? path : null;
                continue;
            }

            string found = Libc.Control(descriptor, GetChipInfo, info) < 0 ? "?" : LabelIn(info);
            if (label is null ? PiLabels.Contains(found) : found == label)
            {
                return new GpioChip(path, found, descriptor);
            }

            others.Add(found);
            Libc.Close(descriptor);
        }

        throw denied is not null ? new DeviceException(denied, "permission denied", PermissionFix) : new DeviceException(
            "/dev/gpiochip*",
            $"there is no {label ?? "Raspberry Pi"} GPIO controller (found: {(others.Count == 0 ? "none" : string.Join(", ", others))})",
            "Run this on a Pi, or set gpioChip in a board file to the label of the controller to use.");
    }

    /// <summary>Claims some pins until the result is disposed. Bit i of <paramref name="levels"/> is the first level of output i.</summary>
    public GpioLines Request(int[] pins, LineFlags flags, ulong levels = 0)
    {
        const int OutputValues = 2;
        Span<byte> request = stackalloc byte[RequestBytes];
        for (int i = 0; i < pins.Length; i++)
        {
            BinaryPrimitives.WriteInt32LittleEndian(request[(4 * i)..], pins[i]);
        }

        "edge"u8.CopyTo(request[ConsumerAt..]);
        BinaryPrimitives.WriteUInt64LittleEndian(request[FlagsAt..], (ulong)flags);
        BinaryPrimitives.WriteInt32LittleEndian(request[CountAt..], pins.Length);
        if (flags.HasFlag(LineFlags.Output))
        {
            request[AttributeCountAt] = 1;
            request[AttributeAt] = OutputValues;
            BinaryPrimitives.WriteUInt64LittleEndian(request[(AttributeAt + 8)..], levels);
            BinaryPrimitives.WriteUInt64LittleEndian(request[(AttributeAt + 16)..], GpioLines.MaskOf(pins));
        }

        if (Libc.Control(_descriptor, GetLine, request) >= 0)
        {
            return new GpioLines(BinaryPrimitives.ReadInt32LittleEndian(request[ResultAt..]), pins);
        }

        if (pins.Length > 1)
        {
            // Linux does not say which pin it refused, so ask for each alone.
            int error = Libc.Error;
            for (int i = 0; i < pins.Length; i++)
            {
                Request([pins[i]], flags, levels >> i).Dispose();
            }

            Marshal.SetLastPInvokeError(error);
        }

        string subject = $"GPIO {string.Join(", ", pins)} of {Path}";
        throw Libc.Error == Libc.Busy ? Busy(subject, pins[0]) : new DeviceException(
            subject, $"cannot be claimed ({Libc.ErrorText})", "Check the BCM pin number, and that Linux is 5.10 or later.");
    }

    public void Dispose() => Libc.Close(_descriptor);

    /// <summary>A chip's label, or the name of a line's holder: both stand at the same place.</summary>
    private static string LabelIn(ReadOnlySpan<byte> info) => Encoding.ASCII.GetString(info.Slice(LabelAt, LabelBytes)).Split('\0')[0];

    private DeviceException Busy(string subject, int pin)
    {
        Span<byte> info = stackalloc byte[LineInfoBytes];
        BinaryPrimitives.WriteInt32LittleEndian(info[PinAt..], pin);
        string holder = (Libc.Control(_descriptor, GetLineInfo, info) < 0 ? "" : LabelIn(info)) switch
        {
            "" => "",
            "edge" => " (another edge-host, or the console's)",
            string name => $" ({name})",
        };
        return new DeviceException(subject, $"in use by another program{holder}", "Stop that program, or choose another pin.")
        {
            IsBusy = true,
        };
    }
}
