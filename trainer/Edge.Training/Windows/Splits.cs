using Edge.Training.Maths;

namespace Edge.Training.Windows;

/// <summary>What is held out together, from the strictest down.</summary>
internal enum SplitKind
{
    Subject,
    Session,
    Run,

    /// <summary>Stretches of time within each recording, with a gap around them.</summary>
    Blocks,

    /// <summary>Single windows. Their overlapping neighbours are trained on, so the score leaks.</summary>
    Shuffled,
}

/// <summary>Positions in a <see cref="TrialSet"/>, rising.</summary>
internal sealed record Fold(int[] Train, int[] Test);

internal static class Splits
{
    private const int MaxUngrouped = 5;
    private const double GapSeconds = 1;

    public static string Name(this SplitKind kind) => kind.ToString().ToLowerInvariant();

    /// <summary>
    /// Folds of the wanted kind, or else of the next looser kind that leaves every class in every training set; none if there is none.
    /// A cohort is never split within a person.
    /// </summary>
    /// <param name="set">The trials.</param>
    /// <param name="rows">Those to split.</param>
    /// <param name="wanted">The kind to try first.</param>
    /// <param name="foldsFor">How many folds to make of so many groups.</param>
    /// <param name="seed">For a shuffled split, and for dealing a cohort.</param>
    public static (SplitKind Kind, Fold[] Folds) Make(TrialSet set, int[] rows, SplitKind wanted, Func<int, int> foldsFor, int seed)
    {
        SplitKind loosest = set.IsCohort ? SplitKind.Subject : SplitKind.Blocks;
        SplitKind last = wanted == SplitKind.Shuffled ? wanted : loosest;
        for (SplitKind kind = wanted; kind <= last; kind++)
        {
            Fold[] folds = kind switch
            {
                SplitKind.Blocks => TimeBlocks(set, rows, foldsFor(MaxUngrouped)),
                SplitKind.Shuffled => Shuffled(set, rows, foldsFor(MaxUngrouped), seed),
                _ => Grouped(set, rows, kind, foldsFor, seed),
            };
            if (IsUsable(set, folds))
            {
                return (kind, folds);
            }
        }

        return (wanted, []);
    }

    private static bool IsUsable(TrialSet set, Fold[] folds) =>
        folds.Length > 1 && folds.All(fold => fold.Train.DistinctBy(i => set.Trials[i].Class).Count() == set.Classes.Length);

    private static Fold[] Shuffled(TrialSet set, int[] rows, int count, int seed)
    {
        IEnumerable<int> order = new Random(seed).Permutation(rows.Length).Select(i => rows[i]).OrderBy(i => set.Trials[i].Class);
        return Deal(rows, order.Chunk(1), count);
    }

    private static Fold[] Grouped(TrialSet set, int[] rows, SplitKind kind, Func<int, int> foldsFor, int seed)
    {
        int[][] groups = [.. rows.GroupBy(i => GroupOf(set.Trials[i])).Select(group => group.ToArray())];
        if (groups.All(group => OnlyClass(group) is not null))
        {
            if (kind == SplitKind.Subject)
            {
                // Dealt in the order listed, a person's fold would depend on their group, and so hint at it.
                new Random(groups.Aggregate(seed, (hash, group) => unchecked((31 * hash) + OnlyClass(group)!.Value))).Shuffle(groups);
            }

            int[][][] byClass = [.. groups.GroupBy(OnlyClass).OrderBy(same => same.Key).Select(same => same.ToArray())];
            return Stratified(byClass, foldsFor(byClass.Select(same => same.Length).DefaultIfEmpty().Min()));
        }

        return Deal(rows, groups.OrderBy(OnlyClass), foldsFor(groups.Length));

        int? OnlyClass(int[] group) =>
            group.All(i => set.Trials[i].Class == set.Trials[group[0]].Class) ? set.Trials[group[0]].Class : null;

        (string, string, string) GroupOf(Trial trial) =>
            (trial.Subject, kind > SplitKind.Subject ? trial.Session : "", kind > SplitKind.Session ? trial.Run : "");
    }

