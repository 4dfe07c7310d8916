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
    private const long Tick = 20 * Clock.Millisecond, Beep = 150 * Clock.Millisecond;
    private const long SlowBlink = Clock.Second, FastBlink = Clock.Second / 8;
    private const double HighHertz = 1760, LowHertz = 440;

    private readonly GpioLines? _led;
    private readonly PinWave? _wave;
    private readonly Buzzer? _buzzer;
    private readonly Worker _worker;
    private volatile PanelState _state;

    public Panel(PinPlan plan)
    {
        _led = plan.Claim(plan.Led, LineFlags.Output);
        _wave = plan.Claim(plan.Buzzer, LineFlags.Output) is { } pin ? new PinWave(pin) : null;
        _buzzer = _wave is null ? null : new Buzzer(_wave);
        _worker = new Worker("panel", Run);
    }

    public void Show(PanelState state) => _state = state;

    public void Dispose()
    {
        _state = PanelState.Off;
        _worker.Join();
        _led?.Dispose();
        _buzzer?.Dispose();
    }

    private void Run()
    {
        bool isLit = false;
        for (PanelState shown = PanelState.Waiting; shown != PanelState.Off; SystemClock.Instance.Sleep(Tick))
        {
            PanelState state = _state;
            bool lights = state == PanelState.Good
                || (state != PanelState.Off && SystemClock.Instance.Now / (state == PanelState.Waiting ? SlowBlink : FastBlink) % 2 == 0);
            if (lights != isLit)
            {
                _led?.Set((isLit = lights) ? 1UL : 0);
            }

            if (state != shown && state != PanelState.Off && _buzzer is not null)
            {
                _buzzer.StartPlaying(state == PanelState.Good ? HighHertz : LowHertz);
                _wave!.Sound(Beep);
                _buzzer.StopPlaying();
            }

            shown = state;
        }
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
            for (long period = Clock.Second / Frequency, time = clock.Now, end = time + duration; _isOn && time < end; time += period)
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
