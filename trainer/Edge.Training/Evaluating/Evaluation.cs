using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>A score of one subject or run.</summary>
internal sealed record GroupScore(string Name, int Samples, double BalancedAccuracy, double? Auc, Answers Answers);

/// <summary>A cohort member's group, and the group that the mean of their clean trials' scores points to.</summary>
/// <param name="Subject">Who it is.</param>
/// <param name="Class">Their group.</param>
/// <param name="Chosen">The forced choice.</param>
/// <param name="LogOdds">Of the second group against the first, as a screening would give them.</param>
/// <param name="HasEnoughTrials">Whether a screening would have had enough clean trials.</param>
internal sealed record PersonResult(string Subject, int Class, int Chosen, double LogOdds, bool HasEnoughTrials);

/// <summary>The held-out predictions of a study, and every figure that follows from them.</summary>
internal sealed class Evaluation
{
    private readonly Lazy<(Confound, double)[]> _suspects;
    private readonly Lazy<CommandScore?> _commands;
    private readonly ILookup<int, string> _missed;

    public Evaluation(Study study, SplitKind split, bool pooled, FoldResult[] folds, IReadOnlyList<string> notes)
    {
        Study = study;
        Split = split;
        IsPooled = pooled;
        Folds = folds;
        Notes = notes;
        Predictions = [.. folds.SelectMany(fold => fold.Predictions).OrderBy(one => (one.Trial.Recording, one.Trial.Time))];
        _missed = study.Everyone.Recordings.Index()
            .SelectMany(source => source.Item.MissedClasses.Select(name => (source.Index, Name: name)))
            .Where(missed => NameComparer.IndexOf(Classes, missed.Name) >= 0)
            .ToLookup(missed => missed.Index, missed => missed.Name);
        Confusion = Confusion.Of(Classes.Length, Predictions);
        Answers = AnswersOf(Predictions);
        Subjects = ScoresBy(trial => trial.Subject);
        People = study.Set.IsCohort ? [.. Predictions.GroupBy(one => one.Trial.Subject).Select(Screen)] : [];
        Auc = study.Set.IsCohort ? AucOf(Predictions) : Subjects.Average(subject => subject.Auc);
        var score = BalancedScore.Of(Predictions);
        BalancedAccuracy = score.Accuracy;
        Wilson = Statistics.Wilson(BalancedAccuracy, Predictions.Length, IsEventLocked ? "epochs" : "windows");
        Interval = AccuracyInterval.Of(this, score);
        _commands = new Lazy<CommandScore?>(() => split == SplitKind.Shuffled ? null : CommandScore.Of(folds));
        _suspects = new Lazy<(Confound, double)[]>(() => split == SplitKind.Shuffled ? [] : Confound.Suspects(this));
    }

    public Study Study { get; }

    public SplitKind Split { get; }

    /// <summary>Whether one model serves all subjects, rather than each having their own.</summary>
    public bool IsPooled { get; }

    public FoldResult[] Folds { get; }

    public IReadOnlyList<string> Notes { get; }

    /// <summary>In time order.</summary>
    public Prediction[] Predictions { get; }

    public Confusion Confusion { get; }

    public Answers Answers { get; }

    public GroupScore[] Subjects { get; }

    /// <summary>Forced choice on every window, those with bad signal too, so that refusing cannot raise it.</summary>
    public double BalancedAccuracy { get; }

    /// <summary>The same on good signal only, as `edge-host run --expect-accuracy` measures it.</summary>
    public double? GoodSignalAccuracy =>
        Predictions.Any(one => one.Trial.IsClean) ? BalancedScore.Of(Predictions.Where(one => one.Trial.IsClean)).Accuracy : null;

    /// <summary>The mean over <see cref="RankedTogether"/>, and then over subjects.</summary>
    public double? Auc { get; }

    /// <summary>Empty unless the data is a cohort.</summary>
    public PersonResult[] People { get; }

    /// <summary>Takes every window as independent, as the papers do, and so is too narrow.</summary>
    public Interval Wilson { get; }

    /// <inheritdoc cref="AccuracyInterval"/>
    public Interval Interval { get; }

    /// <summary>Set if the score may come from something other than the classes.</summary>
    public Confound? Confound => Confound.Find(this);

    /// <inheritdoc cref="Confound.Suspects"/>
    public (Confound Confound, double Score)[] Suspects => _suspects.Value;

    /// <inheritdoc cref="AccuracyInterval.OfPeopleAuc"/>
    public (double Auc, Interval Interval)? PeopleAuc => AccuracyInterval.OfPeopleAuc(this);

    /// <summary>Whether each person's own models also learnt from the other people.</summary>
    public bool Borrows => !IsPooled && Study.Recipe.Borrows && Study.Everyone.People.Length > 1;

