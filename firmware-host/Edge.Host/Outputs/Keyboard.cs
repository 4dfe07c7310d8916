using System.Buffers.Binary;
using Edge.Core.Signal;
using Edge.Hardware;
using Edge.Hardware.Linux;

namespace Edge.Host.Outputs;

/// <summary>A class or command, and the keys that it presses.</summary>
internal sealed record KeyBinding(string Class, int[] Codes);

/// <summary>
/// A keyboard that every program sees as a real one, made through linux/uinput.h. If the process dies, Linux releases its keys.
/// </summary>
internal sealed class Keyboard : IDisposable
{
    private const string Node = "/dev/uinput";
    private const uint SetEventBit = 0x40045564, SetKeyBit = 0x40045565, SetUp = 0x405C5503, Create = 0x5501;
    private const int SetUpBytes = 92, NameAt = 8, VirtualBus = 6;
    private const int EventBytes = 24, TypeAt = 16, CodeAt = 18, ValueAt = 20, KeyEvent = 1;

    /// <summary>What a program has not read when the device goes is lost, so the last release is given time.</summary>
    private const long Linger = 50 * Clock.Millisecond;

    private readonly KeyBinding[] _bindings;
    private readonly int _descriptor;
    private string? _pressed;

    /// <exception cref="DeviceException">uinput is missing or forbidden.</exception>
    public Keyboard(KeyBinding[] bindings)
    {
        _bindings = bindings;
        _descriptor = Libc.Open(Node, Libc.ReadWrite | Libc.CloseOnExec);
        if (_descriptor < 0)
        {
            throw Unavailable();
        }

        Span<byte> identity = stackalloc byte[SetUpBytes];
        identity[0] = VirtualBus;
        "Edge EEG keyboard"u8.CopyTo(identity[NameAt..]);

        // It declares every key, because desktops and games take a device with only a few for something other than a keyboard.
        bool isMade = Libc.Control(_descriptor, SetEventBit, KeyEvent) == 0
            && KeyNames.Codes.All(code => Libc.Control(_descriptor, SetKeyBit, code) == 0)
            && Libc.Control(_descriptor, SetUp, identity) == 0
            && Libc.Control(_descriptor, Create, 0) == 0;
        if (!isMade)
        {
            DeviceException failure = Unavailable();
            Libc.Close(_descriptor);
            throw failure;
        }
    }

    /// <summary>Holds this class's keys down and no others; none for null.</summary>
    public void Hold(string? name)
    {
        if (name == _pressed)
        {
            return;
        }

        ReadOnlySpan<int> released = CodesOf(_pressed);
        for (int i = released.Length - 1; i >= 0; i--)
        {
            Send(released[i], isDown: false);
        }

        foreach (int code in CodesOf(name))
        {
            Send(code, isDown: true);
        }

        _pressed = name;
    }

    public void Dispose()
    {
        Hold(null);
        SystemClock.Instance.Sleep(Linger);
        Libc.Close(_descriptor);
    }

    private static DeviceException Unavailable() => Libc.Error is Libc.AccessDenied or Libc.NotPermitted
        ? new DeviceException(
            Node,
            "permission denied, so no key can be pressed",
            $"Install Edge's udev rule, run `sudo usermod -aG uinput {Environment.UserName}`, and log in again or restart the service.")
        : new DeviceException(Node, $"cannot be used ({Libc.ErrorText}), so no key can be pressed", "Run `sudo modprobe uinput`.");

    private ReadOnlySpan<int> CodesOf(string? name)
    {
        foreach (KeyBinding binding in _bindings)
        {
            if (name is not null && NameComparer.Same(binding.Class, name))
            {
                return binding.Codes;
            }
        }

        return [];
    }

    private void Send(int code, bool isDown)
    {
        // The second event is all zeros, which ends a report. The kernel adds the times.
        Span<byte> events = stackalloc byte[2 * EventBytes];
        events[TypeAt] = KeyEvent;
        BinaryPrimitives.WriteInt16LittleEndian(events[CodeAt..], (short)code);
        events[ValueAt] = isDown ? (byte)1 : (byte)0;
        Libc.Write(_descriptor, events);
    }
}
