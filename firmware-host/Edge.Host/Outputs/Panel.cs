using System.Device.Pwm;
using Edge.Hardware;
using Edge.Hardware.Linux;
using Edge.Host.Posix;
using Iot.Device.Buzzer;

namespace Edge.Host.Outputs;

internal enum PanelState
{
    /// <summary>The LED blinks slowly.</summary>
    Waiting,

    /// <summary>The LED is on. Entering it gives a high beep.</summary>
    Good,

    /// <summary>The LED blinks fast. Entering it gives a low beep.</summary>
    Trouble,

    Off,
}

/// <summary>The status LED and the buzzer, for a device with no screen. They keep their own time, on a thread of their own.</summary>
internal sealed class Panel : IDisposable
{
    private const long Beep = 150 * Clock.Millisecond;
    private const long SlowBlink = Clock.Second, FastBlink = Clock.Second / 8;
    private const double HighHertz = 1760, LowHertz = 440;

    private readonly GpioLines? _led;
    private readonly PinWave? _wave;
    private readonly Buzzer? _buzzer;
    private readonly Doorbell _bell = new();
    private readonly Worker _worker;
    private volatile PanelState _state;

    public Panel(PinPlan plan)
    {
        _led = plan.Claim(plan.Led, LineFlags.Output);
        _wave = plan.Claim(plan.Buzzer, LineFlags.Output) is { } pin ? new PinWave(pin) : null;
        _buzzer = _wave is null ? null : new Buzzer(_wave);
        _worker = new Worker("panel", Run);
    }

    public Exception? Failure => _worker.Failure;

    public void Show(PanelState state)
    {
        if (state != _state)
        {
            _state = state;
            _bell.Ring();
        }
    }

    public void Dispose()
    {
        Show(PanelState.Off);
        _worker.Join();
        _bell.Dispose();
        _led?.Dispose();
        _buzzer?.Dispose();
    }

    private void Run()
    {
        PanelState shown = PanelState.Waiting;
        for (PanelState state = _state; state != PanelState.Off; state = _state)
        {
            long now = SystemClock.Instance.Now;
            long blink = state == PanelState.Waiting ? SlowBlink : FastBlink;
            bool isLit = state == PanelState.Good || now / blink % 2 == 0;
            _led?.Set(isLit ? 1UL : 0);
            if (state != shown)
            {
                shown = state;
                Sound(state == PanelState.Good ? HighHertz : LowHertz);
            }
            else if (state == PanelState.Good || _led is null)
            {
                _bell.Wait();
            }
            else
            {
                _bell.Wait(blink - (now % blink));
            }
        }

        _led?.Set(0);
    }

    private void Sound(double hertz)
    {
        _buzzer?.StartPlaying(hertz);
        _wave?.Sound(Beep);
        _buzzer?.StopPlaying();
    }

    /// <summary>A square wave on any pin. The library's software PWM would spin on a core, and allocate at every edge.</summary>
    private sealed class PinWave(GpioLines pin) : PwmChannel
    {
        private bool _isOn;

        public override int Frequency { get; set; }

        public override double DutyCycle { get; set; } = 0.5;

        public override void Start() => _isOn = true;

        public override void Stop() => _isOn = false;

        public void Sound(long duration)
        {
            SystemClock clock = SystemClock.Instance;
            long period = Clock.Second / Frequency;
            long end = clock.Now + duration;
            for (long time = clock.Now; _isOn && time < end; time += period)
            {
                pin.Set(1);
                clock.SleepUntil(time + (long)(DutyCycle * period));
                pin.Set(0);
                clock.SleepUntil(time + period);
            }
        }

        protected override void Dispose(bool disposing)
        {
            pin.Dispose();
            base.Dispose(disposing);
        }
    }
}
