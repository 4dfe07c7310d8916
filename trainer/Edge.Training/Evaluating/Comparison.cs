namespace Edge.Training.Evaluating;

/// <summary>Two evaluations on the same folds.</summary>
/// <param name="Difference">The first's balanced accuracy minus the second's.</param>
/// <param name="P">Wilcoxon's, paired over subjects, or over runs if there is one subject.</param>
/// <param name="Pairs">The number of those.</param>
/// <param name="Kappa">Agreement between their choices; null if they cut different windows.</param>
/// <param name="Jaccard">The trials that both get right, over those that either does.</param>
internal sealed record Comparison(double Difference, double P, int Pairs, double? Kappa, double? Jaccard)
{
    /// <summary>More items than this have too many subsets to score.</summary>
    public const int MaxForSubsets = 8;

    public static Comparison Of(Evaluation first, Evaluation second)
    {
        double[] differences =
            [.. first.Units.Join(second.Units, unit => unit.Name, unit => unit.Name, (a, b) => a.BalancedAccuracy - b.BalancedAccuracy)];
        (Prediction A, Prediction B)[] shared = [.. first.Predictions.Join(second.Predictions, Key, Key, (a, b) => (a, b))];
        bool comparable = 2 * shared.Length > first.Predictions.Length && first.Classes.SequenceEqual(second.Classes);
        int eitherRight = shared.Count(pair => pair.A.IsRight || pair.B.IsRight);
        return new Comparison(
            first.BalancedAccuracy - second.BalancedAccuracy,
            Statistics.Wilcoxon(differences),
            differences.Length,
            comparable ? new Confusion(first.Classes.Length, shared.Select(pair => (pair.A.Class, pair.B.Class))).Kappa : null,
            comparable ? shared.Count(pair => pair.A.IsRight && pair.B.IsRight) / Math.Max(1.0, eitherRight) : null);

        static (string, string, string, int, double) Key(Prediction prediction) =>
            (prediction.Trial.Subject, prediction.Trial.Session, prediction.Trial.Run, prediction.Trial.Class,
                Math.Round(prediction.Trial.Time, 3));
    }

    /// <summary>Every subset with at least <paramref name="min"/> members, the smallest first.</summary>
    public static IEnumerable<string[]> Subsets(string[] items, int min) => Enumerable.Range(1, (1 << items.Length) - 1)
        .Select(mask => items.Where((_, i) => ((mask >> i) & 1) == 1).ToArray())
        .Where(subset => subset.Length >= min)
        .OrderBy(subset => subset.Length);
}
