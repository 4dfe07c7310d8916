using System.Globalization;
using System.Text.Json;
using Edge.Console.Input;
using Edge.Console.Setup;
using Edge.Console.Storage;

namespace Edge.Console.Device;

/// <summary>Where samples come from, as arguments of edge-host.</summary>
internal sealed class Source(Settings settings, DeviceMemory memory)
{
    public const string Control = "control", Patient = "patient";

    public Origin Origin { get; private set; } = settings switch
    {
        { Replay: not null } => Origin.Replay,
        { Board: "simulated" } => Origin.Synthetic,
        _ => Origin.Headset,
    };

    public string Name => settings.LslInput ?? Path.GetFileName(settings.Board ?? settings.Replay!);

    /// <summary>Null for a replay or a stream, whose electrodes and gain are their own.</summary>
    public string? Board => settings.Board;

    /// <summary>Whether there is a chip, real or simulated, to test.</summary>
    public bool HasChip => settings.LslInput is null;

    public string[] Arguments => settings switch
    {
        { LslInput: { } stream } => ["--lsl-input", stream, .. settings.BoardOptions],
        { Replay: { } file } => ["--replay", file, .. settings.BoardOptions],
        _ => ["--board", settings.Board!, .. Overridden(settings.BoardOptions, [.. memory.Settings.BoardOptions()])],
    };

    /// <summary>A muted model decides, but sends no OSC, sets no pin and presses no key.</summary>
    public IEnumerable<string> LiveOptions(IReadOnlyList<string> classes, bool muted)
    {
        List<string> options = Overridden(settings.LiveOptions, [.. memory.Settings.LiveOptions(classes)]);
        return muted ? Without(options, ["--osc", "--pin", "--key"]) : options;
    }

    /// <summary>
    /// A board file or an option can ask for the simulator too, and only the host knows. Its self-test and its start line say so.
    /// </summary>
    public void Learn(JsonElement? hostOutput)
    {
        if (Origin == Origin.Headset && (hostOutput?.FlagOf("simulated") == true || hostOutput?.FlagOf("synthetic") == true))
        {
            Origin = Origin.Synthetic;
        }
    }

    /// <summary>An endless stream in real time, which joins the lab's streams if the console was asked to.</summary>
    public string[] Streaming(string? participant = null, string? group = null)
    {
        string[] publishing = settings.PublishesLsl ? ["--lsl"] : [];
        string[] markers = settings.LslMarkers is { } stream ? ["--lsl-markers", stream] : [];
        return [.. Endless(participant, group), .. publishing, .. markers];
    }

    /// <summary>Each participant code gets a synthetic person of its own, with new noise each time.</summary>
    public string[] Endless(string? participant, string? group) => Origin switch
    {
        Origin.Replay => [.. Arguments, "--loop"],
        Origin.Synthetic when HasChip =>
        [
            .. Arguments,
            "--seed", Random.Shared.Next().ToString(CultureInfo.InvariantCulture),
            "--wearer", Names.Digest(participant ?? ""),
            "--wearer-group", group == Patient ? Patient : Control,
        ],
        _ => Arguments,
    };

    /// <summary>The options given at start-up, with those that the browser also sets replaced by the browser's.</summary>
    private static List<string> Overridden(IReadOnlyList<string> given, string[] overriding) =>
        [.. overriding, .. Without(given, [.. overriding.Select(FlagOf)])];

    private static List<string> Without(IReadOnlyList<string> given, HashSet<string> flags)
    {
        List<string> options = [];
        for (int index = 0; index < given.Count; index++)
        {
            if (flags.Contains(given[index]))
            {
                // Its value is the next word.
                index++;
            }
            else if (!flags.Contains(FlagOf(given[index])))
            {
                options.Add(given[index]);
            }
        }

        return options;
    }

    private static string FlagOf(string option) => option.Split('=')[0];
}
