using System.Globalization;
using System.Text.RegularExpressions;
using Edge.Console.Input;
using Edge.Core;

namespace Edge.Console.Device;

/// <summary>What a browser may set of the device. Each wins over the same option given when the console was started.</summary>
/// <param name="Electrodes">The electrode on each input, with - for an unused one.</param>
/// <param name="Gain">For all inputs.</param>
/// <param name="Osc">Where to send decisions, as HOST:PORT.</param>
/// <param name="Pins">The BCM pin that each class holds high.</param>
/// <param name="Dwell">How long an answer must last to be held, in seconds.</param>
/// <param name="ResumeLive">Whether a model that is live when the console stops is live again when it starts.</param>
/// <param name="Keys">The key that each class presses.</param>
internal sealed partial record DeviceSettings(
    IReadOnlyList<string>? Electrodes = null,
    int? Gain = null,
    string? Osc = null,
    IReadOnlyDictionary<string, int>? Pins = null,
    double? Dwell = null,
    bool ResumeLive = false,
    IReadOnlyDictionary<string, string>? Keys = null)
{
    private const int MaxPin = 27, MaxDwellSeconds = 60;

    public void Check()
    {
        if (Electrodes is not null)
        {
            Names.Electrodes(Electrodes);
        }

        if (Osc is not null && !HostAndPort().IsMatch(Osc))
        {
            throw new InputException("OSC", "is not a host and port", "Write it like 127.0.0.1:9000.");
        }

        if (Pins?.Any(pin => !Names.IsListItem(pin.Key) || pin.Value is < 0 or > MaxPin) == true)
        {
            throw new InputException("Pins", "has one that a Pi's header lacks", $"Use BCM numbers from 0 to {MaxPin}.");
        }

        if (Keys?.Any(key => !Names.IsListItem(key.Key) || !KeyName().IsMatch(key.Value ?? "")) == true)
        {
            throw new InputException("Keys", "has one that is not a key's name", "Write them like a, 7, space, enter or left.");
        }

        if (Dwell is < 0 or > MaxDwellSeconds)
        {
            throw new InputException("Dwell", "is out of range", $"Use 0 to {MaxDwellSeconds} seconds.");
        }
    }

    /// <summary>As options of edge-host. Each is one word, so that no value can be taken for another option.</summary>
    public IEnumerable<string> BoardOptions()
    {
        if (Electrodes is not null)
        {
            yield return $"--electrodes={string.Join(',', Electrodes)}";
        }

        if (Gain is not null)
        {
            yield return $"--gain={Gain}";
        }
    }

    /// <summary>As options of <c>edge-host run</c>, for a model with these classes.</summary>
    public IEnumerable<string> LiveOptions(IReadOnlyList<string> classes)
    {
        if (Osc is not null)
        {
            yield return $"--osc={Osc}";
        }

        if (Dwell is not null)
        {
            yield return string.Create(CultureInfo.InvariantCulture, $"--dwell={Dwell}");
        }

        foreach (var (name, pin) in Pins?.Where(pin => classes.Contains(pin.Key)) ?? [])
        {
            yield return $"--pin={name}={pin}";
        }

        foreach (var (name, key) in Keys?.Where(key => classes.Contains(key.Key)) ?? [])
        {
            yield return $"--key={name}={key}";
        }
    }

    [GeneratedRegex(@"^([A-Za-z0-9][A-Za-z0-9.-]*|\[[0-9A-Fa-f:]+\]):[0-9]{1,5}\z")]
    private static partial Regex HostAndPort();

    /// <summary>Only its form: the host knows which keys there are.</summary>
    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9_+-]{0,39}\z")]
    private static partial Regex KeyName();
}
