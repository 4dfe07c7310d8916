using Edge.Core.Stages;
using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Pipelines;

/// <summary>All that a step or classifier may see: the training trials, and inner folds of them. Test trials are in neither.</summary>
/// <param name="Set">Where the trials are.</param>
/// <param name="Rows">The training trials.</param>
/// <param name="Folds">Inner folds of those, grouped as the outer ones are; none if there is too little data.</param>
/// <param name="Work">Threads, progress and cancellation.</param>
internal sealed record FitContext(TrialSet Set, int[] Rows, Fold[] Folds, Work Work)
{
    /// <summary>The recipe's name or file, for messages.</summary>
    public string Recipe { get; init; } = "recipe";

    public int Seed { get; init; }

    /// <summary>Other people, none of whom is being tested.</summary>
    public IReadOnlyList<TrialSet> Others { get; init; } = [];

    /// <summary>The flicker frequencies that the user stated, if any.</summary>
    public double[]? Flicker { get; init; }

    /// <summary>The share of the training trials that has bad signal, before those were left out.</summary>
    public double BadSignalShare { get; init; }

    public List<Finding> Findings { get; init; } = [];

    public int Classes => Set.Classes.Length;

    /// <summary>The clean trials among some, unless that would cost a class more than half of its own.</summary>
    public static int[] Trainable(TrialSet set, int[] rows) =>
        rows.GroupBy(i => set.Trials[i].Class).All(group => 2 * group.Count(i => set.Trials[i].IsClean) >= group.Count())
            ? [.. rows.Where(i => set.Trials[i].IsClean)]
            : rows;

    /// <summary>All the trainable trials of one of the <see cref="Others"/>, without inner folds.</summary>
    public FitContext ForOther(TrialSet person)
    {
        TrialSet judged = person.JudgedAfter(person.All);
        return this with { Set = judged, Rows = Trainable(judged, judged.All), Folds = [], Others = [], Findings = [] };
    }

    /// <summary>The same trials and folds, with some of the electrodes.</summary>
    public FitContext WithChannels(int[] kept) =>
        this with { Set = Set.WithChannels(kept), Others = [.. Others.Select(person => person.WithChannels(kept))] };

    public int[] Labels(int[] rows) => Array.ConvertAll(rows, i => Set.Trials[i].Class);

    /// <summary>Weights with mean 1 that give every class the same total.</summary>
    public double[] Weights(int[] rows) => Calibration.Balance(Labels(rows));

    public int[][] ByClass(int[] rows) =>
        [.. Enumerable.Range(0, Classes).Select(k => rows.Where(i => Set.Trials[i].Class == k).ToArray())];

    /// <summary>At most about this many trials, evenly spread in time. Large classes give way first.</summary>
    public FitContext Thinned(int max)
    {
        if (Rows.Length <= max)
        {
            return this;
        }

        HashSet<int> kept = [];
        foreach ((int index, int[] members) in ByClass(Rows).OrderBy(members => members.Length).Index())
        {
            kept.UnionWith(members.Evenly(Math.Max(Folds.Length + 1, (max - kept.Count) / (Classes - index))));
        }

        Fold[] folds = [.. Folds.Select(fold => new Fold([.. fold.Train.Where(kept.Contains)], [.. fold.Test.Where(kept.Contains)]))];
        return folds.All(fold => Labels(fold.Train).Distinct().Count() == Classes)
            ? this with { Rows = [.. kept.Order()], Folds = folds }
            : this;
    }

    /// <summary>Scores each inner fold's test trials by a stage that was fitted to that fold's training trials.</summary>
    public HeldOutScores HeldOut(Flow flow, Func<Table, int[], Stage> fit) =>
        HeldOut(flow, [.. Folds.Select((fold, f) => fit(flow.ByFold[f], fold.Train))]);

    public HeldOutScores HeldOut(Flow flow, Stage[] stages)
    {
        HeldOutScores scores = new float[Set.Trials.Length][];
        for (int f = 0; f < Folds.Length; f++)
        {
            foreach (int i in Folds[f].Test)
            {
                scores[i] = Table.Apply(stages[f], flow.ByFold[f][i].Span);
            }
        }

        return scores;
    }

    public Calibration Calibrate(HeldOutScores scores)
    {
        int[] scored = [.. Rows.Where(i => scores[i] is not null)];
        return new Calibration([.. scored.Select(i => scores[i]!)], Labels(scored));
    }

    /// <summary>The position of the scores with the least calibrated log loss, which is smoother than accuracy on few trials.</summary>
    public int Best(IReadOnlyList<HeldOutScores> candidates) =>
        candidates.Count == 1 ? 0 : candidates.IndexOfMax(scores => -Calibrate(scores).Loss);

    /// <summary>The balanced share of scored trials that are right, with groups by class unless given.</summary>
    public double Accuracy(HeldOutScores scores, Func<int, int>? groupOf = null, Func<float[], int>? decide = null) => Rows
        .Where(i => scores[i] is not null)
        .GroupBy(i => groupOf is null ? Set.Trials[i].Class : groupOf(Set.Trials[i].Class))
        .Select(group => group.Average(i => (decide ?? Calibration.Leader)(scores[i]!) == group.Key ? 1.0 : 0))
        .DefaultIfEmpty()
        .Average();
}
