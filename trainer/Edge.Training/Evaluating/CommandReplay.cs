using Edge.Core.Models;
using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>
/// Plays one held-out recording through the decoder, and accounts for every command. A command belongs to the trial that holds its
/// window's middle. Gazes are early and late, so one in a pause may be the first of the trial before or after it, if it names its class.
/// </summary>
internal sealed class CommandReplay
{
    private readonly Model _model;
    private readonly CuedTrial[] _cues;
    private readonly List<Command> _commands = [];
    private readonly double _lag;

    public CommandReplay(FoldResult fold, Trial[] trials)
    {
        _model = fold.FitResult.Model;
        _cues = CuedTrial.Of(trials, _model.FrontEnd);
        _lag = _model.IsEventLocked ? 0 : _model.WindowSeconds / 2;
        DeviceReplay.Play(_model, fold.Outer.Set.Recordings[trials[0].Recording], decision =>
        {
            // Of a recording that was partly trained on, only the held-out stretch counts.
            double time = decision.Event is null ? decision.Time - _lag : decision.EventTime;
            if (decision.Command is not null && (fold.Outer.Kind <= SplitKind.Run || (time >= _cues[0].Start && time <= _cues[^1].End)))
            {
                _commands.Add(new Command(time, decision.Command));
            }
        });
    }

    public CommandScore Score()
    {
        double? spacing = Pace.Spacing(_cues);
        HashSet<Command> counted = [];
        List<CommandAttempt> attempts = [];
        int falseCount = 0;
        double idleSeconds = 0;
        foreach ((int index, CuedTrial cue) in _cues.Index())
        {
            // An epoch is a trial by itself, and its time is its stimulus's.
            double seconds = _model.IsEventLocked ? spacing ?? _model.WindowSeconds : cue.End - cue.Start;
            double slot = Math.Max(seconds, spacing ?? 0);
            if (cue.First.Class == _model.Rule.Idle)
            {
                falseCount += _commands.Where(command => Holds(cue, command)).Count(counted.Add);
                idleSeconds += seconds;
                continue;
            }

            string name = _model.Classes[cue.First.Class];
            double until = Math.Min(cue.Start + slot, index + 1 < _cues.Length ? _cues[index + 1].Start : double.MaxValue);
            Command[] own =
                [.. _commands.Except(counted).Where(command => Holds(cue, command) || (command.Name == name && IsBeside(command)))];
            if (own is not [var first, ..])
            {
                attempts.Add(new CommandAttempt(CommandOutcome.Missed, seconds, slot - seconds));
                continue;
            }

            double taken = _model.IsEventLocked ? seconds : first.Time + _lag - cue.Start;
            CommandOutcome outcome = first.Name == name ? CommandOutcome.Right : CommandOutcome.Wrong;
            attempts.Add(new CommandAttempt(outcome, taken, slot - taken) { IsOutside = !Holds(cue, first) });
            counted.UnionWith(own.Where(command => command == first || (_model.Rule.Commands!.Repeats && command.Name == name)));

            bool IsBeside(Command command) => !_model.IsEventLocked
                && command.Time + _lag > cue.Start && command.Time <= until && !_cues.Any(other => Holds(other, command));
        }

        int extra = _commands.Count - counted.Count;
        return new CommandScore(_model.Commands.Count, [.. attempts], extra, falseCount, idleSeconds / 60, IsSimulated: false);
    }

    private bool Holds(CuedTrial cue, Command command) =>
        _model.IsEventLocked ? command.Time == cue.Start : command.Time > cue.Start && command.Time <= cue.End;

    private sealed record Command(double Time, string Name);
}
