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
    /// <param name="seed">For a shuffled split.</param>
    public static (SplitKind Kind, Fold[] Folds) Make(TrialSet set, int[] rows, SplitKind wanted, Func<int, int> foldsFor, int seed)
    {
        SplitKind loosest = wanted == SplitKind.Shuffled ? wanted : set.IsCohort ? SplitKind.Subject : SplitKind.Blocks;
        int ungrouped = foldsFor(MaxUngrouped);
        for (SplitKind kind = wanted; kind <= loosest; kind++)
        {
            Fold[] folds = kind switch
            {
                SplitKind.Blocks => TimeBlocks(set, rows, ungrouped),
                SplitKind.Shuffled => Deal(
                    rows,
                    new Random(seed).Permutation(rows.Length).Select(i => rows[i]).OrderBy(i => set.Trials[i].Class).Chunk(1),
                    ungrouped),
                _ => Grouped(set, rows, kind, foldsFor),
            };
            if (folds.Length > 1 && folds.All(fold => fold.Train.DistinctBy(i => set.Trials[i].Class).Count() == set.Classes.Length))
            {
                return (kind, folds);
            }
        }

        return (wanted, []);
    }

    private static Fold[] Grouped(TrialSet set, int[] rows, SplitKind kind, Func<int, int> foldsFor)
    {
        // Groups that hold one class are dealt class by class, so that every fold gets its share of each.
        int[][] groups =
        [
            .. rows.GroupBy(i => GroupOf(set.Trials[i]))
                .Select(group => group.ToArray())
                .OrderBy(group => group.All(i => set.Trials[i].Class == set.Trials[group[0]].Class) ? set.Trials[group[0]].Class : -1),
        ];
        return Deal(rows, groups, foldsFor(groups.Length));

        (string, string, string) GroupOf(Trial trial) =>
            (trial.Subject, kind > SplitKind.Subject ? trial.Session : "", kind > SplitKind.Session ? trial.Run : "");
    }

    private static Fold[] Deal(int[] rows, IEnumerable<int[]> groups, int count) =>
    [
        .. groups.Index().GroupBy(entry => entry.Index % count)
            .Select(hand => hand.SelectMany(entry => entry.Item).Order().ToArray())
            .Select(test => new Fold([.. rows.Except(test)], test)),
    ];

    private static Fold[] TimeBlocks(TrialSet set, int[] rows, int count)
    {
        Trial[] trials = set.Trials;
        double reach = (set.FrontEnd.Length / set.FrontEnd.Rate) + GapSeconds;
        int[][] series = [.. rows.GroupBy(i => (trials[i].Recording, trials[i].Class)).Select(group => group.ToArray())];
        return [.. Enumerable.Range(0, count).Select(Block).Where(fold => fold.Test.Length > 0)];

        Fold Block(int part)
        {
            int[][] blocks =
            [
                .. series.Select(run => run[(run.Length * part / count)..(run.Length * (part + 1) / count)])
                    .Where(block => block.Length > 0),
            ];
            ILookup<int, int[]> tested = blocks.ToLookup(block => trials[block[0]].Recording);
            bool IsNear(Trial trial) =>
                tested[trial.Recording].Any(block =>
                    trial.Time > trials[block[0]].Time - reach && trial.Time < trials[block[^1]].Time + reach);
            return new Fold([.. rows.Where(i => !IsNear(trials[i]))], [.. blocks.SelectMany(block => block).Order()]);
        }
    }
}
