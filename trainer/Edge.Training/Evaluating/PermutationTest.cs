using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>The whole evaluation again, with labels shuffled among whole trials. P counts the real score among the shuffled ones.</summary>
internal sealed record PermutationTest(double[] Scores, double P)
{
    private const double Level = 0.05;

    /// <summary>Whether p is above 0.05, and not merely because there were too few shuffles to reach it.</summary>
    public bool SuggestsLuck => P > Level && Scores.Length + 1 >= 1 / Level;

    public static PermutationTest Run(Evaluation real, SplitKind? split, int count, Work work)
    {
        var random = new Random(real.Study.Options.Seed);
        double[] scores = new double[count];
        for (int i = 0; i < count; i++)
        {
            work.Report("Permuting", i, count);
            Study shuffled = real.Study with { Everyone = real.Study.Everyone.Permuted(random) };
            scores[i] = new CrossValidation(shuffled, split).Run(work, stage: null).BalancedAccuracy;
        }

        work.Report("Permuting", count, count);
        return new PermutationTest(scores, (1.0 + scores.Count(score => score >= real.BalancedAccuracy)) / (count + 1));
    }
}
