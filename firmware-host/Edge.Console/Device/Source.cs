using System.Globalization;
using System.Text.Json;
using Edge.Console.Input;
using Edge.Console.Setup;
using Edge.Console.Storage;

namespace Edge.Console.Device;

/// <summary>Where samples come from, as arguments of edge-host.</summary>
internal sealed class Source(Settings settings)
{
    public const string Control = "control", Patient = "patient";

    public Origin Origin { get; private set; } = settings.Board switch
    {
        null => Origin.Replay,
        "simulated" => Origin.Synthetic,
        _ => Origin.Headset,
    };

    public string Name => Path.GetFileName(settings.Board ?? settings.Replay!);

    public string[] Arguments =>
        [settings.Board is null ? "--replay" : "--board", settings.Board ?? settings.Replay!, .. settings.BoardOptions];

    public IReadOnlyList<string> LiveOptions => settings.LiveOptions;

    /// <summary>
    /// A board file or an option can ask for the simulator too, and only the host knows. Its self-test and its start line say so.
    /// </summary>
    public void Learn(JsonElement? hostOutput)
    {
        if (Origin == Origin.Headset && (Says("simulated") || Says("synthetic")))
        {
            Origin = Origin.Synthetic;
        }

        bool Says(string name) => hostOutput?.TryGetProperty(name, out JsonElement flag) == true && flag.ValueKind == JsonValueKind.True;
    }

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
