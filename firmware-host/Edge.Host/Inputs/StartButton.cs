using Edge.Hardware;
using Edge.Hardware.Linux;
using Iot.Device.Button;

namespace Edge.Host.Inputs;

/// <summary>
/// A push button between a pin and ground. The library debounces it; its events are not used, because each would allocate.
/// </summary>
internal sealed class StartButton(GpioLines line)
    : ButtonBase(TimeSpan.FromSeconds(15), TimeSpan.FromSeconds(2), TimeSpan.FromMilliseconds(200))
{
    public const LineFlags Wiring = LineFlags.Input | LineFlags.PullUp | LineFlags.Rising | LineFlags.Falling;

    private const long Quiet = 50 * Clock.Millisecond;
    private long _lastEdge;

    public int Descriptor => line.Descriptor;

    /// <summary>Takes the queued edges, and says whether they hold a new press.</summary>
    public bool WasPressed()
    {
        bool pressed = false;
        foreach (LineEvent edge in line.Wait(0))
        {
            if (edge.IsRising)
            {
                HandleButtonReleased();
            }
            else if (!IsPressed && edge.Time - _lastEdge > Quiet)
            {
                // Without the quiet time, the library would take the bounce at the end of a long press for another press.
                HandleButtonPressed();
                pressed |= IsPressed;
            }

            _lastEdge = edge.Time;
        }

        return pressed;
    }

    protected override void Dispose(bool disposing)
    {
        line.Dispose();
        base.Dispose(disposing);
    }
}
