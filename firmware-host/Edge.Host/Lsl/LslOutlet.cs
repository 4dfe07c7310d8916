using Edge.Hardware;
using Edge.Hardware.Acquisition;

namespace Edge.Host.Lsl;

/// <summary>
/// One stream that Edge offers. liblsl queues for each consumer, and drops the oldest samples of one that stalls.
/// It closes with the process, because liblsl 1.16 can crash in <c>lsl_destroy_outlet</c> while a consumer is connected.
/// </summary>
internal sealed unsafe class LslOutlet
{
    private const int BufferSeconds = 30;
    private readonly LibLsl _lsl = LibLsl.Load();
    private readonly nint _outlet;

    /// <exception cref="DeviceException">No port can be opened.</exception>
    public LslOutlet(string name, string type, int channels, double rate, int format, Action<LslXml>? describe = null)
    {
        // The source ID is the same at every start, so that recorders pick the stream up again.
        fixed (byte* named = LibLsl.Utf8(name), typed = LibLsl.Utf8(type), id = LibLsl.Utf8($"edge:{Environment.MachineName}:{name}"))
        {
            nint handle = _lsl.CreateInfo(named, typed, channels, rate, format, id);
            if (handle != 0)
            {
                using var info = new LslInfo(_lsl, handle);
                describe?.Invoke(info.Description);
                _outlet = _lsl.CreateOutlet(handle, 0, BufferSeconds);
            }
        }

        if (_outlet == 0)
        {
            throw new DeviceException($"LSL stream {name}", "cannot be offered", "Check the network, and that ports from 16571 are free.");
        }
    }

    /// <param name="values">One for each channel.</param>
    /// <param name="time">CLOCK_MONOTONIC nanoseconds.</param>
    /// <param name="sendsNow">False to let it wait for the next.</param>
    public void Push(ReadOnlySpan<float> values, long time, bool sendsNow)
    {
        fixed (float* first = values)
        {
            _lsl.PushFloats(_outlet, first, _lsl.ToLslTime(time), sendsNow ? 1 : 0);
        }
    }

    public void Push(in ShortText label, long time)
    {
        const int MaxBytes = 3 * ShortText.Capacity;
        byte* text = stackalloc byte[MaxBytes + 1];
        System.Text.Unicode.Utf8.FromUtf16(label.Text, new Span<byte>(text, MaxBytes), out _, out int length);
        text[length] = 0;
        _lsl.PushStrings(_outlet, &text, _lsl.ToLslTime(time), 1);
    }
}
