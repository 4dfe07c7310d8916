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

/// <summary>One held-out try at a command.</summary>
/// <param name="Outcome">Of its first command.</param>
/// <param name="Seconds">Until that was issued, or until the try was given up.</param>
/// <param name="Pause">From then until the next try starts.</param>
internal sealed record CommandAttempt(CommandOutcome Outcome, double Seconds, double Pause)
{
    /// <summary>Whether its command came in the pause before or after its trial.</summary>
    public bool IsOutside { get; init; }
}

/// <summary>What a model's commands came to on held-out data.</summary>
/// <param name="Choices">How many commands there are.</param>
/// <param name="Attempts">One per cued trial.</param>
/// <param name="Extra">The commands that nobody asked for: after a trial's first, and in pauses for no trial beside them.</param>
/// <param name="False">The commands that were issued while idle.</param>
/// <param name="IdleMinutes">The time that those are counted over.</param>
/// <param name="IsSimulated">Whether flashed items were made up from an oddball's stimuli.</param>
internal sealed record CommandScore(int Choices, CommandAttempt[] Attempts, int Extra, int False, double IdleMinutes, bool IsSimulated)
{
    // A choice among flashed items is given up after each has flashed this often.
    public const int MaxRounds = 15;

    public double? FalsePerMinute => IdleMinutes > 0 ? False / IdleMinutes : null;

    /// <summary>From a trial's start to its first command, if it had one.</summary>
    public double? MedianSeconds =>
        Issued == 0 ? null : Attempts.Where(one => one.Outcome != CommandOutcome.Missed).Select(one => one.Seconds).Median();

    /// <summary>Of all tries, to the first command or the end.</summary>
    public double MeanSeconds => Attempts.Select(one => one.Seconds).DefaultIfEmpty().Average();

    public double PauseSeconds => Attempts.Select(one => one.Pause).DefaultIfEmpty().Average();

    /// <summary>Tries that gave a command, over the time of all tries and their pauses.</summary>
    public double SelectionsPerMinute => Issued == 0 ? 0 : Issued * 60 / Attempts.Sum(one => one.Seconds + one.Pause);

    /// <summary>Wolpaw's bits for each selection, with every extra command counted as a wrong one.</summary>
    public double BitsPerMinute => Issued == 0 || Choices < 2
        ? 0
        : Statistics.Bits((double)Count(CommandOutcome.Right) / (Issued + Extra), Choices) * SelectionsPerMinute;

    /// <summary>Every command that the device would have sent.</summary>
    public int Sent => Issued + Extra + False;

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
        Extra = parts.Sum(part => part.Extra),
        False = parts.Sum(part => part.False),
        IdleMinutes = parts.Sum(part => part.IdleMinutes),
    };

    private static CommandScore OfFold(FoldResult fold)
    {
        var recordings = fold.Predictions.Select(one => one.Trial).GroupBy(trial => trial.Recording);
        return fold.FitResult.Model.Rule.Commands switch
        {
            null => OfTrials(fold),
            { Items.Length: > 0 } rule => OfItems(fold, rule),
            _ => Sum([.. recordings.Select(trials => new CommandReplay(fold, [.. trials]).Score())]),
        };
    }

    /// <summary>Each answer is a command. In use the next trial follows once the gaze has moved, not at the recordings' pace.</summary>
    private static CommandScore OfTrials(FoldResult fold)
    {
        Model model = fold.FitResult.Model;
        double whole = model.FrontEnd.Epochs!.Average * (model.FrontEnd.Epochs.Latency + model.FrontEnd.Epochs.Start + model.WindowSeconds);
        ILookup<bool, Prediction> byIdle = fold.Predictions.ToLookup(one => one.Trial.Class == model.Rule.Idle);
        CommandAttempt[] attempts =
            [.. byIdle[false].Select(one => new CommandAttempt(Outcome(one), one.Seconds ?? whole, FlickerDesign.GazeSeconds))];
        int falseCount = byIdle[true].Count(one => Outcome(one) != CommandOutcome.Missed);
        double idleSeconds = byIdle[true].Sum(one => (one.Seconds ?? whole) + FlickerDesign.GazeSeconds);
        return new CommandScore(model.Commands.Count, attempts, 0, falseCount, idleSeconds / 60, IsSimulated: false);

        CommandOutcome Outcome(Prediction one) => one switch
        {
            _ when !one.Accepted || one.Class == model.Rule.Idle => CommandOutcome.Missed,
            { IsRight: true } => CommandOutcome.Right,
            _ => CommandOutcome.Wrong,
        };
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
        return new CommandScore(rule.Items.Length, [.. attempts], 0, falseCount, standards.Length * spacing / 60, IsSimulated: true);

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
                    CommandOutcome outcome = item == wanted ? CommandOutcome.Right : CommandOutcome.Wrong;
                    return new CommandAttempt(outcome, seconds, FlickerDesign.GazeSeconds);
                }
            }

            return new CommandAttempt(CommandOutcome.Missed, flashes * spacing, FlickerDesign.GazeSeconds);
        }
    }
}
