using Edge.Core.Decisions;
using Edge.Core.Memory;
using Edge.Training.Windows;

namespace Edge.Training.Pipelines;

internal static class Smoothing
{
    /// <summary>Scores in time order as the device would average them: afresh in each recording, and after a gap or a pause.</summary>
    public static float[][] Apply(IReadOnlyList<Trial> trials, IReadOnlyList<float[]> scores, int length, double hopSeconds)
    {
        var smoother = new Smoother(length, scores.Count == 0 ? 0 : scores[0].Length, new MemoryPlan());
        float[][] smoothed = new float[scores.Count][];
        for (int i = 0; i < smoothed.Length; i++)
        {
            if (i > 0 && ((trials[i].Recording, trials[i].Stretch) != (trials[i - 1].Recording, trials[i - 1].Stretch)
                || trials[i].Time - trials[i - 1].Time > length * hopSeconds))
            {
                smoother.Reset();
            }

            smoother.Apply(smoothed[i] = [.. scores[i]]);
        }

        return smoothed;
    }
}
