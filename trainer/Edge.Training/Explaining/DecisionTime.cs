using Edge.Core.Models;
using Edge.Training.Evaluating;
using Edge.Training.Maths;
using Edge.Training.Pipelines;

namespace Edge.Training.Explaining;

/// <summary>The balanced accuracy when each decision averages the held-out scores of <paramref name="Count"/> windows or epochs.</summary>
internal sealed record DecisionTime(int Count, double Seconds, double BalancedAccuracy)
{
    private const int MinDecisionsPerClass = 8;
    private static readonly int[] Steps = [1, 2, 3, 4, 6, 8, 12];

    /// <summary>Windows are smoothed as the device does it. Epochs are averaged within a class, as when a stimulus is repeated.</summary>
    public static DecisionTime[] Curve(Evaluation evaluation) =>
        evaluation.IsEventLocked ? OverEpochs(evaluation) : OverWindows(evaluation);

    private static DecisionTime[] OverWindows(Evaluation evaluation)
    {
        double hop = evaluation.Study.HopSeconds;

        // An average that is longer than a trial only mixes in the trial before.
        int[] lengths =
            [.. evaluation.Predictions.CountBy(one => (one.Fold, one.Trial.Recording, one.Trial.Block)).Select(run => run.Value)];
        int longest = lengths.Order().ElementAt(lengths.Length / 2);
        IEnumerable<int> counts = Steps
            .Select(seconds => Math.Clamp((int)Math.Round(seconds / hop), 1, Math.Min(longest, DecisionRule.MaxSmoothing)));
        int chosen = evaluation.Study.Smoothing;
        return
        [
            .. from count in counts.Union([1, chosen]).Order()
               select Score(evaluation, count, count == chosen ? evaluation.Predictions : Smoothed(count)),
        ];

        IEnumerable<Prediction> Smoothed(int count) =>
            from fold in evaluation.Folds
            let own = fold.Predictions
            from pair in own.Zip(Smoothing.Apply([.. own.Select(one => one.Trial)], [.. own.Select(one => one.Scores)], count, hop))
            select Deciding(pair.First, pair.Second);
    }

    private static DecisionTime[] OverEpochs(Evaluation evaluation)
    {
        Prediction[][] series =
        [
            .. evaluation.Predictions.GroupBy(one => (one.Fold, one.Trial.Subject, one.Trial.Class)).Select(group => group.ToArray()),
        ];
        return [.. Steps.TakeWhile(count => count == 1 || IsEnough(count)).Select(count => Score(evaluation, count, Averaged(count)))];

        // Every person keeps every class of theirs, so that all points of the curve are about the same people.
        bool IsEnough(int count) =>
            series.GroupBy(run => (run[0].Trial.Subject, run[0].Trial.Class)).All(runs => runs.Any(run => run.Length >= count))
            && series.GroupBy(run => run[0].Trial.Class).All(runs => runs.Sum(run => run.Length / count) >= MinDecisionsPerClass);

        IEnumerable<Prediction> Averaged(int count) =>
            from run in series
            from chunk in run.Chunk(count)
            where chunk.Length == count
            select Deciding(chunk[0], Matrices.Mean([.. chunk.Select(one => (ReadOnlyMemory<float>)one.Scores)]));
    }

    private static Prediction Deciding(Prediction source, float[] scores) => new(source.Trial, source.Fold, scores, scores, [], true);

    private static DecisionTime Score(Evaluation evaluation, int count, IEnumerable<Prediction> decisions) =>
        new(count, evaluation.SecondsFor(count), BalancedScore.Of(decisions).Accuracy);
}
