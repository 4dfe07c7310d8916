using Edge.Trainer.Pages;
using Edge.Trainer.Summaries;
using Edge.Training.Evaluating;
using Edge.Training.Maths;

namespace Edge.Trainer.Reports;

/// <summary>What a headset's designer asks: how commands fare, and how many electrodes are needed.</summary>
internal static class ControlSections
{
    public static Markup Commands(Evaluation? evaluation)
    {
        if (evaluation is not { Confound: null, Commands: { } score })
        {
            return Markup.None;
        }

        string method = score.IsSimulated
            ? $"A simulated choice among {score.Choices} flashed items: held-out targets stand for the wanted item, and standards for "
                + $"the others. A choice is missed after {CommandScore.MaxRounds} flashes of each."
            : "Held-out recordings were played through the device's decoder. Each cued trial is judged by its first command.";
        return Html.Section(
            "Commands",
            method,
            Html.Tiles(
                Outcome("Right", CommandOutcome.Right),
                Outcome("Wrong", CommandOutcome.Wrong),
                Outcome("Missed", CommandOutcome.Missed),
                ("Extra", score.Extra > 0 ? $"{score.Extra}" : null, "repeats, and others that were not asked for"),
                ("Time to a command", score.MedianSeconds is { } seconds ? $"{seconds:0.0}\u00a0s" : null, "median, from a trial's start"),
                ("False per idle minute", score.FalsePerMinute is { } rate ? $"{rate:0.00}" : null, FalseRemark()),
                ("Bits per minute", $"{score.BitsPerMinute:0.0}", ControlSummary.Pauses(evaluation))));

        (string, string?, string) Outcome(string name, CommandOutcome outcome) => (
            name,
            Words.Percent((double)score.Count(outcome) / Math.Max(1, score.Attempts.Length)),
            $"{score.Count(outcome)} of {Words.Count(score.Attempts.Length, "try", "tries")}");

        string FalseRemark() =>
            $"{score.False} in {score.IdleMinutes:0.0} minutes"
            + (evaluation.Folds[0].FitResult.Model.Rule.Commands is { } rule ? $"; set for {rule.FalsePerMinute:0.###}" : "");
    }

    public static Markup Electrodes(Evaluation? evaluation, Work work)
    {
        if (evaluation is not { Confound: null, Study.Options.BestChannels: { } wanted })
        {
            return Markup.None;
        }

        ChannelCount[] curve = ChannelCurve.Of(evaluation, work);
        double end = curve[^1].Count + 0.2;
        Markup chart = new Chart(Chart.Counting("Electrodes", 0), Chart.Share("Held out"))
            .Line("balanced accuracy", curve.Select(point => ((double)point.Count, point.BalancedAccuracy)), dots: true)
            .Line("answered", curve.Select(point => ((double)point.Count, point.Answered)), dots: true)
            .Guide("guessing", (0, evaluation.Chance), (end, evaluation.Chance))
            .Figure(
                "Accuracy against the number of electrodes",
                "Each fold drops the electrode that it needs least, and fits again. A number that you pick from this curve has seen "
                    + "the test data, so confirm it on new recordings.");
        Markup kept = Html.Table(
            ["Electrode", " Folds that kept it", ""],
            ChannelCurve.Choices(evaluation).Where(choice => choice.Share > 0)
                .Select(choice => new object?[] { Html.Short(choice.Name), Words.Percent(choice.Share), Html.Bar(choice.Share) }));
        return Html.Section("How many electrodes", "", Html.Columns(chart, Html.Figure($"The best {wanted}", kept)));
    }
}
