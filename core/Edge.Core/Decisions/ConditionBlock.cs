using Edge.Core.Models;
using Edge.Core.Signal;

namespace Edge.Core.Decisions;

/// <summary>
/// Follows the markers of a cohort's condition, and knows its latest block. A session with none of them is taken to be in the condition
/// throughout.
/// </summary>
internal sealed class ConditionBlock(CohortCondition condition)
{
    // Markers are rounded to samples, and windows to the model's own.
    private const double SlackSeconds = 0.02;
    private double _from = double.NegativeInfinity, _until = double.PositiveInfinity;

    /// <summary>Whether a marker has shown that the session has conditions.</summary>
    public bool IsMarked => _from > double.NegativeInfinity;

    public bool Holds(double from, double to) => from >= _from - SlackSeconds && to <= _until + SlackSeconds;

    /// <returns>Whether the marker is one of the condition's.</returns>
    public bool Mark(ReadOnlySpan<char> label, double time)
    {
        if (NameComparer.Same(label.Trim(), condition.Marker))
        {
            _from = time;
            _until = time + condition.Seconds;
            return true;
        }

        foreach (string ending in condition.Endings)
        {
            if (NameComparer.Same(label.Trim(), ending))
            {
                _from = IsMarked ? _from : time;
                _until = Math.Min(_until, time);
                return true;
            }
        }

        return false;
    }
}
