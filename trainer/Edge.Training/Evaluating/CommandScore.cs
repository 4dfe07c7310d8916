using Edge.Core.Decisions;
using Edge.Core.Memory;
using Edge.Core.Models;
using Edge.Training.Fitting;
using Edge.Training.Windows;
using MathNet.Numerics.Statistics;

namespace Edge.Training.Evaluating;

internal enum CommandOutcome
{
    Right,
    Wrong,
    Missed,
}

/// <summary>One held-out try at a command, and the seconds until the first was issued, or until it was given up.</summary>
internal sealed record CommandAttempt(CommandOutcome Outcome, double Seconds);

/// <summary>What a model's commands came to on held-out data.</summary>
/// <param name="Choices">How many commands there are.</param>
/// <param name="Attempts">One per cued trial.</param>
/// <param name="False">The commands that were issued while idle.</param>
/// <param name="IdleMinutes">The time that those are counted over.</param>
/// <param name="IsSimulated">Whether flashed items were made up from an oddball's stimuli.</param>
internal sealed record CommandScore(int Choices, CommandAttempt[] Attempts, int False, double IdleMinutes, bool IsSimulated)
{
    // A choice among flashed items is given up after each has flashed this often.
    public const int MaxRounds = 15;

    public double? FalsePerMinute => IdleMinutes > 0 ? False / IdleMinutes : null;

    /// <summary>From a trial's start to its first command, if it had one.</summary>
    public double? MedianSeconds =>
        Issued == 0 ? null : Attempts.Where(one => one.Outcome != CommandOutcome.Missed).Select(one => one.Seconds).Median();

    /// <summary>Wolpaw's bits for the commands that were issued, over the time of all attempts, missed ones too.</summary>
    public double BitsPerMinute => Issued == 0 || Choices < 2
        ? 0
        : Statistics.Bits((double)Count(CommandOutcome.Right) / Issued, Choices) * Issued * 60 / Attempts.Sum(one => one.Seconds);

    private int Issued => Attempts.Length - Count(CommandOutcome.Missed);

    /// <summary>Null if the models issue no commands.</summary>
    public static CommandScore? Of(IReadOnlyList<FoldResult> folds)
    {
        CommandScore[] parts = [.. folds.Where(fold => fold.FitResult.Model.IssuesCommands).Select(OfFold)];
        return parts.Length == 0 ? null : Sum(parts);
    }

    public int Count(CommandOutcome outcome) => Attempts.Count(one => one.Outcome == outcome);

    private static CommandScore Sum(CommandScore[] parts) => parts[0] with
    {
        Attempts = [.. parts.SelectMany(part => part.Attempts)],
        False = parts.Sum(part => part.False),
        IdleMinutes = parts.Sum(part => part.IdleMinutes),
    };

    private static CommandScore OfFold(FoldResult fold)
    {
        CommandRule rule = fold.FitResult.Model.Rule.Commands!;
        var recordings = fold.Predictions.Select(one => one.Trial).GroupBy(trial => trial.Recording);
        return rule.Items.Length > 0 ? OfItems(fold, rule) : Sum([.. recordings.Select(trials => OfRecording(fold, [.. trials]))]);
    }

    /// <summary>Plays a whole recording through the decoder. A command belongs to the trial that holds its window's middle.</summary>
    private static CommandScore OfRecording(FoldResult fold, Trial[] trials)
    {
        Model model = fold.FitResult.Model;
        double window = model.WindowSeconds;
        List<(double Time, string Name)> commands = [];
        DeviceReplay.Play(model, fold.Outer.Set.Recordings[trials[0].Recording], decision =>
        {
            if (decision.Command is not null)
            {
                commands.Add((decision.Event is null ? decision.Time : decision.EventTime, decision.Command));
            }
        });

        List<CommandAttempt> attempts = [];
        int falseCount = 0;
        double idleSeconds = 0;
        double spacing = CommandFitter.SecondsPerDecision(fold.Outer.Set, fold.Outer.Fold.Test);
        foreach (Trial[] block in trials.GroupBy(trial => trial.Block).Select(same => same.ToArray()))
        {
            // An epoch is a trial by itself, and its time is its stimulus's.
            double start = block[0].Time - (model.IsEventLocked ? 0 : window);
            double end = block[^1].Time;
            double lag = model.IsEventLocked ? 0 : window / 2;
            double seconds = model.IsEventLocked ? spacing : end - start;
            var own = model.IsEventLocked
                ? commands.FindAll(command => command.Time == end)
                : commands.FindAll(command => command.Time - lag > start && command.Time - lag <= end);
            if (block[0].Class == model.Rule.Commands!.Idle)
            {
                falseCount += own.Count;
                idleSeconds += seconds;
            }
            else if (own.Count == 0)
            {
                attempts.Add(new CommandAttempt(CommandOutcome.Missed, seconds + lag));
            }
            else
            {
                CommandOutcome outcome = own[0].Name == model.Classes[block[0].Class] ? CommandOutcome.Right : CommandOutcome.Wrong;
                attempts.Add(new CommandAttempt(outcome, model.IsEventLocked ? seconds : own[0].Time - start));
            }
        }

        return new CommandScore(model.Commands.Count, [.. attempts], falseCount, idleSeconds / 60, IsSimulated: false);
    }

    /// <summary>
    /// An oddball recording does not say which item flashed. So the held-out targets, in order and each used once, stand for the flashes
    /// of the wanted item, and the standards for all others.
    /// </summary>
    private static CommandScore OfItems(FoldResult fold, CommandRule rule)
    {
        string[] classes = fold.FitResult.Model.Rule.Classes;
        Prediction[] standards = [.. fold.Predictions.Where(one => one.Trial.Class == rule.Idle)];
        var targets = new Queue<Prediction>(fold.Predictions.Where(one => one.Trial.Class != rule.Idle));
        double spacing = CommandFitter.SecondsPerDecision(fold.Outer.Set, fold.Outer.Fold.Test);
        List<CommandAttempt> attempts = [];
        int standardsUsed = 0;
        while (targets.Count >= MaxRounds && standards.Length > 0)
        {
            attempts.Add(Attempt(wanted: attempts.Count % rule.Items.Length));
        }

        IEnumerable<float[]> idle = standards.Where(one => one.Trial.IsClean).Select(one => one.Probabilities);
        int falseCount = CommandFitter.FalseCommands(rule, classes, idle);
        return new CommandScore(rule.Items.Length, [.. attempts], falseCount, standards.Length * spacing / 60, IsSimulated: true);

        CommandAttempt Attempt(int wanted)
        {
            var gate = new CommandGate(rule, classes, new MemoryPlan());
            int flashes = MaxRounds * rule.Items.Length;
            for (int flash = 0; flash < flashes; flash++)
            {
                int item = flash % rule.Items.Length;
                Prediction epoch = item == wanted ? targets.Dequeue() : standards[standardsUsed++ % standards.Length];
                if (epoch.Trial.IsClean && gate.Add(epoch.Probabilities, rule.Items[item]) is not null)
                {
                    double seconds = (flash * spacing) + fold.FitResult.Model.WindowSeconds;
                    return new CommandAttempt(item == wanted ? CommandOutcome.Right : CommandOutcome.Wrong, seconds);
                }
            }

            return new CommandAttempt(CommandOutcome.Missed, flashes * spacing);
        }
    }
}
