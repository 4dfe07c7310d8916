using Edge.Core.Decisions;
using Edge.Core.Kernels;
using Edge.Core.Memory;
using Edge.Core.Models;
using Edge.Core.Quality;
using Edge.Core.Stages;
using Edge.Trainer.Terminal;

namespace Edge.Trainer.Summaries;

/// <summary>One stage's cost: bytes in the file, bytes of parameters and scratch in memory, and multiply-adds per decision.</summary>
internal sealed record StageCost(string Name, string Input, string Output, long Bytes, long Memory, long Operations, string Detail);

/// <summary>What a model is and what it costs.</summary>
internal sealed class ModelSummary(Model model)
{
    /// <summary>The source rate that memory is planned for.</summary>
    public const int DeviceRate = 250;

    public long Bytes { get; } = ModelFile.ToBytes(model).Length;

    public MemoryPlan Memory { get; } = Decoder.Plan(model, DeviceRate);

    public StageCost[] Stages { get; } = [.. model.Pipeline.Leaves().Select(Cost)];

    public void Print(bool json)
    {
        Provenance origin = model.Provenance;
        DecisionRule rule = model.Rule;
        if (json)
        {
            Screen.Json(new
            {
                kind = "model",
                origin.Recipe,
                model.Classes,
                model.Channels,
                model.Rate,
                model.WindowSeconds,
                hopSeconds = model.IsEventLocked ? (double?)null : model.HopSeconds,
                smoothedWindows = rule.Smoothing,
                rule.Threshold,
                eventLocked = model.IsEventLocked,
                model.Triggers,
                formatVersion = model.FrontEnd.Format,
                origin.Synthetic,
                limits = model.Channels.Select((name, c) => new { name, Limits(c).Blink, Limits(c).Muscle }),
                refusesUnfamiliar = model.FrontEnd.Limits.Familiar is not null,
                model.FrontEnd.SpareElectrodes,
                recentreSeconds = model.FrontEnd.Recentre?.Seconds,
                commands = model.IssuesCommands
                    ? new
                    {
                        names = model.Commands,
                        idle = model.Classes.ElementAtOrDefault(rule.Idle),
                        rule.Commands?.FalsePerMinute,
                        rule.Commands?.Evidence,
                    }
                    : null,
                earlyStop = FirstLookSeconds is { } first ? new { fromSeconds = first, threshold = rule.Trials!.EarlyThreshold } : null,
                cohort = model.IsCohort,
                screening = StoredScores.Screening(model),
                origin.Seed,
                origin.DataHash,
                verdict = origin.HeldOut is { } result ? new { result.Kind, result.Headline, result.Reason } : null,
                heldOut = StoredScores.HeldOut(origin),
                model.SupportVectors,
                model.Features,
                Bytes,
                memoryBytes = Memory.TotalBytes,
                model.Pipeline.Operations,
                Stages,
            });
            return;
        }

        string cut = model.IsEventLocked ? $"at each of: {string.Join(", ", model.Triggers)}" : $"every {model.HopSeconds:0.###} s";
        Screen.Line($"Recipe     {origin.Recipe} (seed {origin.Seed}, data {origin.DataHash})");
        Screen.Line($"Classes    {string.Join(", ", model.Classes)}; uncertain below {rule.Threshold:0.###}");
        Screen.Line($"Channels   {string.Join(" ", model.Channels)} at {model.Rate} Hz");
        Screen.Line($"Bands      {string.Join(", ", model.FrontEnd.Bands.Select(band => $"{band.Low:0.##}–{band.High:0.##}"))} Hz");
        Screen.Line($"Window     {model.WindowSeconds:0.###} s {cut}{(rule.Smoothing > 1 ? $", smoothed over {rule.Smoothing}" : "")}");
        StoredScores.Print(model);
        PrintOptions();
        Screen.Table(
            ["Stage", "In → out", "File", "Memory", "Operations"],
            Stages.Select(stage =>
                (string[])
                [
                    $"{stage.Name} {stage.Detail}",
                    $"{stage.Input} → {stage.Output}",
                    ByteSize.Format(stage.Bytes),
                    ByteSize.Format(stage.Memory),
                    $"{stage.Operations:N0}",
                ]),
            textColumns: 2);
        Screen.Line($"File       {ByteSize.Format(Bytes)}");
        var parts = Memory.Items.Where(item => item.Bytes > 0).Select(item => $"{item.Name} {ByteSize.Format(item.Bytes)}");
        Screen.Line($"Memory     {ByteSize.Format(Memory.TotalBytes)} at {DeviceRate} Hz: {string.Join(", ", parts)}");
        Screen.Line($"Work       about {model.Pipeline.Operations:N0} multiply-adds per decision");
    }

    private double? FirstLookSeconds =>
        model.FrontEnd.Epochs?.Early is { Count: > 0 } looks ? model.WindowSeconds - (looks.Count * looks.Rows / model.Rate) : null;

    private ElectrodeLimits Limits(int channel) => model.FrontEnd.Limits.For(channel);

    private void PrintOptions()
    {
        ElectrodeLimits[] limits = [.. model.Channels.Select((_, c) => Limits(c))];
        Screen.Line($"Limits     blink {Range(one => one.Blink)} µV, muscle {Range(one => one.Muscle)} µV");
        if (model.FrontEnd.Limits.Familiar is not null)
        {
            Screen.Line("Refuses    a signal that is unlike its training signal");
        }

        if (model.FrontEnd.SpareElectrodes > 0)
        {
            Screen.Line($"Spares     decides without any {model.FrontEnd.SpareElectrodes} of its electrodes");
        }

        if (model.FrontEnd.Recentre is { } recentre)
        {
            Screen.Line($"Re-centres on the last {recentre.Seconds:0.#} s");
        }

        if (model.Rule.Commands is { } commands)
        {
            Screen.Line($"Commands   {string.Join(", ", model.Commands)}; set for {commands.FalsePerMinute:0.###} false per idle minute");
        }

        if (model.Rule.Trials is { } trials)
        {
            string early = FirstLookSeconds is { } first ? $"; from {first:0.##} s on, a trial ends at {trials.EarlyThreshold:0.###}" : "";
            Screen.Line($"Commands   one for each trial that gets an answer{early}");
        }

        string Range(Func<ElectrodeLimits, float> limit) =>
            string.Join("–", new[] { $"{limits.Min(limit):0}", $"{limits.Max(limit):0}" }.Distinct());
    }

    private static StageCost Cost(Stage stage) => new(
        stage.Name,
        $"{stage.Input}",
        $"{stage.Output}",
        new ModelWriter().Stage(stage).Length,
        stage.ParameterBytes + ((long)sizeof(float) * stage.Scratch),
        stage.Operations,
        stage is KernelMachine machine ? $"({machine.Vectors.Count} vectors, {machine.Vectors.Bits}-bit)" : "");
}
