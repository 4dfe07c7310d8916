using Edge.Core.Decisions;

namespace Edge.Host.Outputs;

/// <summary>
/// Keeps outputs from flickering: an answer, or the lack of one, must last this long before it is held. A model that issues commands has
/// done its own waiting, so then each command is held for this long instead. Bad signal lets go at once.
/// </summary>
internal sealed class Dwell(double seconds)
{
    /// <summary>Long enough for a program that only looks now and then, and too short for a key to repeat.</summary>
    public const double MinPulseSeconds = 0.2;

    private const double Rounding = 1e-6;
    private string? _candidate;
    private double _since;

    /// <summary>Only commands are held, so that the outputs have the error rate that the model was set to.</summary>
    public bool FollowsCommands { get; set; }

    /// <summary>The class that the outputs show; null for idle.</summary>
    public string? Held { get; private set; }

    /// <summary>The newest sample's time. A decision's own is earlier, by the filters' delay.</summary>
    public double Now { get; private set; }

    public void Take(in Decision decision)
    {
        if (decision.Command is not null)
        {
            Held = decision.Command;
            _since = Math.Max(Now, decision.Time);
        }
        else if (decision.Status == DecisionStatus.BadSignal)
        {
            Release();
        }
        else if (!FollowsCommands)
        {
            Follow(decision.Label, decision.Time);
        }
    }

    /// <summary>Ends a command's pulse when its time is up.</summary>
    public void AdvanceTo(double time)
    {
        Now = time;
        if (FollowsCommands && time - _since >= Math.Max(seconds, MinPulseSeconds))
        {
            Held = null;
        }
    }

    public void Release() => Held = _candidate = null;

    private void Follow(string? label, double time)
    {
        if (label != _candidate)
        {
            _candidate = label;
            _since = time;
        }

        if (time - _since >= seconds - Rounding)
        {
            Held = label;
        }
    }
}
