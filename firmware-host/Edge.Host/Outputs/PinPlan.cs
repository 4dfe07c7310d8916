using Edge.Core;
using Edge.Core.Models;
using Edge.Hardware.Boards;
using Edge.Hardware.Linux;

namespace Edge.Host.Outputs;

/// <summary>
/// The GPIO pins that a session uses beside the board's, by BCM number. They are real pins even when the board is simulated.
/// </summary>
internal sealed record PinPlan
{
    public (string Class, int Pin)[] Classes { get; init; } = [];

    public int? Led { get; init; }

    public int? Buzzer { get; init; }

    public int? Button { get; init; }

    public int? Trigger { get; init; }

    public bool TriggerFalls { get; init; }

    /// <summary>The controller's label; null for a Raspberry Pi's.</summary>
    public string? Chip { get; init; }

    public GpioLines? Claim(int? pin, LineFlags flags) => pin is int number ? Claim([number], flags) : null;

    public GpioLines Claim(int[] pins, LineFlags flags)
    {
        using GpioChip chip = GpioChip.Open(Chip);
        return chip.Request(pins, flags);
    }

    /// <exception cref="InputException">A pin does not exist or has two uses.</exception>
    public void CheckBeside(int[] boardPins)
    {
        int[] pins = [.. Classes.Select(output => output.Pin), .. new[] { Led, Buzzer, Button, Trigger }.OfType<int>()];
        foreach (int pin in pins)
        {
            string? cause = pin is < 0 or > BoardRules.MaxPin || pins.Length > GpioLines.MaxPins ? "is out of range"
                : boardPins.Contains(pin) ? "belongs to the board"
                : pins.Count(other => other == pin) > 1 ? "is given two uses"
                : null;
            if (cause is not null)
            {
                throw new InputException($"GPIO {pin}", cause, "Choose a free pin by its BCM number, such as 17 or 27.");
            }
        }
    }

    /// <exception cref="InputException">A pin is for a class that the model lacks.</exception>
    public void CheckClasses(Model model, string path)
    {
        if (Array.Find(Classes, output => !model.Classes.Contains(output.Class)).Class is string missing)
        {
            throw new InputException(
                path, $"has no class '{missing}', which --pin names", $"Its classes are {string.Join(", ", model.Classes)}.");
        }
    }
}
