using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Hardware;
using Edge.Hardware.Linux;

namespace Edge.Host.Outputs;

/// <summary>Everything that acts on decisions: class pins, keys, OSC and the panel. All go idle on bad signal and at the end.</summary>
internal sealed class OutputSet : IDisposable
{
    private readonly Dwell _dwell;
    private readonly PinPlan _plan;
    private readonly GpioLines? _classPins;
    private readonly OscSender? _osc;
    private readonly Keyboard? _keyboard;
    private DeviceException? _pinFailure;
    private string? _shown;
    private double _keyUpAt;
    private bool _tapsKeys;

    public OutputSet(PinPlan plan, string? osc, double dwellSeconds, KeyBinding[]? keys = null)
    {
        _plan = plan;
        _dwell = new Dwell(dwellSeconds);
        _osc = osc is null ? null : new OscSender(osc);
        _classPins = plan.Classes.Length == 0 ? null : plan.Claim([.. plan.Classes.Select(output => output.Pin)], LineFlags.Output);
        _keyboard = keys is null or [] ? null : new Keyboard(keys);
        Panel = plan.Led is null && plan.Buzzer is null ? null : new Panel(plan);
    }

    public Panel? Panel { get; }

    /// <summary>Why a pin no longer follows, once that is so.</summary>
    public Exception? Failure => _pinFailure ?? Panel?.Failure;

    /// <summary>The class that is held; null for idle.</summary>
    public string? Held => _dwell.Held;

    /// <summary>Goes idle, and serves this model from now on.</summary>
    public void Serve(Model model)
    {
        _dwell.FollowsCommands = model.IssuesCommands;

        // Such a model's answer is held until the next event, and a key held so long would repeat.
        _tapsKeys = model.IsEventLocked && !model.IssuesCommands;
        Release();
    }

    /// <param name="time">Seconds on the sample clock.</param>
    public void AdvanceTo(double time)
    {
        _dwell.AdvanceTo(time);
        Show();
    }

    public void Take(in Decision decision)
    {
        _dwell.Take(decision);
        _osc?.SendDecision(decision);
        if (decision.Command is not null)
        {
            _osc?.SendCommand(decision.Command);
        }

        // Each choice is a new press, even of the key that is still down.
        if (decision.Command is not null || (_tapsKeys && decision.Label is not null && decision.Label == Held))
        {
            _keyboard?.Hold(null);
            _keyUpAt = _dwell.Now + Dwell.MinPulseSeconds;
        }

        Show();
    }

    /// <summary>Goes idle without waiting for the next decision.</summary>
    public void Release()
    {
        _dwell.Release();
        Show();
    }

    public void Dispose()
    {
        Release();
        _classPins?.Dispose();
        _keyboard?.Dispose();
        _osc?.Dispose();
        Panel?.Dispose();
    }

    private void Show()
    {
        _keyboard?.Hold(_tapsKeys && _dwell.Now >= _keyUpAt ? null : Held);
        if (Held == _shown)
        {
            return;
        }

        _shown = Held;
        ulong levels = 0;
        for (int i = 0; i < _plan.Classes.Length; i++)
        {
            levels |= _shown is not null && NameComparer.Same(_plan.Classes[i].Class, _shown) ? 1UL << i : 0;
        }

        try
        {
            _classPins?.Set(levels);
        }
        catch (DeviceException failure)
        {
            // The session ends in good order, with its recording and its summary.
            _pinFailure ??= failure;
        }

        _osc?.SendOutput(_shown);
    }
}
