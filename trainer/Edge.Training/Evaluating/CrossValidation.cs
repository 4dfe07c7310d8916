using Edge.Core;
using Edge.Core.Models;
using Edge.Core.Numerics;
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
    private readonly Study _study;
    private readonly List<string> _notes;

    /// <param name="study">The data and recipe.</param>
    /// <param name="wanted">Null means by subject for a cohort, else by run.</param>
    /// <param name="maxFolds">Groups share folds past this.</param>
    public CrossValidation(Study study, SplitKind? wanted = null, int maxFolds = MaxLeftOutAlone)
    {
        (_study, _notes) = (study, [.. study.Notes]);
        TrialSet set = study.Set;
        Wanted = wanted ?? (set.IsCohort ? SplitKind.Subject : SplitKind.Run);
        Check(set);
        IsPooled = Wanted == SplitKind.Subject || set.IsCohort;
        TrialSet[] parts = IsPooled || set.People.Length == 1 ? [set] : set.People;
        Folds = [.. parts.Where(part => part.HasEveryClass).SelectMany(part =>
        {
            (SplitKind kind, Fold[] folds) = Splits.Make(
                part, part.All, Wanted, groups => groups <= maxFolds ? groups : Math.Min(maxFolds, ManyGroupFolds), study.Options.Seed);
            return folds.Select(fold => new OuterFold(part, fold, kind));
        })];
        Explain(parts);
    }

    public SplitKind Wanted { get; }

    public bool IsPooled { get; }

    /// <summary>None if there is too little data to hold any out.</summary>
    public OuterFold[] Folds { get; }

    public Evaluation Run(Work work, string? stage = "Cross-validating") => Gather(work.Map(Folds, fold => Test(fold, work), stage));

    /// <summary>Fits on a fold's training trials, and runs the finished model on its test windows.</summary>
    public FoldResult Test(OuterFold outer, Work work)
    {
        FitResult fit = ModelFitter.Fit(_study, outer.Set, outer.Fold.Train, outer.Kind, work);
        DecisionRule rule = fit.Model.Rule;
        Trial[] trials = [.. outer.Fold.Test.Select(i => outer.Set.Trials[i])];
        float[][] scores = [.. outer.Fold.Test.Select(i => Table.Apply(fit.Model.Pipeline, outer.Set.Windows[i].Span))];
        foreach (float[] row in scores.Where(row => !row.All(float.IsFinite)))
        {
            Array.Clear(row);
        }

        int number = Array.IndexOf(Folds, outer);
        return new FoldResult(outer, fit, [.. Smoothing.Apply(trials, scores, rule.Smoothing, _study.HopSeconds).Select((smoothed, i) =>
        {
            float[] probabilities = [.. smoothed];
            Softmax.Apply(probabilities, rule.Sharpness);
            return new Prediction(
                trials[i], number, scores[i], smoothed, probabilities, trials[i].IsClean && probabilities.Max() >= rule.Threshold);
        })]);
    }

    public Evaluation Gather(FoldResult[] results) => results.Length > 0
        ? new Evaluation(_study, Folds.Max(fold => fold.Kind), IsPooled, results, _notes)
        : throw new InputException(
            _study.Set.Source,
            "has too little data to hold any out and still train on every class",
            _study.Set.IsCohort
                ? "A cohort needs at least two people in each group."
                : "Record longer runs of every class for each subject, or use --split subject.");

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

        if (Wanted == SplitKind.Shuffled)
        {
            _notes.Add("A shuffled split leaks: each test window's neighbours were trained on. Use it only to compare with papers.");
        }
    }
}

internal sealed record FoldResult(OuterFold Outer, FitResult FitResult, Prediction[] Predictions);
