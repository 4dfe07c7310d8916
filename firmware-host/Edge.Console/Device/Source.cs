using System.Globalization;
using Edge.Console.Input;
using Edge.Console.Setup;
using Edge.Console.Storage;

namespace Edge.Console.Device;

/// <summary>Where samples come from, as arguments of edge-host.</summary>
internal sealed class Source(Settings settings)
{
    public const string Control = "control", Patient = "patient";

    public Origin Origin => settings.Board switch
    {
        null => Origin.Replay,
        "simulated" => Origin.Synthetic,
        _ => Origin.Headset,
    };

    public string Name => Path.GetFileName(settings.Board ?? settings.Replay!);

    public string[] Arguments => settings.Board is { } board ? ["--board", board] : ["--replay", settings.Replay!];

    /// <summary>An endless stream. Each participant code gets a synthetic person of its own, with new noise each time.</summary>
    public string[] Streaming(string? participant = null, string? group = null) => Origin switch
    {
        Origin.Replay => [.. Arguments, "--loop"],
        Origin.Synthetic =>
        [
            .. Arguments,
            "--seed", Random.Shared.Next().ToString(CultureInfo.InvariantCulture),
            "--wearer", Names.Digest(participant ?? ""),
            "--wearer-group", group == Patient ? Patient : Control,
        ],
        _ => Arguments,
    };
}
