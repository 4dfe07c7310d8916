using System.Buffers.Binary;

namespace Edge.Hardware.Linux;

/// <summary>An edge, as the kernel saw it.</summary>
/// <param name="Line">The pin's position in the request.</param>
/// <param name="Time">CLOCK_MONOTONIC nanoseconds.</param>
/// <param name="IsRising">Whether the line became active.</param>
internal readonly record struct LineEvent(int Line, long Time, bool IsRising);

/// <summary>Pins that were claimed together.</summary>
internal sealed class GpioLines(int descriptor, int[] pins) : IDisposable
{
    public const int MaxEvents = 32, MaxPins = 64;
    private const uint SetValues = 0xC010B40F;
    private const int EventBytes = 48, KindAt = 8, PinAt = 12, RisingEdge = 1;

    private readonly byte[] _bytes = new byte[MaxEvents * EventBytes];
    private readonly LineEvent[] _events = new LineEvent[MaxEvents];

    /// <summary>Readable while edges are queued.</summary>
    public int Descriptor => descriptor;

    public static ulong MaskOf(int[] pins) => ulong.MaxValue >> (MaxPins - pins.Length);

    /// <summary>Sets output i to bit i.</summary>
    public void Set(ulong levels)
    {
        Span<byte> values = stackalloc byte[16];
        BinaryPrimitives.WriteUInt64LittleEndian(values, levels);
        BinaryPrimitives.WriteUInt64LittleEndian(values[8..], MaskOf(pins));
        if (Libc.Control(descriptor, SetValues, values) < 0)
        {
            throw Lost(Libc.ErrorText);
        }
    }

    /// <summary>The queued edges, valid until the next call. Empty if none came in time, or a signal cut the wait short.</summary>
    public ReadOnlySpan<LineEvent> Wait(long timeout)
    {
        int length = Libc.Poll(descriptor, Libc.Readable, timeout) ? Libc.Read(descriptor, _bytes) : 0;
        if (length < 0)
        {
            return Libc.Error is Libc.Interrupted or Libc.TryAgain ? [] : throw Lost(Libc.ErrorText);
        }

        for (int i = 0; i < length / EventBytes; i++)
        {
            ReadOnlySpan<byte> bytes = _bytes.AsSpan(i * EventBytes, EventBytes);
            int line = pins.AsSpan().IndexOf(BinaryPrimitives.ReadInt32LittleEndian(bytes[PinAt..]));
            _events[i] = new LineEvent(line, BinaryPrimitives.ReadInt64LittleEndian(bytes), bytes[KindAt] == RisingEdge);
        }

        return _events.AsSpan(0, length / EventBytes);
    }

    public void Dispose() => Libc.Close(descriptor);

    private DeviceException Lost(string cause) =>
        new($"GPIO {string.Join(", ", pins)}", $"stopped working ({cause})", "Look for the reason in `dmesg`, and start again.");
}
