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
    private const long TriggerBounce = 10 * Clock.Millisecond, Retry = 20 * Clock.Millisecond, Forever = 86_400 * Clock.Second;
    private readonly Signals _signals;
    private readonly StopFlag _stop;
    private readonly Doorbell _decider, _bell = new();
    private readonly MarkerInput _input;
    private readonly GpioLines? _trigger;
    private readonly StartButton? _button;
    private readonly bool _stopsOnEndOfInput;
    private readonly Action _onHangUp;
    private readonly Worker _worker;
    private long _lastTrigger;
    private volatile bool _mayStart, _isListening, _isClosing;

    public Controls(PinPlan pins, bool stopsOnEndOfInput, Signals signals, StopFlag stop, Doorbell decider, Action onHangUp)
    {
        _signals = signals;
        _stop = stop;
        _decider = decider;
        _stopsOnEndOfInput = stopsOnEndOfInput;
        _onHangUp = onHangUp;
        _input = new MarkerInput(Markers);
        LineFlags edge = pins.TriggerFalls ? LineFlags.Falling | LineFlags.PullUp : LineFlags.Rising | LineFlags.PullDown;
        _trigger = pins.Claim(pins.Trigger, LineFlags.Input | edge);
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
            _decider.Wait();
        }

        return _mayStart;
    }

    /// <summary>Begins to act on SIGHUP, which waits until start-up is over.</summary>
    public void Listen()
    {
        _isListening = true;
        _bell.Ring();
    }

    public void Dispose()
    {
        _isClosing = true;
        _bell.Ring();
        _worker.Join();
        _bell.Dispose();
        _trigger?.Dispose();
        _button?.Dispose();
    }

    private void Run()
    {
        try
        {
            bool hasHungUp = false;
            while (!_isClosing)
            {
                hasHungUp |= Attend();
                if (hasHungUp && (_isListening || !_mayStart))
                {
                    hasHungUp = false;
                    _onHangUp();
                }

                _decider.Ring();
            }
        }
        finally
        {
            _stop.Raise();
            _decider.Ring();
        }
    }

    /// <returns>Whether SIGHUP came.</returns>
    private bool Attend()
    {
        const int Input = 0, Trigger = 1, Button = 2, Bell = 3;
        bool hasRoom = Markers.Count + GpioLines.MaxEvents <= Markers.Capacity;
        Span<Libc.PollEntry> entries =
        [
            new(_input.WantsMore ? MarkerInput.Descriptor : -1, Libc.Readable),
            new(hasRoom && _trigger is not null ? _trigger.Descriptor : -1, Libc.Readable),
            new(_button?.Descriptor ?? -1, Libc.Readable),
            new(_bell.Descriptor, Libc.Readable),
            new(_signals.Descriptor, Libc.Readable),
        ];

        // Nothing announces that the ring has room again.
        Libc.Poll(entries, !hasRoom || _input.HasBacklog || _signals.MustBePolled ? Retry : Forever);
        if (entries[Bell].Ready != 0)
        {
            _bell.Wait();
        }

        if (entries[Input].Ready != 0)
        {
            _input.Read();
        }

        if (entries[Trigger].Ready != 0)
        {
            TakePulses();
        }

        _input.Deliver();
        bool isPressed = entries[Button].Ready != 0 && _button!.WasPressed();
        int signal = _signals.Take();
        if ((isPressed && _mayStart) || signal is not (0 or Signals.HangUp) || (_stopsOnEndOfInput && _input.IsExhausted))
        {
            _stop.Raise();
        }

        _mayStart |= isPressed;
        return signal == Signals.HangUp;
    }

    private void TakePulses()
    {
        foreach (LineEvent edge in _trigger!.Wait(0))
        {
            if (_mayStart && edge.Time - _lastTrigger > TriggerBounce)
            {
                Markers.TryAdd(new TimedMarker { Label = new ShortText(Epochs.AnyTrigger), Time = edge.Time });
            }

            _lastTrigger = edge.Time;
        }
    }
}
