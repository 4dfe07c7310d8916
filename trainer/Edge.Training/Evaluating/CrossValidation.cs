using Edge.Core;
using Edge.Core.Models;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>One outer fold: whose trials, which of them, and how they were grouped.</summary>
internal sealed record OuterFold(TrialSet Set, Fold Fold, SplitKind Kind);

/// <summary>The outer folds of a study: within each subject, or pooled when the split is by subject.</summary>
internal sealed class CrossValidation
{
    private const int MaxLeftOutAlone = 20, ManyGroupFolds = 10;
    private readonly List<string> _notes;

    /// <param name="study">The data and recipe.</param>
    /// <param name="wanted">Null means by subject for a cohort, else by run.</param>
    /// <param name="maxFolds">Groups share folds past this.</param>
    /// <param name="pooled">Whether to fit one model to all subjects even where each could have their own.</param>
    public CrossValidation(Study study, SplitKind? wanted = null, int maxFolds = MaxLeftOutAlone, bool pooled = false)
    {
        TrialSet set = study.Set;
        Study = study;
        _notes = [.. study.Notes];
        Wanted = wanted ?? (set.IsCohort ? SplitKind.Subject : SplitKind.Run);
        Check(set);
        IsPooled = pooled || Wanted == SplitKind.Subject || set.IsCohort;
        TrialSet[] parts = IsPooled || set.People.Length == 1 ? [set] : set.People;
        Folds = [.. parts.Where(part => part.HasEveryClass).SelectMany(FoldsOf)];
        Explain(parts);

        IEnumerable<OuterFold> FoldsOf(TrialSet part)
        {
            (SplitKind kind, Fold[] folds) = Splits.Make(part, part.All, Wanted, FoldCount, study.Options.Seed);
            return folds.Select(fold => new OuterFold(part, fold, kind));
        }

        int FoldCount(int groups) => groups <= maxFolds ? groups : Math.Min(maxFolds, ManyGroupFolds);
    }

    public Study Study { get; }

    public SplitKind Wanted { get; }

    public bool IsPooled { get; }

    /// <summary>None if there is too little data to hold any out.</summary>
    public OuterFold[] Folds { get; }

    public Evaluation Run(Work work, string? stage = "Cross-validating") => Gather(work.Map(Folds, fold => Test(fold, work), stage));

    /// <summary>Fits on a fold's training trials, and runs the finished model on its test windows.</summary>
    public FoldResult Test(OuterFold outer, Work work) => Test(outer, Fit(outer, work));

    public FitResult Fit(OuterFold outer, Work work)
    {
        CohortSample.MakeRoom(outer.Set);
        return ModelFitter.Fit(Study, outer.Set, outer.Fold.Train, outer.Kind, work);
    }

    public FoldResult Test(OuterFold outer, FitResult fit) =>
        new(outer, fit, Predict(Study, outer, fit.Model, Array.IndexOf(Folds, outer)));

    /// <summary>What a model makes of a fold's test trials.</summary>
    public static Prediction[] Predict(Study study, OuterFold outer, Model model, int fold)
    {
        (Trial Trial, float[] Scores)[] scored = [.. Score(outer, model)];
        Trial[] trials = Array.ConvertAll(scored, one => one.Trial);
        float[][] scores = Array.ConvertAll(scored, one => one.Scores);
        foreach (float[] row in scores.Where(row => !row.All(float.IsFinite)))
        {
            Array.Clear(row);
        }

        return Decide(outer, model, trials, scores, fold, study.HopSeconds);
    }

    public Evaluation Gather(FoldResult[] results) => results.Length > 0
        ? new Evaluation(Study, Folds.Max(fold => fold.Kind), IsPooled, results, _notes)
        : throw new InputException(
            Study.Set.Source,
            "has too little data to hold any out and still train on every class",
            Study.Set.IsCohort
                ? "A cohort needs at least two people in each group."
                : "Record longer runs of every class for each subject, or use --split subject.");

