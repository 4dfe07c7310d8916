using Edge.Core.Decisions;

namespace Edge.Host.Outputs;

/// <summary>
/// Keeps outputs from flickering: an answer, or the lack of one, must last this long before it is held. Bad signal lets go at once.
/// </summary>
internal sealed class Dwell(double seconds)
{
    private string? _candidate;
    private double _since;

    /// <summary>The class that the outputs show; null for idle.</summary>
    public string? Held { get; private set; }

    public void Take(DecisionStatus status, string? label, double time)
    {
        if (label != _candidate)
        {
            _candidate = label;
            _since = time;
        }

        if (status == DecisionStatus.BadSignal || time - _since >= seconds - 1e-6)
        {
            Held = label;
        }
    }

    public void Release() => Held = _candidate = null;
}