    /// <summary>
    /// Folds of groups that hold one class each, such as a cohort's people. Holding out one alone would make its class the smaller
    /// one in training, which tells a model the answer. So every fold tests every class, and all folds train on the same number of
    /// groups of a class: where those do not divide evenly, a fold leaves one more out of training.
    /// </summary>
    private static Fold[] Stratified(int[][][] byClass, int count)
    {
        var folds = new Fold[count];
        for (int fold = 0; fold < count; fold++)
        {
            List<int> train = [];
            List<int> test = [];
            foreach (int[][] groups in byClass)
            {
                int[][] others = [.. groups.Where((_, g) => g % count != fold)];
                int maxTested = (groups.Length + count - 1) / count;
                int spare = others.Length > groups.Length - maxTested ? fold % others.Length : -1;
                train.AddRange(others.Where((_, g) => g != spare).SelectMany(group => group));
                test.AddRange(groups.Where((_, g) => g % count == fold).SelectMany(group => group));
            }

            folds[fold] = new Fold([.. train.Order()], [.. test.Order()]);
        }

        return folds;
    }

    private static Fold[] Deal(int[] rows, IEnumerable<int[]> groups, int count) =>
    [
        .. groups.Index().GroupBy(entry => entry.Index % count)
            .Select(hand => hand.SelectMany(entry => entry.Item).Order().ToArray())
            .Select(test => new Fold([.. rows.Except(test)], test)),
    ];

    /// <summary>
    /// Each class's <see cref="LabelUnits"/> in time order, cut into consecutive parts. Only where that cannot be done is a unit itself
    /// cut, and then a model may recognise the unit instead of the class.
    /// </summary>
    private static Fold[] TimeBlocks(TrialSet set, int[] rows, int maxCount)
    {
        int[][] byClass = [.. rows.GroupBy(i => (set.Trials[i].Subject, set.Trials[i].Class)).Select(same => same.ToArray())];
        int[][][] units = [.. byClass.Select(same => same.GroupBy(i => set.Units[i]).Select(unit => unit.ToArray()).ToArray())];
        int count = Math.Min(maxCount, units.Select(series => series.Length).DefaultIfEmpty().Min());
        Fold[] whole = Consecutive(set, rows, units, count);
        if (IsUsable(set, whole))
        {
            return whole;
        }

        int[][][] windows = [.. rows.GroupBy(i => (set.Trials[i].Recording, set.Trials[i].Class)).Select(same => same.Chunk(1).ToArray())];
        return Consecutive(set, rows, windows, maxCount);
    }

    /// <summary>Fold f tests the f-th part of every series of pieces, and trains on what is not near those in time.</summary>
    private static Fold[] Consecutive(TrialSet set, int[] rows, int[][][] series, int count)
    {
        Trial[] trials = set.Trials;
        double reach = (set.FrontEnd.Length / set.FrontEnd.Rate) + GapSeconds;
        return [.. Enumerable.Range(0, count).Select(Part).Where(fold => fold.Test.Length > 0)];

        Fold Part(int part)
        {
            int[] test =
            [
                .. series.SelectMany(pieces => pieces[(pieces.Length * part / count)..(pieces.Length * (part + 1) / count)])
                    .SelectMany(piece => piece)
                    .Order(),
            ];
            ILookup<int, (double From, double To)> tested = test
                .GroupBy(i => (trials[i].Recording, trials[i].Class), i => trials[i].Time)
                .ToLookup(times => times.Key.Recording, times => (times.Min() - reach, times.Max() + reach));
            return new Fold([.. rows.Where(i => !IsNear(trials[i]))], test);

            bool IsNear(Trial trial) => tested[trial.Recording].Any(span => trial.Time > span.From && trial.Time < span.To);
        }
    }
}
