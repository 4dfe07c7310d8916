using System.Numerics.Tensors;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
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
            if (NameComparer.Same(marker, from))
            {
                marker = to;
                break;
            }
        }

        return NameComparer.IndexOf(model.Classes, marker);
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
        int truth = (wholeLabel ?? decision.Event) is string label
            ? ClassOf(label)
            : CueCovering(decision.Time - running.WindowSeconds + Slack, decision.Time - Slack);
        if (truth >= 0 && decision.Status == DecisionStatus.BadSignal)
        {
            _refused++;
        }
        else if (truth >= 0)
        {
            string choice = running.Classes[TensorPrimitives.IndexOfMax(decision.Probabilities)];
            _classes[truth].Scored++;
            _classes[truth].Right += NameComparer.Same(choice, model.Classes[truth]) ? 1 : 0;
        }
    }

    private int CueCovering(double from, double to)
    {
        if (from >= _cue.From && to <= _cue.To)
        {
            return _cue.Class;
        }

        return from >= _lastCue.From && to <= _lastCue.To ? _lastCue.Class : -1;
    }
}
