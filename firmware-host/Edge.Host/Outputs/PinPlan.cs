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

    public IEnumerable<int> Outputs => [.. Classes.Select(output => output.Pin), .. new[] { Led, Buzzer }.OfType<int>()];

    public GpioLines? Claim(int? pin, LineFlags flags) => pin is int number ? Claim([number], flags) : null;

    public GpioLines Claim(int[] pins, LineFlags flags)
    {
        using GpioChip chip = GpioChip.Open(Chip);
        return chip.Request(pins, flags);
    }

    /// <exception cref="InputException">A pin does not exist or has two uses.</exception>
    public void CheckBeside(int[] boardPins)
    {
        int[] pins = [.. Outputs, .. new[] { Button, Trigger }.OfType<int>()];
        foreach (int pin in pins)
        {
            string? cause = pin switch
            {
                _ when pin is < 0 or > BoardRules.MaxPin || pins.Length > GpioLines.MaxPins => "is out of range",
                _ when boardPins.Contains(pin) => "belongs to the board",
                _ when pins.Count(other => other == pin) > 1 => "is given two uses",
                _ => null,
            };
            if (cause is not null)
            {
                throw new InputException($"GPIO {pin}", cause, "Choose a free pin by its BCM number, such as 17 or 27.");
            }
        }
    }

    /// <exception cref="InputException">The trigger pin gives the model a marker that it ignores.</exception>
    public void CheckFor(Model model, string path)
    {
        if (Trigger is not null && model.FrontEnd.Epochs is { AcceptsAnyTrigger: false })
        {
            throw new InputException(
                path,
                "averages each kind of stimulus apart, and a pulse on --trigger-pin does not say which kind it was",
                "Send markers with their labels instead, or train with --average 1.");
        }
    }
}
