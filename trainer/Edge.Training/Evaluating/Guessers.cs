using System.Runtime.InteropServices;
using Edge.Training.Copies;
using Edge.Training.Fitting;
using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>Learns from some trials, and then rates each class for a trial; null where it has nothing to go by.</summary>
internal delegate Func<Trial, double[]?> Guesser(Trial[] training);

/// <summary>Classifiers that see no EEG, only one fact about each trial. There is none where the fact never varies.</summary>
internal static class Guessers
{
    /// <summary>
    /// The class that was commonest at the same level, such as the same day. A level that is held out whole tells it nothing, and so
    /// is harmless.
    /// </summary>
    public static Guesser ByLevel<T>(TrialSet set, Func<Trial, T?> levelOf)
        where T : struct => training =>
    {
        Dictionary<int, int> counts = training.CountBy(trial => trial.Class).ToDictionary();
        Dictionary<T, double[]> shares = [];
        foreach (Trial trial in training)
        {
            if (levelOf(trial) is { } level)
            {
                ref double[]? byClass = ref CollectionsMarshal.GetValueRefOrAddDefault(shares, level, out _);
                byClass ??= new double[set.Classes.Length];
                byClass[trial.Class] += 1.0 / counts[trial.Class];
            }
        }

        return trial => levelOf(trial) is { } level ? shares.GetValueOrDefault(level) : null;
    };

    /// <summary>Like <see cref="ByLevel"/>, for a fact about the whole recording.</summary>
    public static Guesser? ByRecording(TrialSet set, Func<Survey.Entry, object?> levelOf)
    {
        Dictionary<object, int> numbers = [];
        int?[] levels = new int?[set.Recordings.Length];
        foreach (int recording in RecordingsOf(set))
        {
            levels[recording] = levelOf(set.Recordings[recording].Entry) is { } level ? Number(level) : null;
        }

        return numbers.Count == 0 || RecordingsOf(set).All(recording => levels[recording] == 0)
            ? null
            : ByLevel(set, trial => levels[trial.Recording]);

        int Number(object level) => numbers.TryAdd(level, numbers.Count) ? numbers.Count - 1 : numbers[level];
    }

    /// <summary>The class whose recordings' mean of a quantity, such as age, is nearest.</summary>
    public static Guesser? ByNearestMean(TrialSet set, Func<Survey.Entry, double?> quantity)
    {
        return RecordingsOf(set).All(recording => quantity(set.Recordings[recording].Entry) is null) ? null : training =>
        {
            ILookup<int, double?> values =
                training.DistinctBy(trial => (trial.Recording, trial.Class)).ToLookup(trial => trial.Class, ValueOf);
            double?[] means = [.. set.Classes.Select((_, k) => values[k].Average())];
            return trial => ValueOf(trial) is { } value && !means.Contains(null)
                ? Array.ConvertAll(means, mean => -Math.Abs(value - mean!.Value))
                : null;
        };

        double? ValueOf(Trial trial) => quantity(set.Recordings[trial.Recording].Entry);
    }

    /// <summary>The class of a trial in another recording that shares signal with this one, and was trained on or borrowed.</summary>
    public static Guesser? ByCopy(TrialSet set, Study study)
    {
        if (study.Copies.Length == 0)
        {
            return null;
        }

        Dictionary<int, (int Set, Copy Copy)> copies = study.Copies
            .SelectMany((same, number) => same.Select(copy => (Set: number, Copy: copy)))
            .DistinctBy(member => member.Copy.Recording)
            .ToDictionary(member => member.Copy.Recording);
        HashSet<string> own = [.. set.Trials.Select(trial => trial.Subject)];
        Trial[] borrowed = study.Recipe.Borrows
            ? [.. study.Everyone.Trials.Where(trial => IsCopied(trial) && !own.Contains(trial.Subject))]
            : [];
        double seconds = set.FrontEnd.Length / set.FrontEnd.Rate;
        return training =>
        {
            // By half windows, so that a trial need only be looked for in three places.
            ILookup<(int, long), Trial> seen = training.Where(IsCopied).Concat(borrowed).ToLookup(trial => Place(trial, 0));
            return trial =>
            {
                Trial? twin = !IsCopied(trial) ? null : Enumerable.Range(-1, 3)
                    .SelectMany(step => seen[Place(trial, step)])
                    .Where(other => other.Recording != trial.Recording)
                    .MinBy(other => Math.Abs(TimeOf(other) - TimeOf(trial)));
                return twin is null ? null : [.. set.Classes.Select((_, k) => k == twin.Class ? 1.0 : 0)];
            };
        };

        bool IsCopied(Trial trial) => copies.ContainsKey(trial.Recording);

        double TimeOf(Trial trial) => copies[trial.Recording].Copy.Shared(trial.Time);

        (int, long) Place(Trial trial, int step) => (copies[trial.Recording].Set, (long)Math.Floor(2 * TimeOf(trial) / seconds) + step);
    }

    /// <summary>None if the trials come from no recording.</summary>
    private static IEnumerable<int> RecordingsOf(TrialSet set) =>
        set.Recordings.Length == 0 ? [] : set.Trials.Select(trial => trial.Recording).Distinct();
}