    /// <summary>Set if the models issue commands. Those need whole trials, which a shuffled split does not hold out.</summary>
    public CommandScore? Commands => _commands.Value;

    public string[] Classes => Study.Everyone.Classes;

    public bool IsEventLocked => Study.Everyone.FrontEnd.Epochs is not null;

    public double Chance => 1.0 / Classes.Length;

    public bool IsBetterThanChance => Interval.Low > Chance && Split != SplitKind.Shuffled && Confound is null;

    /// <summary>People by group and chosen group.</summary>
    public Confusion PeopleConfusion => new(Classes.Length, People.Select(person => (person.Class, person.Chosen)));

    /// <summary>The mean of the folds' thresholds.</summary>
    public double Threshold => Folds.Average(fold => fold.FitResult.Model.Rule.Threshold);

    /// <summary>The signal behind one decision.</summary>
    public double DecisionSeconds => SecondsFor(Study.Smoothing);

    public double BitsPerMinute => Commands?.BitsPerMinute ?? (Statistics.Bits(BalancedAccuracy, Classes.Length) * 60
        / Pace.OfDecisions(Predictions.Select(one => one.Trial), Study.Everyone.FrontEnd, DecisionSeconds));

    /// <summary>Each subject's score; with one subject, each run's.</summary>
    public GroupScore[] Units => Subjects.Length > 1 ? Subjects : ScoresBy(trial => $"session {trial.Session}, run {trial.Run}");

    /// <summary>
    /// The cases that an AUC or ROC may rank against each other: those of one fold, since each fold's model has a scale of its own.
    /// If no fold has both classes, all are ranked by their calibrated odds. Without both classes there are none.
    /// </summary>
    public static (double Score, bool Positive)[][] RankedTogether(IEnumerable<Prediction> predictions, int positive)
    {
        int sign = positive == 1 ? 1 : -1;
        (double, bool)[][] byFold = Cases(one => one.Fold, one => one.Margin);
        return byFold.Length > 0 ? byFold : Cases(_ => 0, one => one.Probabilities[1] - one.Probabilities[0]);

        (double, bool)[][] Cases(Func<Prediction, int> group, Func<Prediction, double> score) =>
        [
            .. predictions.GroupBy(group)
                .Where(same => same.DistinctBy(one => one.Trial.Class).Count() == 2)
                .Select(same => same.Select(one => (sign * score(one), one.Trial.Class == positive)).ToArray()),
        ];
    }

    /// <summary>The signal behind a decision that averages so many windows or epochs.</summary>
    public double SecondsFor(int count)
    {
        var frontEnd = Study.Everyone.FrontEnd;
        int samples = frontEnd.Epochs is { } epochs
            ? count * epochs.Average * frontEnd.Length
            : frontEnd.Length + ((count - 1) * frontEnd.Hop);
        return samples / frontEnd.Rate;
    }

    /// <summary>What the device would make of one class.</summary>
    public Answers AnswersOf(int label) => AnswersOf(
        [.. Predictions.Where(one => one.Trial.Class == label)], name => NameComparer.Same(name, Classes[label]));

    private Answers AnswersOf(Prediction[] predictions, Func<string, bool>? isCounted = null)
    {
        int missed = predictions.Select(one => one.Trial.Recording).Distinct().Sum(index => _missed[index].Count(isCounted ?? (_ => true)));
        return new Answers(
            Due: predictions.Length + missed,
            BadSignal: predictions.Count(one => !one.Trial.IsClean) + missed,
            Given: predictions.Count(one => one.Accepted),
            Right: predictions.Count(one => one.Accepted && one.IsRight));
    }

    private PersonResult Screen(IGrouping<string, Prediction> person)
    {
        Prediction[] clean = [.. person.Where(one => one.Trial.IsClean)];
        Prediction[] used = clean.Length > 0 ? clean : [.. person];
        float[] mean = Matrices.Mean([.. used.Select(one => (ReadOnlyMemory<float>)one.Scores)]);
        CohortRule? rule = Folds[used[0].Fold].FitResult.Model.Rule.Cohort;
        double logOdds = (rule?.Slope ?? 1) * (mean[1] - mean[0]);
        return new PersonResult(person.Key, used[0].Trial.Class, Calibration.Leader(mean), logOdds, clean.Length >= (rule?.MinTrials ?? 1));
    }

    private GroupScore[] ScoresBy(Func<Trial, string> name) =>
    [
        .. from one in Predictions
           group one by name(one.Trial) into same
           let own = same.ToArray()
           select new GroupScore(same.Key, own.Length, BalancedScore.Of(own).Accuracy, AucOf(own), AnswersOf(own)),
    ];

    private double? AucOf(Prediction[] predictions) =>
        Classes.Length == 2 ? RankedTogether(predictions, positive: 1).Average(cases => Statistics.Auc(cases)) : null;
}
