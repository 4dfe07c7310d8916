using Edge.Core.Memory;
using Edge.Core.Models;
using Edge.Trainer.Pages;
using Edge.Trainer.Summaries;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Windows;

namespace Edge.Trainer.Reports;

/// <summary>What a model costs, and how it was made and scored.</summary>
internal static class ModelSections
{
    public static Markup Cost(Model model, bool isFinal)
    {
        var summary = new ModelSummary(model);
        double work = summary.Stages.Sum(stage => stage.Operations);
        double memory = summary.Memory.TotalBytes;
        Markup stages = Html.Table(["Stage", " File", " Memory", " Work", " Share"],
            summary.Stages.GroupBy(stage => stage.Name).Select(same => new object[]
        {
            same.Count() > 1 ? $"{same.Key} × {same.Count()}" : same.Key,
            ByteSize.Format(same.Sum(stage => stage.Bytes)), ByteSize.Format(same.Sum(stage => stage.Memory)),
            $"{same.Sum(stage => stage.Operations):N0}", Words.Percent(same.Sum(stage => stage.Operations) / Math.Max(1, work)),
        }));
        Markup plan = Html.Table(["Use", " Size", ""], summary.Memory.Items.Where(item => item.Bytes > 0)
            .Select(item => new object[] { item.Name, ByteSize.Format(item.Bytes), Html.Bar(item.Bytes / memory) }));
        return Html.Section(
            "Size, memory and work",
            isFinal ? "Of the model that was written." : "Of the largest of the folds' models. One trained on all the data may be larger.",
            Html.Tiles(
                ("File", ByteSize.Format(summary.Bytes), "the whole pipeline"),
                ("Memory", ByteSize.Format(summary.Memory.TotalBytes), $"the decoder's, for a {ModelSummary.DeviceRate} Hz source"),
                ("Work", $"{model.Pipeline.Operations:N0}", "multiply-adds a decision, estimated"),
                ("Support vectors", model.SupportVectors > 0 ? $"{model.SupportVectors:N0}" : null,
                    $"of {Words.Count(model.Features, "feature")}")),
            Html.Columns(Html.Figure("By stage", stages, "Stages share their scratch memory."), Html.Figure("Memory on the device", plan)));
    }

    public static Markup Method(Study study, Evaluation? evaluation, Model model)
    {
        TrialSet set = study.Set;
        string cut = set.FrontEnd.Epochs is { } epochs
            ? $"{epochs.Start:0.##} to {epochs.Start + model.WindowSeconds:0.##} s from each stimulus"
                + $"{(epochs.Average > 1 ? $", averaged in {epochs.Average}s" : "")}"
            : $"{model.WindowSeconds:0.##} s every {model.HopSeconds:0.##} s"
                + $"{(study.Smoothing > 1 ? $", smoothed over {study.Smoothing}" : "")}";
        string people = Words.People(set.Trials.DistinctBy(trial => trial.Subject).Count());
        string recordings = Words.Count(set.Trials.DistinctBy(trial => trial.Recording).Count(), "recording");
        return Html.Section("Method", "", Html.Facts(
            ("Recipe", $"{study.Recipe.Name}. {study.Recipe.Description}"),
            ("Data", $"{Words.Count(set.Trials.Length, Words.Sample(set))} from {recordings} of {people}"),
            ("Channels", string.Join(", ", model.Channels.Select(name => Html.Short(name)))),
            ("Signal", $"{string.Join(", ", set.FrontEnd.Bands.Select(Words.Band))} Hz at {model.Rate} samples a second; {cut}"),
            ("Held out", evaluation is null ? "nothing" : HeldOut(evaluation)),
            ("Interval", evaluation is not { Confound: null } ? null : $"95 %, over {evaluation.Interval.Over}. "
                + $"Counting all {evaluation.Wilson.Over} as independent, "
                + $"as many papers do, would give {Words.Range(evaluation.Wilson)}."),
            ("Uncertain", $"below a probability of {model.Rule.Threshold:0.###}"),
            ("Repeating it", $"seed {study.Options.Seed}, data hash {(model.Provenance.DataHash is [_, ..] hash ? hash : set.Hash())}")));
    }

    public static string HeldOut(Evaluation evaluation) =>
        $"Split by {evaluation.Split.Name()}, in {Words.Count(evaluation.Folds.Length, "fold")}"
        + (evaluation.IsPooled || evaluation.Subjects.Length == 1 ? "."
            : ". Each subject has models of their own, and the score is the subjects' mean.");
}