    /// <summary>The test trials as the model judges them, with its scores. A recording that was thinned is cut again, whole.</summary>
    private static IEnumerable<(Trial Trial, float[] Scores)> Score(OuterFold outer, Model model)
    {
        TrialSet seen = outer.Set.As(model, outer.Fold.Test);
        return seen.All.GroupBy(i => seen.Trials[i].Recording).SelectMany(rows =>
            outer.Kind == SplitKind.Subject && seen.Recordings.ElementAtOrDefault(rows.Key) is { Thinned: { } labelling } source
                ? DeviceReplay.Score(model, source.Entry, labelling, seen.Trials[rows.First()])
                : rows.Select(i => (seen.Trials[i], Table.Apply(model.PipelineFor(seen.Trials[i].Quality), seen.Windows[i].Span))));
    }

    private static Prediction[] Decide(OuterFold outer, Model model, Trial[] trials, float[][] scores, int fold, double hopSeconds)
    {
        DecisionRule rule = model.Rule;
        float[][] smoothed = Smoothing.Apply(trials, scores, rule.Smoothing, hopSeconds);
        var predictions = new Prediction[trials.Length];
        for (int i = 0; i < trials.Length; i++)
        {
            float[] probabilities = [.. smoothed[i]];
            bool accepted = rule.Judge(probabilities, out _) && trials[i].IsClean;
            predictions[i] = new Prediction(trials[i], fold, scores[i], smoothed[i], probabilities, accepted);
        }

        // A recording that was partly trained on cannot be replayed: those windows' scores would be averaged in.
        bool smooths = rule.Smoothing > 1 && outer.Kind <= SplitKind.Run, stopsEarly = model.FrontEnd.Epochs is { Early.Count: > 0 };
        bool needsReplay = (smooths || stopsEarly) && outer.Set.Recordings.Length > 0;
        return needsReplay ? DeviceReplay.Redecide(model, outer.Set, predictions) : predictions;
    }

    private void Check(TrialSet set)
    {
        if (set.IsCohort && Wanted is not (SplitKind.Subject or SplitKind.Shuffled))
        {
            throw new InputException(
                set.Source,
                $"its labels belong to people, so a split by {Wanted.Name()} would test on people who were trained on, "
                    + "and reward recognising them",
                "Use --split subject.");
        }

        if (Wanted == SplitKind.Subject && set.People.Length == 1)
        {
            throw new InputException(
                set.Source, "has one subject, so it cannot be split by subject", "Use --split run or --split session.");
        }
    }

    private void Explain(TrialSet[] parts)
    {
        string[] unscored = [.. parts.Except(Folds.Select(fold => fold.Set)).Select(part => part.Trials[0].Subject)];
        if (unscored.Length > 0 && Folds.Length > 0)
        {
            _notes.Add($"Not scored, for lack of a class or of data to hold out: {string.Join(", ", unscored)}.");
        }

        foreach (SplitKind kind in Folds.Select(fold => fold.Kind).Distinct().Where(kind => kind != Wanted))
        {
            _notes.Add($"Too few {Wanted.Name()}s to hold one out, so " + (kind == SplitKind.Blocks
                ? "blocks of time were held out, with a gap around them. That is kinder than a new run: expect less."
                : $"{kind.Name()}s were held out."));
        }

        if (IsPooled && Wanted != SplitKind.Subject && Study.Set.People.Length > 1 && !Study.Set.IsCohort)
        {
            _notes.Add("One model serves all these people, and is scored on them. For a person's own model, use --subject.");
        }

        if (Study.Everyone.FrontEnd.Epochs is { AcceptsAnyTrigger: false })
        {
            _notes.Add("Epochs are averaged marker by marker. A trigger line cannot say which it means, so use named markers.");
        }

        if (Wanted == SplitKind.Shuffled)
        {
            _notes.Add("A shuffled split leaks: each test window's neighbours were trained on. Use it only to compare with papers.");
        }
    }
}

internal sealed record FoldResult(OuterFold Outer, FitResult FitResult, Prediction[] Predictions);
