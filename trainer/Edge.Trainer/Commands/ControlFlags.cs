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
        "--flicker", "8,10,12", "The flicker frequencies in hertz [default: from class names like 13Hz, or the training spectra]");
    private readonly Option<double?> _recentre = Flag.Number(
        "--recentre", "S", "Follow the last so many seconds of signal, without labels; for imagery on new people", 1.0, 86_400);
    private readonly Option<int?> _best = Flag.Number(
        "--best-channels", "N", "Keep this many electrodes, chosen on the training data", 1, 256);
    private readonly Option<int?> _spares = Flag.Number(
        "--spare-electrodes", "N", "Keep deciding when this many electrodes come off [default: 0]", 0, 8);
    private readonly Option<double?> _falsePerMinute = Flag.Number(
        "--false-per-minute", "N", "Issue commands, with about this many false ones in an idle minute", 0.001, 60);
    private readonly Option<string> _idle = Flag.Text("--idle", "CLASS", "The class that commands nothing [default: one named like rest]");
    private readonly Option<string> _items = Flag.Text(
        "--items", "N|A,B,…", "Choose among flashed items, marked item1, item2… or by these names; for oddball data");

    public void AddTo(Command command) =>
        Array.ForEach<Option>([_flicker, _recentre, _best, _spares, _falsePerMinute, _idle, _items], command.Add);

    public StudyOptions Apply(ParseResult parsed, StudyOptions options) => options with
    {
        Flicker = parsed.GetValue(_flicker) is { } list ? Frequencies(list) : null,
        Recentre = parsed.GetValue(_recentre),
        BestChannels = parsed.GetValue(_best),
        SpareElectrodes = parsed.GetValue(_spares) ?? 0,
        Commands = Commands(parsed),
    };

    private static string[] Items(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
        ? [.. Enumerable.Range(1, Math.Clamp(count, 1, CommandRule.MaxItems + 1)).Select(number => $"item{number}")]
        : [.. NameList.Parse(text)];

    private double[] Frequencies(string list)
    {
        double[] frequencies = [.. list.Split(',', StringSplitOptions.TrimEntries).Select(Hertz)];
        return frequencies.Length <= MaxFrequencies && frequencies.DistinctBy(FlickerNames.Of).Count() == frequencies.Length
            ? frequencies
            : throw new InputException(_flicker.Name, "repeats a frequency, or has too many", $"Give at most {MaxFrequencies}, each once.");

        double Hertz(string text) =>
            double.TryParse(text.TrimEnd('H', 'h', 'z', 'Z'), NumberStyles.Float, CultureInfo.InvariantCulture, out double hertz)
            && hertz is >= FlickerNames.MinHertz and <= FlickerNames.MaxHertz
                ? hertz
                : throw new InputException(
                    _flicker.Name,
                    $"'{text}' is not a frequency from {FlickerNames.MinHertz} to {FlickerNames.MaxHertz} Hz",
                    "Write them like 8,10,12.");
    }

    private CommandOptions? Commands(ParseResult parsed)
    {
        if (parsed.GetValue(_falsePerMinute) is { } rate)
        {
            return new CommandOptions(rate, parsed.GetValue(_idle), parsed.GetValue(_items) is { } items ? Items(items) : []);
        }

        Option<string>? stray = Array.Find([_idle, _items], option => parsed.GetValue(option) is not null);
        return stray is null ? null : throw new InputException(stray.Name, "is for commands", $"Add {_falsePerMinute.Name} 1.");
    }
}
