using Edge.Core.Memory;

namespace Edge.Core.Decisions;

/// <summary>
/// Averages the scores of the last few windows. Until it has them all it shrinks the mean by √(held / length), since the
/// probabilities were calibrated on full averages.
/// </summary>
internal sealed class Smoother(int length, int classes, MemoryPlan memory)
{
    private readonly float[] _past = memory.Allocate<float>("smoothing", length * classes);
    private int _held, _next;

    /// <summary>Remembers the scores, and replaces them with the average.</summary>
    public void Apply(Span<float> scores)
    {
        scores.CopyTo(_past.AsSpan(_next * classes));
        _next = (_next + 1) % length;
        _held = Math.Min(_held + 1, length);
        scores.Clear();
        float weight = 1 / MathF.Sqrt((float)_held * length);
        for (int window = 0; window < _held; window++)
        {
            for (int k = 0; k < scores.Length; k++)
            {
                scores[k] += weight * _past[(window * classes) + k];
            }
        }
    }

    public void Reset()
    {
        _held = 0;
        _next = 0;
    }
}
