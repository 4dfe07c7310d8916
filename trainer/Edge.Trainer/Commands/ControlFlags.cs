using System.CommandLine;
using System.Globalization;
using Edge.Core;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Recordings.Tables;
using Edge.Trainer.Terminal;
using Edge.Training.Fitting;

namespace Edge.Trainer.Commands;

/// <summary>The options of a headset that controls something: its flicker, its electrodes and its commands.</summary>
internal sealed class ControlFlags
{
    private const int MaxFrequencies = 64;

    private readonly Option<string> _flicker = Flag.Text(
        "--flicker", "8,10,12", "Frequencies, or names like \"yes 8Hz\" [default: from class names like 13Hz, or the training spectra]");
    private readonly Option<double?> _recentre = Flag.Number(
        "--recentre", "S", "Follow the last so many seconds of signal, without labels; for imagery on new people", 1.0, 86_400);
    private readonly Option<int?> _best = Flag.Number(
        "--best-channels", "N", "Keep this many electrodes, chosen on the training data", 1, 256);
    private readonly Option<int?> _spares = Flag.Number(
        "--spare-electrodes", "N", "Keep deciding when this many electrodes come off [default: 0]", 0, 8);
    private readonly Option<double?> _falsePerMinute = Flag.Number(
        "--false-per-minute", "N", "Issue commands, with about this many false ones in an idle minute [default for flicker: 1]", 0.001, 60);
    private readonly Option<bool> _repeat = Flag.Switch("--repeat", "Repeat a command for as long as the look or the task lasts");
    private readonly Option<string> _idle = Flag.Text("--idle", "CLASS", "The class that commands nothing [default: one named like rest]");
    private readonly Option<string> _items = Flag.Text(
        "--items", "N|A,B,…", "Choose among flashed items, marked item1, item2… or by these names; for oddball data");

    public void AddTo(Command command) =>
        Array.ForEach<Option>([_flicker, _recentre, _best, _spares, _falsePerMinute, _repeat, _idle, _items], command.Add);

    public StudyOptions Apply(ParseResult parsed, StudyOptions options)
    {
        (string Name, double Hertz)[]? targets = parsed.GetValue(_flicker) is { } list ? Targets(list) : null;
        return options with
        {
            Flicker = targets?.Select(target => target.Hertz).ToArray(),
            FlickerClasses = targets?.Select(target => target.Name).ToArray(),
            Recentre = parsed.GetValue(_recentre),
            BestChannels = parsed.GetValue(_best),
            SpareElectrodes = parsed.GetValue(_spares) ?? 0,
            Commands = Commands(parsed),
        };
    }

    private static string[] Items(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
        ? [.. Enumerable.Range(1, Math.Clamp(count, 1, CommandRule.MaxItems + 1)).Select(number => $"item{number}")]
        : [.. NameList.Parse(text)];

    private (string Name, double Hertz)[] Targets(string list)
    {
        (string Name, double Hertz)[] targets = [.. list.Split(',', StringSplitOptions.TrimEntries).Select(Target)];
        return targets.Length <= MaxFrequencies && targets.DistinctBy(target => FlickerNames.Of(target.Hertz)).Count() == targets.Length
            ? targets
            : throw new InputException(_flicker.Name, "repeats a frequency, or has too many", $"Give at most {MaxFrequencies}, each once.");

        (string, double) Target(string text)
        {
            bool isBare = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double bare);
            string name = isBare ? FlickerNames.Of(bare) : text;
            return FlickerNames.Parse(name) is { } target && !text.StartsWith('-') && !text.Any(char.IsControl)
                ? (name, target.Hertz)
                : throw new InputException(
                    _flicker.Name,
                    $"'{text}' is not a frequency from {FlickerNames.MinHertz} to {FlickerNames.MaxHertz} Hz",
                    "Write them like 8,10,12, or like \"yes 8Hz,no 10Hz\".");
        }
    }

    private CommandOptions? Commands(ParseResult parsed)
    {
        if (parsed.GetValue(_falsePerMinute) is not null || parsed.GetValue(_repeat))
        {
            string[] items = parsed.GetValue(_items) is { } list ? Items(list) : [];
            double rate = parsed.GetValue(_falsePerMinute) ?? CommandOptions.Usual.FalsePerMinute;
            return new CommandOptions(rate, parsed.GetValue(_idle), items) { Repeats = parsed.GetValue(_repeat) };
        }

        Option<string>? stray = Array.Find([_idle, _items], option => parsed.GetValue(option) is not null);
        return stray is null ? null : throw new InputException(stray.Name, "is for commands", $"Add {_falsePerMinute.Name} 1.");
    }
}
