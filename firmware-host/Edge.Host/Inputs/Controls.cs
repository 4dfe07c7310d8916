using Edge.Core.Windows;
using Edge.Hardware;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Linux;
using Edge.Host.Outputs;
using Edge.Host.Posix;

namespace Edge.Host.Inputs;

/// <summary>The thread that listens to the outside: signals, standard input, the trigger line and the button.</summary>
internal sealed class Controls : IDisposable
{
    private const long TriggerBounce = 10 * Clock.Millisecond, Idle = 20 * Clock.Millisecond;
    private readonly Signals _signals;
    private readonly StopFlag _stop;
    private readonly MarkerInput _input;
    private readonly GpioLines? _trigger;
    private readonly StartButton? _button;
    private readonly bool _stopsOnEndOfInput;
    private readonly Action _onHangUp;
    private readonly Worker _worker;
    private long _lastTrigger;
    private volatile bool _mayStart, _isListening, _isClosing;

    public Controls(PinPlan pins, bool stopsOnEndOfInput, Signals signals, StopFlag stop, Action onHangUp)
    {
        (_signals, _stop, _stopsOnEndOfInput, _onHangUp, _input) =
            (signals, stop, stopsOnEndOfInput, onHangUp, new MarkerInput(Markers));
        _trigger = pins.Claim(
            pins.Trigger,
            LineFlags.Input | (pins.TriggerFalls ? LineFlags.Falling | LineFlags.PullUp : LineFlags.Rising | LineFlags.PullDown));
        _button = pins.Claim(pins.Button, StartButton.Wiring) is { } line ? new StartButton(line) : null;
        _mayStart = _button is null;
        MarkerInput.Parse("warm-up\tat=0.5", 0);
        _worker = new Worker("controls", Run);
    }

    public Ring<TimedMarker> Markers { get; } = new(64);

    public Exception? Failure => _worker.Failure;

    /// <summary>Waits for the start button, if there is one.</summary>
    /// <returns>False if the session was stopped first.</returns>
    public bool WaitForStart()
    {
        while (!_mayStart && !_stop.IsRaised)
        {
            SystemClock.Instance.Sleep(Idle);
        }

        return _mayStart;
    }

    /// <summary>Begins to act on SIGHUP, which waits until start-up is over.</summary>
    public void Listen() => _isListening = true;

    public void Dispose()
    {
        _isClosing = true;
        _worker.Join();
        _trigger?.Dispose();
        _button?.Dispose();
    }

    private void Run()
    {
        try
        {
            for (bool hasHungUp = false; !_isClosing;)
            {
                hasHungUp |= Attend();
                if (hasHungUp && (_isListening || !_mayStart))
                {
                    hasHungUp = false;
                    _onHangUp();
                }
            }
        }
        finally
        {
            _stop.Raise();
        }
    }

    /// <returns>Whether SIGHUP came.</returns>
    private bool Attend()
    {
        Span<Libc.PollEntry> entries =
        [
            new(_input.WantsMore ? MarkerInput.Descriptor : -1, Libc.Readable),
            new(Markers.Count + GpioLines.MaxEvents <= Markers.Capacity ? _trigger?.Descriptor ?? -1 : -1, Libc.Readable),
            new(_button?.Descriptor ?? -1, Libc.Readable),
            new(_signals.Descriptor, Libc.Readable),
        ];
        Libc.Poll(entries, Idle);
        if (entries[0].Ready != 0)
        {
            _input.Read();
        }

        foreach (LineEvent edge in entries[1].Ready != 0 ? _trigger!.Wait(0) : [])
        {
            if (_mayStart && edge.Time - _lastTrigger > TriggerBounce)
            {
                Markers.TryAdd(new TimedMarker { Label = new ShortText(Epochs.AnyTrigger), Time = edge.Time });
            }

            _lastTrigger = edge.Time;
        }

        _input.Deliver();
        bool isPressed = entries[2].Ready != 0 && _button!.WasPressed();
        int signal = _signals.Take();
        if ((isPressed && _mayStart) || signal is not (0 or Signals.HangUp) || (_stopsOnEndOfInput && _input.IsExhausted))
        {
            _stop.Raise();
        }

        _mayStart |= isPressed;
        return signal == Signals.HangUp;
    }
}
