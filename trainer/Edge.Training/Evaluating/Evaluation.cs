using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>A score of one subject or run.</summary>
internal sealed record GroupScore(string Name, int Samples, double BalancedAccuracy, double? Auc);

/// <summary>A cohort member's group, and the group that the mean of their clean trials' scores points to.</summary>
internal sealed record PersonResult(string Subject, int Class, int Chosen, double Margin);

/// <summary>The held-out predictions of a study, and every figure that follows from them.</summary>
internal sealed class Evaluation
{
    public Evaluation(Study study, SplitKind split, bool pooled, FoldResult[] folds, IReadOnlyList<string> notes)
    {
        (Study, Split, IsPooled, Folds, Notes) = (study, split, pooled, folds, notes);
        Predictions =
            [.. folds.SelectMany(fold => fold.Predictions).OrderBy(prediction => (prediction.Trial.Recording, prediction.Trial.Time))];
        Confusion = Confusion.Of(Classes.Length, Predictions);
        Subjects = ScoresBy(trial => trial.Subject);
        BalancedAccuracy = pooled ? Confusion.BalancedAccuracy : Subjects.Average(subject => subject.BalancedAccuracy);
        Auc = pooled ? Score("", Predictions).Auc : Subjects.Average(subject => subject.Auc);
        People = study.Set.IsCohort ? [.. Predictions.GroupBy(prediction => prediction.Trial.Subject).Select(Screen)] : [];
        Wilson = Statistics.Wilson(BalancedAccuracy, Predictions.Length, IsEventLocked ? "epochs" : "windows");
        Interval = ClusteredInterval();
    }

    public Study Study { get; }

    public SplitKind Split { get; }

    /// <summary>Whether all subjects' trials are scored together, rather than each subject's and then averaged.</summary>
    public bool IsPooled { get; }

    public FoldResult[] Folds { get; }

    public IReadOnlyList<string> Notes { get; }

    /// <summary>In time order.</summary>
    public Prediction[] Predictions { get; }

    public Confusion Confusion { get; }

    public GroupScore[] Subjects { get; }

    /// <summary>Forced choice on every window, those with bad signal too.</summary>
    public double BalancedAccuracy { get; }

    public double? Auc { get; }

    /// <summary>Empty unless the data is a cohort.</summary>
    public PersonResult[] People { get; }

    /// <summary>Takes every window as independent, as the papers do, and so is too narrow.</summary>
    public Interval Wilson { get; }

    /// <summary>Over the largest units that there are enough of. Never narrower than Wilson's.</summary>
    public Interval Interval { get; }

    public string[] Classes => Study.Everyone.Classes;

    public bool IsEventLocked => Study.Everyone.FrontEnd.Epochs is not null;

    public double Chance => 1.0 / Classes.Length;

    public bool IsBetterThanChance => Interval.Low > Chance && Split != SplitKind.Shuffled;

    /// <summary>People by group and chosen group.</summary>
    public Confusion PeopleConfusion => new(Classes.Length, People.Select(person => (person.Class, person.Chosen)));

    public double BadSignalRate => Predictions.Average(prediction => prediction.Trial.IsClean ? 0.0 : 1);

    /// <summary>The share for which the device gives no class, being uncertain or for bad signal.</summary>
    public double RejectRate => Predictions.Average(prediction => prediction.Accepted ? 0.0 : 1);

    public double? AcceptedAccuracy =>
        Predictions.Where(prediction => prediction.Accepted).Average(prediction => prediction.IsRight ? 1 : (double?)0);

    /// <summary>The signal behind one decision.</summary>
    public double DecisionSeconds => SecondsFor(Study.Smoothing);

    public double BitsPerMinute => Statistics.Bits(BalancedAccuracy, Classes.Length) * 60 / DecisionSeconds;

    /// <summary>Each subject's score; with one subject, each run's.</summary>
    public GroupScore[] Units => Subjects.Length > 1 ? Subjects : ScoresBy(trial => $"session {trial.Session}, run {trial.Run}");

    /// <summary>The signal behind a decision that averages so many windows or epochs.</summary>
    public double SecondsFor(int count)
    {
        var frontEnd = Study.Everyone.FrontEnd;
        int samples = frontEnd.Epochs is { } epochs
            ? count * epochs.Average * frontEnd.Length
            : frontEnd.Length + ((count - 1) * frontEnd.Hop);
        return samples / frontEnd.Rate;
    }

    private static PersonResult Screen(IGrouping<string, Prediction> person)
    {
        Prediction[] used = person.Any(prediction => prediction.Trial.IsClean)
            ? [.. person.Where(prediction => prediction.Trial.IsClean)]
            : [.. person];
        float[] mean = Matrices.Mean([.. used.Select(prediction => (ReadOnlyMemory<float>)prediction.Scores)]);
        return new PersonResult(person.Key, used[0].Trial.Class, Calibration.Leader(mean), mean[1] - mean[0]);
    }

    private GroupScore[] ScoresBy(Func<Trial, string> name) =>
        [.. Predictions.GroupBy(prediction => name(prediction.Trial)).Select(group => Score(group.Key, [.. group]))];

    private GroupScore Score(string name, Prediction[] predictions) => new(
        name,
        predictions.Length,
        Confusion.Of(Classes.Length, predictions).BalancedAccuracy,
        Classes.Length == 2
            ? Statistics.Auc([.. predictions.Select(prediction => (prediction.Margin, prediction.Trial.Class == 1))])
            : null);

    private Interval ClusteredInterval()
    {
        (string Name, Func<Prediction, object> Key)[] units =
        [
            ("subjects", prediction => prediction.Trial.Subject),
            ("runs", prediction => (prediction.Trial.Subject, prediction.Trial.Session, prediction.Trial.Run)),
            ("trials", prediction => (prediction.Trial.Recording, prediction.Trial.Block)),
            ("folds", prediction => (prediction.Trial.Recording, prediction.Fold)),
        ];
        foreach ((string name, Func<Prediction, object> key) in units)
        {
            Confusion[] groups = [.. Predictions.GroupBy(key).Select(group => Confusion.Of(Classes.Length, group))];
            if (groups.Length >= 3 && Enumerable.Range(0, Classes.Length).All(k => groups.Count(group => group.Support(k) > 0) >= 2))
            {
                double reach = Statistics.ClusteredReach(groups, Confusion);
                return new Interval(
                    Math.Clamp(BalancedAccuracy - reach, 0, Math.Max(0, Wilson.Low)),
                    Math.Clamp(BalancedAccuracy + reach, Math.Min(1, Wilson.High), 1),
                    $"{groups.Length} {name}");
            }
        }

        return new Interval(0, 1, "too few trials");
    }
}
