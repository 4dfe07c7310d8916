using Edge.Trainer.Terminal;
using Edge.Training.Evaluating;
using Edge.Training.Windows;
using static Edge.Trainer.Summaries.EvaluationSummary;

namespace Edge.Trainer.Summaries;

/// <summary>An evaluation's commands and chosen electrodes, as JSON fields and as text.</summary>
internal static class ControlSummary
{
    public static object? CommandsJson(Evaluation evaluation) => evaluation.Commands is not { } score ? null : new
    {
        score.Choices,
        attempts = score.Attempts.Length,
        right = score.Count(CommandOutcome.Right),
        wrong = score.Count(CommandOutcome.Wrong),
        missed = score.Count(CommandOutcome.Missed),
        rightInPauses = score.Attempts.Count(one => one.IsOutside),
        extra = score.Extra,
        sent = score.Sent,
        medianSeconds = Round(score.MedianSeconds),
        meanSeconds = Round(score.MeanSeconds),
        pauseSeconds = Round(score.PauseSeconds),
        falseCommands = score.False,
        idleMinutes = Round(score.IdleMinutes),
        falsePerMinute = Round(score.FalsePerMinute),
        bitsPerMinute = Round(score.BitsPerMinute),
        selectionsPerMinute = Round(score.SelectionsPerMinute),
        simulated = score.IsSimulated,
    };

    public static object? ChannelsJson(Evaluation evaluation) => evaluation.Study.Options.BestChannels is null
        ? null
        : ChannelCurve.Choices(evaluation).Select(choice => new { name = choice.Name, share = Round(choice.Share) });

    /// <summary>Which pauses a rate in bits a minute includes.</summary>
    public static string Pauses(Evaluation evaluation)
    {
        bool isFree = evaluation.Commands is { IsSimulated: true } || evaluation.Folds[0].FitResult.Model.Rule.Trials is not null;
        return isFree ? $"allowing {FlickerDesign.GazeSeconds:0.#} s to move the gaze" : "with the recordings' pauses";
    }

    public static void Print(Evaluation evaluation)
    {
        if (evaluation.Confound is not null)
        {
            return;
        }

        if (evaluation.Commands is { } score)
        {
            string time = score.MedianSeconds is { } seconds ? $", in a median of {seconds:0.0} s" : "";
            string among = score.IsSimulated ? $", among {score.Choices} simulated items" : "";
            Screen.Line(
                $"Commands{among}: {score.Count(CommandOutcome.Right)} right, "
                    + $"{score.Count(CommandOutcome.Wrong)} wrong and {score.Count(CommandOutcome.Missed)} missed{time}"
                    + (score.Extra > 0 ? $"; {score.Extra} more were not asked for." : "."));
            Screen.Line(
                $"That is {score.SelectionsPerMinute:0.0} selections and {score.BitsPerMinute:0.0} bits a minute, {Pauses(evaluation)}.");
            if (score.IdleMinutes > 0)
            {
                Screen.Line(
                    $"False commands: {score.False} in {score.IdleMinutes:0.0} idle minutes, or {score.FalsePerMinute:0.00} a minute.");
            }
        }

        if (evaluation.Study.Options.BestChannels is not null)
        {
            var kept = ChannelCurve.Choices(evaluation).Where(choice => choice.Share > 0);
            Screen.Line($"Electrodes that the folds kept: {string.Join(", ", kept.Select(one => $"{one.Name} {100 * one.Share:0} %"))}.");
        }
    }
}
