using Edge.Training.Fitting;
using Edge.Training.Maths;

namespace Edge.Training.Evaluating;

/// <summary>The held-out score with so many electrodes, which each fold chose on its own training trials.</summary>
internal sealed record ChannelCount(int Count, double BalancedAccuracy, double Answered);

internal static class ChannelCurve
{
    /// <summary>From one electrode up.</summary>
    public static ChannelCount[] Of(Evaluation evaluation, Work work)
    {
        Study study = evaluation.Study;
        var paths = work.Map(
            evaluation.Folds,
            fold => ModelFitter.FitEachCount(study, fold.Outer.Set, fold.Outer.Fold.Train, fold.Outer.Kind, work)
                .Select(fit => (fit.Model.Channels.Count, Predictions: CrossValidation.Predict(study, fold.Outer, fit.Model, fold: 0)))
                .ToArray(),
            "Scoring fewer electrodes");
        return
        [
            .. from step in paths.SelectMany(path => path)
               group step.Predictions by step.Count into same
               orderby same.Key
               let all = same.SelectMany(predictions => predictions).ToArray()
               select new ChannelCount(same.Key, BalancedScore.Of(all).Accuracy, all.Average(one => one.Accepted ? 1.0 : 0)),
        ];
    }

    /// <summary>Each electrode, and the share of the folds that kept it, the most wanted first.</summary>
    public static (string Name, double Share)[] Choices(Evaluation evaluation) =>
    [
        .. evaluation.Study.Set.FrontEnd.Channels
            .Select(name => (name, Share: evaluation.Folds.Average(fold => fold.FitResult.Model.Channels.Contains(name) ? 1.0 : 0)))
            .OrderByDescending(choice => choice.Share),
    ];
}
