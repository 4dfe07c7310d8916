using System.IO.Hashing;
using System.Runtime.InteropServices;
using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>Something that goes with the classes and shows in the signal, so that a model can score well without knowing them.</summary>
/// <param name="Factor">Its name in JSON.</param>
/// <param name="Reason">What is wrong. It names no person and no file, as it is stored in models.</param>
/// <param name="Fix">What to record.</param>
internal sealed record Confound(string Factor, string Reason, string Fix)
{
    // Of the way from chance to 1. A factor that gets this far rules out a verdict; a weaker one must only be beaten.
    private const double Total = 0.9, Partial = 0.3;

    private static readonly (Confound Confound, Func<TrialSet, int, object?> Level)[] Factors =
    [
        (new(
            "recording",
            "A class comes from one recording only, so the model may have learnt to recognise the recording. "
                + "Two recordings of the same rest score just as well.",
            "Record each class at least three times, taking turns, or alternate the classes within every recording."),
            (set, row) => set.Trials[row].Recording),
        (new(
            "time",
            "A class comes from one stretch of time only, so the model may have learnt how the signal drifts.",
            "Alternate the classes, with at least three turns of each."),
            (set, row) => set.Units[row]),
        (new(
            "copy",
            "Some recordings hold the same samples, so the model was tested on what it was trained on.",
            "List each recording once. Give simulated recordings different seeds."),
            (set, row) => set.Trials[row].IsClean ? Digest(set.Windows[row].Span) : null),
        (new(
            "session",
            "The classes were recorded in different sessions, so the model may have learnt to recognise the session.",
            "Record every class in every session, or record each in several sessions and use --split session."),
            (set, row) => (set.IsCohort ? "" : set.Trials[row].Subject, set.Trials[row].Session)),
        (new(
            "day",
            "The classes were recorded on different days, so the model may have learnt to recognise the day.",
            "Record every class on every day."),
            (set, row) => Source(set, row)?.StartTime?.Date),
        (new(
            "rate",
            "The classes were recorded at different sampling rates, so the model may have learnt to recognise the equipment.",
            "Record every class with the same device and settings. Resampling does not remove the difference."),
            (set, row) => Source(set, row) is { } entry ? Math.Round(entry.Rate / 5) : null),
        (new(
            "device",
            "The classes' recordings differ in format or channels, so the model may have learnt to recognise the equipment.",
            "Record every class with the same device and settings."),
            (set, row) => Source(set, row)?.Equipment),
        (new(
            "bad-signal",
            "Bad signal goes with the class, so the model may have learnt the fault. The device gives no class for such windows.",
            "Check the electrodes' contact, keep as still in one class as in another, and record again."),
            (set, row) => set.Trials[row].IsClean),
    ];

    /// <summary>
    /// Each factor is tried as a classifier on the evaluation's own folds: it gives a test trial the class that was commonest at the
    /// same level, such as the same day, in training. A level that is held out whole tells it nothing, and so is harmless.
    /// </summary>
    public static Confound? Find(Evaluation evaluation)
    {
        double chance = evaluation.Chance;
        double low = evaluation.Interval.Low;
        (TrialSet Set, Fold[] Folds)[] parts =
            [.. evaluation.Folds.GroupBy(fold => fold.Outer.Set, (_, folds) => (AsTested(folds), folds.Select(FoldOf).ToArray()))];
        foreach ((Confound confound, Func<TrialSet, int, object?> level) in Factors)
        {
            IEnumerable<ClassTally> tallies =
                parts.SelectMany(part => Guess(part.Set, part.Folds, [.. part.Set.All.Select(row => level(part.Set, row))]));
            double score = new BalancedScore(tallies).Accuracy;
            double strength = (score - chance) / (1 - chance);
            if (strength >= Total || (strength >= Partial && low > chance && low <= score))
            {
                return confound;
            }
        }

        return null;

        static Fold FoldOf(FoldResult result) => result.Outer.Fold;
    }

