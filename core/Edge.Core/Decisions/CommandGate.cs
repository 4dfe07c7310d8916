using Edge.Core.Memory;
using Edge.Core.Models;

namespace Edge.Core.Decisions;

/// <summary>
/// Gathers evidence until there is enough for one command, by Page's cumulative sum (1954). For each candidate k, at each decision:
///     S_k ← max(0, S_k + ln(p_k / its strongest rival's p) / overlap)
/// A flashed item is a candidate only at its own flashes, where p_k is the probability of the class that is not idle.
/// One look gives one command: its class is then held, until a like sum of the evidence against it reaches the rule's release.
/// </summary>
internal sealed class CommandGate(CommandRule rule, string[] classes, MemoryPlan memory)
{
    // Far out in their tails, probabilities are not calibrated: no single decision counts for more than about 150 to 1.
    private const float MaxLogOdds = 5;

    private readonly float[] _sums = memory.Allocate<float>("commands", rule.Items.Length > 0 ? rule.Items.Length : classes.Length);
    private int _waiting, _held = -1;
    private float _against, _restOdds;

    /// <summary>Takes a decision on good signal, and returns the command that it completes, if any.</summary>
    /// <param name="probabilities">One per class.</param>
    /// <param name="marker">What the decision is about, if the model is locked to events.</param>
    /// <param name="restOdds">Rest's probability on their scale, if it is no class.</param>
    public string? Add(ReadOnlySpan<float> probabilities, string? marker, float restOdds = 0)
    {
        _restOdds = rule.Idle < 0 ? float.MinNumber(restOdds, float.MaxValue) : 0;
        if (_held >= 0)
        {
            Doubt(-LogOdds(probabilities, _held));
        }

        if (_waiting > 0)
        {
            _waiting--;
            return null;
        }

        if (rule.Items.Length > 0)
        {
            int item = Array.IndexOf(rule.Items, marker);
            return item >= 0 && IsEnough(item, LogOdds(probabilities, 1 - rule.Idle)) ? Issue(rule.Items[item]) : null;
        }

        for (int k = 0; k < classes.Length; k++)
        {
            if (k != rule.Idle && k != _held && IsEnough(k, LogOdds(probabilities, k)))
            {
                (_held, _against) = (rule.Repeats ? -1 : k, 0);
                return Issue(classes[k]);
            }
        }

        return null;
    }

    /// <summary>Takes a decision on bad signal. Evidence does not outlast it, except for items, which lose only that flash.</summary>
    public void Interrupt()
    {
        // A look outlasts a blink, which spoils one window. It is not taken to outlast bad signal for twice as long.
        Doubt(rule.Release / 2);
        _waiting = Math.Max(0, _waiting - 1);
        if (rule.Items.Length == 0)
        {
            Array.Clear(_sums);
        }
    }

    private float LogOdds(ReadOnlySpan<float> probabilities, int k)
    {
        float rival = _restOdds;
        for (int other = 0; other < probabilities.Length; other++)
        {
            rival = other == k ? rival : Math.Max(rival, probabilities[other]);
        }

        return Math.Clamp(MathF.Log((probabilities[k] + 1e-9f) / (rival + 1e-9f)), -MaxLogOdds, MaxLogOdds);
    }

    private void Doubt(float logOdds)
    {
        _against = Math.Max(0, _against + (logOdds / rule.Overlap));
        _held = _against < rule.Release ? _held : -1;
    }

    private bool IsEnough(int candidate, float logOdds)
    {
        _sums[candidate] = Math.Max(0, _sums[candidate] + (logOdds / rule.Overlap));
        return _sums[candidate] >= rule.Evidence;
    }

    private string Issue(string command)
    {
        Array.Clear(_sums);
        _waiting = rule.Overlap - 1;
        return command;
    }
}
