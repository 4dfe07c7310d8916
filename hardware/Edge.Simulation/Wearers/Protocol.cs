using System.Globalization;
using Edge.Core;
using Edge.Core.Models;
using Edge.Simulation.Sources;

namespace Edge.Simulation.Wearers;

/// <summary>What a wearer is put through: a cycle of mental states, and stimuli in random order.</summary>
/// <param name="Cues">States and their seconds.</param>
/// <param name="Stimuli">Labels and their odds.</param>
/// <param name="Interval">Seconds between stimuli.</param>
internal sealed record Protocol(
    (string Label, double Value)[] Cues, (string Label, double Value)[] Stimuli, double Interval = Protocol.UsualInterval)
{
    private const double UsualInterval = 0.8, UsualCue = 10, LeadIn = 1, Min = 0.05, Max = 86_400;
    private const int MaxLabelLength = 60;

    /// <summary>It was not asked for, so it ends when a marker comes from outside.</summary>
    public bool IsDefault { get; init; }

    /// <exception cref="InputException">The cues or the stimuli cannot be understood.</exception>
    public static Protocol Of(Wearer wearer)
    {
        const string CueForm = "Write states with their seconds, as in eyes-open:10,eyes-closed:10.";
        const string StimulusForm = "Write labels with their odds, then the interval, as in standard:4,target:1@0.8.";
        string[] stimuli = wearer.Stimuli?.Split('@', 2) ?? [];
        return new Protocol(
            wearer.Cues is null ? [] : Items("--cues", wearer.Cues, UsualCue, CueForm),
            stimuli.Length == 0 ? [] : Items("--stimuli", stimuli[0], 1, StimulusForm),
            stimuli.Length < 2 ? UsualInterval : Number("--stimuli", stimuli[1], StimulusForm));
    }

    /// <summary>Gives a model something to decide on: its triggers, or each of its classes in turn.</summary>
    public static Protocol For(Model model) => new(
        model.IsEventLocked || model.IsCohort ? [] : [.. model.Classes.Select(name => (name, Math.Max(6, 4 * model.WindowSeconds)))],
        [.. model.Triggers.Select(name => (name, name is "standard" or "nontarget" ? 4.0 : 1.0))],
        model.Rule.Trials is null ? UsualInterval : model.WindowSeconds + UsualInterval)
    {
        IsDefault = true,
    };

    public IEnumerable<ScriptedMarker> Markers(int rate, int seed)
    {
        SeededRandom random = SeededRandom.Of("order", seed);
        double cueAt = Cues.Length > 0 ? 0 : double.PositiveInfinity;
        double odds = 0;
        foreach ((_, double share) in Stimuli)
        {
            odds += share;
        }

        long cue = 0, stimulus = 0;
        while (Cues.Length + Stimuli.Length > 0)
        {
            double stimulusAt = Stimuli.Length > 0 ? LeadIn + (stimulus * Interval) : double.PositiveInfinity;
            if (cueAt <= stimulusAt)
            {
                (string label, double seconds) = Cues[cue++ % Cues.Length];
                long first = (long)Math.Round(cueAt * rate);
                cueAt += seconds;
                yield return new ScriptedMarker(label, first, (long)Math.Round(cueAt * rate) - first);
            }
            else
            {
                stimulus++;
                yield return new ScriptedMarker(Draw(random.Between(0, odds)), (long)Math.Round(stimulusAt * rate), 0);
            }
        }
    }

    private static (string, double)[] Items(string option, string text, double usual, string form) =>
    [
        .. text.Split(',').Select(item => item.Split(':', 2, StringSplitOptions.TrimEntries)).Select(parts =>
            parts[0].Length is > 0 and <= MaxLabelLength && !parts[0].Any(char.IsControl)
                ? (parts[0], parts.Length == 1 ? usual : Number(option, parts[1], form))
                : throw new InputException(option, $"a name is empty, unprintable or over {MaxLabelLength} characters", form)),
    ];

    private static double Number(string option, string text, string form) =>
        double.TryParse(text.Trim().TrimEnd('s'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value is >= Min and <= Max
            ? value
            : throw new InputException(option, $"'{text}' is not a number from {Min} to {Max}", form);

    private string Draw(double lot)
    {
        int index = 0;
        while (lot >= Stimuli[index].Value && index + 1 < Stimuli.Length)
        {
            lot -= Stimuli[index].Value;
            index++;
        }

        return Stimuli[index].Label;
    }
}