    /// <summary>Whether start times show each class recorded wholly before the next, so that drift goes with the class.</summary>
    public static bool FollowsRecordingOrder(TrialSet set)
    {
        (int Class, DateTime? Start)[] recordings =
        [
            .. set.All.DistinctBy(row => (set.Trials[row].Recording, set.Trials[row].Class))
                .Select(row => (set.Trials[row].Class, Start: Source(set, row)?.StartTime))
                .OrderBy(recording => recording.Start),
        ];
        bool timed = recordings[0].Start is not null && recordings.DistinctBy(recording => recording.Start).Count() == recordings.Length;
        int changes = recordings.Zip(recordings.Skip(1)).Count(pair => pair.First.Class != pair.Second.Class);
        return timed && changes < set.Classes.Length;
    }

    /// <summary>The names of two recordings that start with the same window, if any do.</summary>
    public static string[] Copies(TrialSet set) => set.All
        .Where(row => set.Trials[row].IsClean)
        .DistinctBy(row => set.Trials[row].Recording)
        .GroupBy(row => Digest(set.Windows[row].Span), row => Source(set, row)?.Listed.Name ?? "")
        .FirstOrDefault(same => same.Count() > 1)?.Take(2).ToArray() ?? [];

    /// <summary>The folds' set, with each trial's signal judged by the model that tested it.</summary>
    private static TrialSet AsTested(IEnumerable<FoldResult> folds)
    {
        TrialSet set = folds.First().Outer.Set;
        Trial[] trials = [.. set.Trials];
        foreach ((int row, Prediction prediction) in folds.SelectMany(fold => fold.Outer.Fold.Test.Zip(fold.Predictions)))
        {
            trials[row] = trials[row] with { Fault = prediction.Trial.Fault };
        }

        return new TrialSet(set.Source, set.FrontEnd, set.Classes, trials, set.Windows) { Recordings = set.Recordings };
    }

    private static IEnumerable<ClassTally> Guess(TrialSet set, IEnumerable<Fold> folds, object?[] levels)
    {
        foreach (Fold fold in folds)
        {
            Dictionary<object, double[]> shares = ClassShares(set, fold.Train, levels);
            foreach (IGrouping<(string Subject, int Class), int> rows in fold.Test.GroupBy(KeyOf))
            {
                double right = rows.Sum(row => Credit(levels[row] is { } level ? shares.GetValueOrDefault(level) : null, rows.Key.Class));
                yield return new ClassTally(rows.Key.Subject, rows.Key.Class, rows.Count(), right);
            }
        }

        (string, int) KeyOf(int row) => (set.Trials[row].Subject, set.Trials[row].Class);

        // Classes that tie share the guess.
        double Credit(double[]? byClass, int truth)
        {
            if (byClass is null)
            {
                return 1.0 / set.Classes.Length;
            }

            double leading = byClass.Max() - 1e-9;
            return byClass[truth] >= leading ? 1.0 / byClass.Count(share => share >= leading) : 0;
        }
    }

    /// <summary>For each level, the share of each class's trials that have it.</summary>
    private static Dictionary<object, double[]> ClassShares(TrialSet set, int[] rows, object?[] levels)
    {
        Dictionary<int, int> counts = rows.CountBy(row => set.Trials[row].Class).ToDictionary();
        Dictionary<object, double[]> shares = [];
        foreach (int row in rows)
        {
            if (levels[row] is { } level)
            {
                ref double[]? byClass = ref CollectionsMarshal.GetValueRefOrAddDefault(shares, level, out _);
                byClass ??= new double[set.Classes.Length];
                byClass[set.Trials[row].Class] += 1.0 / counts[set.Trials[row].Class];
            }
        }

        return shares;
    }

    private static Survey.Entry? Source(TrialSet set, int row) => set.Recordings.ElementAtOrDefault(set.Trials[row].Recording)?.Entry;

    private static ulong Digest(ReadOnlySpan<float> window) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(window));
}
