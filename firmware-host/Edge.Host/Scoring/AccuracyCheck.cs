using System.Numerics.Tensors;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Host.Reporting;

namespace Edge.Host.Scoring;

/// <summary>
/// Scores decisions as the trainer does: forced choice, averaged over classes. The truth is the whole stream's label, or else
/// the decision's event, or else the cue that covers its whole window.
/// </summary>
/// <param name="model">Gives the classes.</param>
/// <param name="expected">The least balanced accuracy that passes.</param>
/// <param name="names">The class of each marker that is not named after one.</param>
/// <param name="wholeLabel">The class of everything, or null.</param>
internal sealed class AccuracyCheck(Model model, double expected, (string Marker, string Class)[] names, string? wholeLabel)
{
    private const double Slack = 0.01;
    private readonly (long Right, long Scored)[] _classes = new (long, long)[model.Classes.Count];
    private (int Class, double From, double To) _cue = (-1, 0, 0), _lastCue = (-1, 0, 0);
    private long _refused;

    public AccuracyResult Result
    {
        get
        {
            (long Right, long Scored)[] seen = Array.FindAll(_classes, tally => tally.Scored > 0);
            double? balanced = seen.Length == 0 ? null : seen.Average(tally => (double)tally.Right / tally.Scored);
            return new AccuracyResult(balanced, expected, seen.Sum(tally => tally.Scored), _refused);
        }
    }

    /// <summary>The position of a marker's class in the model, or −1.</summary>
    public int ClassOf(ReadOnlySpan<char> marker)
    {
        foreach ((string from, string to) in names)
        {
            if (marker.Equals(from, StringComparison.OrdinalIgnoreCase))
            {
                marker = to;
                break;
            }
        }

        int index = _classes.Length - 1;
        while (index >= 0 && !marker.Equals(model.Classes[index], StringComparison.OrdinalIgnoreCase))
        {
            index--;
        }

        return index;
    }

    public void Mark(double time, double duration, ReadOnlySpan<char> label)
    {
        if (duration > 0 && ClassOf(label) is int index and >= 0)
        {
            (_lastCue, _cue) = (_cue, (index, time, time + duration));
        }
    }

    public void Score(in Decision decision, Model running)
    {
        double from = decision.Time - running.WindowSeconds + Slack, to = decision.Time - Slack;
        int truth = (wholeLabel ?? decision.Event) is string label ? ClassOf(label)
            : from >= _cue.From && to <= _cue.To ? _cue.Class
            : from >= _lastCue.From && to <= _lastCue.To ? _lastCue.Class
            : -1;
        if (truth >= 0 && decision.Status == DecisionStatus.BadSignal)
        {
            _refused++;
        }
        else if (truth >= 0)
        {
            _classes[truth].Scored++;
            _classes[truth].Right += running.Classes[TensorPrimitives.IndexOfMax(decision.Probabilities)] == model.Classes[truth] ? 1 : 0;
        }
    }
}
