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

    // It is inferred from the signal, where a true difference shows too, and so it warns but never withholds a verdict.
    private const string Filter = "filtering";

    private static readonly (Confound Confound, Func<TrialSet, Evaluation, Guesser?> Guesser)[] Factors =
    [
        (new(
            "recording",
            "A class comes from one recording only, so the model may have learnt to recognise the recording. "
                + "Two recordings of the same rest score just as well.",
            "Record each class at least three times, taking turns, or alternate the classes within every recording."),
            (set, _) => Guessers.ByLevel<int>(set, trial => trial.Recording)),
        (new(
            "time",
            "A class comes from one stretch of time only, so the model may have learnt how the signal drifts.",
            "Alternate the classes, with at least three turns of each."),
            (set, _) => Guessers.ByLevel(set, LabelUnits.Finder(set))),
        (new(
            "copy",
            "Some recordings hold the same samples, so the model was tested on what it was trained on.",
            "List each recording once. Give simulated recordings different seeds."),
            (set, evaluation) => Guessers.ByCopy(set, evaluation.Study)),
        (new(
            "session",
            "The classes were recorded in different sessions, so the model may have learnt to recognise the session.",
            "Record every class in every session, or record each in several sessions and use --split session."),
            (set, _) => Guessers.ByRecording(set, entry => (set.IsCohort ? "" : entry.Listed.Subject, entry.Listed.Session))),
        (new(
            "site",
            "The classes were recorded at different sites, so the model may have learnt to recognise the site.",
            "Record every class at every site."),
            (set, _) => Guessers.ByRecording(set, entry => entry.Listed.Background.Site)),
        (new(
            "day",
            "The classes were recorded on different days, so the model may have learnt to recognise the day.",
            "Record every class on every day."),
            (set, _) => Guessers.ByRecording(set, entry => entry.StartTime?.Date)),
        (new(
            "rate",
            "The classes were recorded at different sampling rates, so the model may have learnt to recognise the equipment.",
            "Record every class with the same device and settings. Resampling does not remove the difference."),
            (set, _) => Guessers.ByRecording(set, entry => Math.Round(entry.Rate / 5))),
        (new(
            "device",
            "The classes' recordings differ in format or channels, so the model may have learnt to recognise the equipment.",
            "Record every class with the same device and settings."),
            (set, _) => Guessers.ByRecording(set, entry => entry.Equipment)),
        (new(
            "age",
            "The groups differ in age, which shows in EEG, so the model may have learnt to tell age.",
            "Match the groups by age: add people to each group at the ages that it lacks."),
            (set, _) => Guessers.ByNearestMean(set, entry => entry.Listed.Background.Age)),
        (new(
            "sex",
            "The groups differ in sex, which shows in EEG, so the model may have learnt to tell sex.",
            "Match the groups by sex: add people to each group of the sex that it lacks."),
            (set, _) => Guessers.ByRecording(set, entry => entry.Listed.Background.Sex)),
        (new(
            "condition",
            "The groups were recorded in different conditions, so the model may have learnt to recognise the condition.",
            "Record every group in the same condition, and choose it with --condition."),
            (set, _) => Guessers.ByRecording(set, entry => set.IsCohort ? entry.Listed.Condition : null)),
        (new(
            "bad-signal",
            "Bad signal goes with the class, so the model may have learnt the fault. The device gives no class for such windows.",
            "Check the electrodes' contact, keep as still in one class as in another, and record again."),
            BySignal),
        (new(
            "time",
            "The recordings of a class follow one another, so the model may have learnt how the signal drifts.",
            "Alternate the classes, with at least three turns of each. If they did take turns, say so in the manifest's column 'run'."),
            (set, _) => ByStreak(set)),
        (new(
            Filter,
            "The groups' recordings seem to have been stored through different filters.",
            "Some recordings have almost no power above 40 Hz: store every group through the same filters."),
            (set, _) => Guessers.ByRecording(set, entry => set.IsCohort ? StoredFilter.IsIn(entry, set.FrontEnd.Channels) : null)),
    ];

    /// <summary>
    /// Each factor is tried as a classifier on the evaluation's own folds. These are the ones that get some way, with their scores.
    /// </summary>
    public static (Confound Confound, double Score)[] Suspects(Evaluation evaluation)
    {
        (TrialSet Set, (Trial[] Training, Prediction[] Tested)[] Folds)[] parts =
        [
            .. evaluation.Folds.GroupBy(
                fold => fold.Outer.Set,
                fold => (Array.ConvertAll(fold.Outer.Fold.Train, row => fold.Outer.Set.Trials[row]), fold.Predictions),
                (set, folds) => (set, folds.ToArray())),
        ];
        return
        [
            .. from factor in Factors
               let guessers = Array.ConvertAll(parts, part => factor.Guesser(part.Set, evaluation))
               where guessers.Any(guesser => guesser is not null)
               let tallies =
                   from part in parts.Zip(guessers)
                   from fold in part.First.Folds
                   from tally in Tally(part.Second?.Invoke(fold.Training), fold.Tested, evaluation.Chance)
                   select tally
               let score = new BalancedScore(tallies).Accuracy
               where Strength(evaluation, score) >= Partial
               select (factor.Confound, score),
        ];
    }

    /// <summary>The first suspect that would give the score alone.</summary>
    public static Confound? Find(Evaluation evaluation)
    {
        double low = evaluation.Interval.Low;
        return evaluation.Suspects
            .Where(suspect => Strength(evaluation, suspect.Score) >= Total || (low > evaluation.Chance && low <= suspect.Score))
            .Select(suspect => suspect.Confound)
            .FirstOrDefault(confound => confound.Factor != Filter);
    }

    private static double Strength(Evaluation evaluation, double score) => (score - evaluation.Chance) / (1 - evaluation.Chance);

    /// <summary>Each trial's signal counts as the model that tested it judged it.</summary>
    private static Guesser BySignal(TrialSet set, Evaluation evaluation)
    {
        HashSet<(int, double)> bad =
        [
            .. from fold in evaluation.Folds
               where fold.Outer.Set == set
               from one in fold.Predictions
               where !one.Trial.IsClean
               select (one.Trial.Recording, one.Trial.Time),
        ];
        return Guessers.ByLevel<bool>(set, trial => bad.Contains((trial.Recording, trial.Time)));
    }

    private static Guesser? ByStreak(TrialSet set)
    {
        Dictionary<int, int> streaks = RecordingOrder.Streaks(set);
        return streaks.Count == 0
            ? null
            : Guessers.ByLevel<int>(set, trial => streaks.TryGetValue(trial.Recording, out int first) ? first : null);
    }

    private static IEnumerable<ClassTally> Tally(Func<Trial, double[]?>? rate, Prediction[] tested, double chance)
    {
        return tested.GroupBy(one => (one.Trial.Subject, one.Trial.Class), one => Credit(one.Trial))
            .Select(same => new ClassTally(same.Key.Subject, same.Key.Class, same.Count(), same.Sum()));

        // Classes that tie share the guess.
        double Credit(Trial trial)
        {
            if (rate?.Invoke(trial) is not { } byClass)
            {
                return chance;
            }

            double leading = byClass.Max() - 1e-9;
            return byClass[trial.Class] >= leading ? 1.0 / byClass.Count(rating => rating >= leading) : 0;
        }
    }
}
