using System.IO.Hashing;
using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>The whole evaluation again, with labels shuffled among whole trials. P counts the real score among the shuffled ones.</summary>
internal sealed record PermutationTest(double[] Scores, double P)
{
    private const double Level = 0.05;

    /// <summary>Whether p is above 0.05, and not merely because there were too few shuffles to reach it.</summary>
    public bool SuggestsLuck => P > Level && Scores.Length + 1 >= 1 / Level;

    /// <summary>A tie counts against the real score, even where rounding has put it a hair lower.</summary>
    public static PermutationTest Of(double real, double[] scores) =>
        new(scores, (1.0 + scores.Count(score => score >= real - 1e-12)) / (scores.Length + 1));

    /// <summary>Each shuffle has a seed of its own, so it can be made without the ones before it.</summary>
    public static TrialSet Shuffle(TrialSet set, int seed, int number) =>
        set.Permuted(new Random((int)(XxHash32.HashToUInt32(BitConverter.GetBytes(number), seed) >> 1)));
}
