using Edge.Core.Decisions;
using Edge.Core.Memory;
using Edge.Training.Windows;

namespace Edge.Training.Pipelines;

internal static class Smoothing
{
    /// <summary>
    /// Scores in time order as the device would average them: afresh in each recording, and after a gap, a pause or bad signal.
    /// A window with bad signal keeps its own scores.
    /// </summary>
    public static float[][] Apply(IReadOnlyList<Trial> trials, IReadOnlyList<float[]> scores, int length, double hopSeconds)
    {
        var smoother = new Smoother(length, scores.Count == 0 ? 0 : scores[0].Length, new MemoryPlan());
        float[][] smoothed = new float[scores.Count][];
        for (int i = 0; i < smoothed.Length; i++)
        {
            if (i > 0 && !Follows(trials[i - 1], trials[i]))
            {
                smoother.Reset();
            }

            smoothed[i] = [.. scores[i]];
            smoother.Apply(smoothed[i]);
        }

        return smoothed;

        bool Follows(Trial last, Trial next) => last.IsClean && next.IsClean
            && (last.Recording, last.Stretch) == (next.Recording, next.Stretch)
            && next.Time - last.Time <= length * hopSeconds;
    }
}
