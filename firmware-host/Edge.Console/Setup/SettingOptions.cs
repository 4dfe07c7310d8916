using System.CommandLine;
using Edge.Core;

namespace Edge.Console.Setup;

/// <summary>Gathers settings by name. The command line wins over the environment, and that over the settings file.</summary>
internal sealed class SettingOptions
{
    public const string Prefix = "EDGE_CONSOLE_";
    private const int LargestFile = 64 << 10;

    // The token has no option: other users of the machine can read a command line.
    private static readonly string[] Known = ["board", "replay", "board-options", "live-options", "listen", "data", "hosts", "token"];

    private readonly Option<string> _file = Text("settings", "FILE", "Lines such as EDGE_CONSOLE_BOARD=pieeg, as systemd reads them");
    private readonly Option<string>[] _options =
    [
        Text("board", "NAME|FILE", "The board's profile; 'simulated' is the synthetic wearer"),
        Text("replay", "RECORDING", "Play this recording in a loop instead"),
        Text("board-options", "TEXT", "More of edge-host's options for the board or replay, as in --board-options='--gain 12'"),
        Text("live-options", "TEXT", "More options for `edge-host run`, as in --live-options='--osc 127.0.0.1:9000'"),
        Text("listen", "ADDRESS:PORT", $"Where to listen; any address but loopback needs the token [default: {Settings.DefaultAddress}]"),
        Text("data", "FOLDER", "Where recordings, models and protocols are kept [default: ~/.local/share/edge]"),
        Text("hosts", "NAME,NAME", "More names that browsers reach this machine by"),
    ];

    public void AddTo(Command command)
    {
        foreach (Option option in _options.Append(_file))
        {
            command.Options.Add(option);
        }
    }

    public Dictionary<string, string> Read(ParseResult parsed) => Merge(
        parsed.GetValue(_file) is { } path ? ReadFile(path) : [],
        Known.Select(name => (name, Environment.GetEnvironmentVariable(Variable(name)))),
        _options.Select(option => (option.Name.TrimStart('-'), parsed.GetValue(option))));

    /// <summary>Later layers win. Board and replay are one choice, so a layer that names either replaces both.</summary>
    private static Dictionary<string, string> Merge(params IEnumerable<(string Name, string? Value)>[] layers)
    {
        Dictionary<string, string> merged = [];
        foreach (var layer in layers)
        {
            var given = layer.Where(setting => !string.IsNullOrEmpty(setting.Value)).ToList();
            if (given.Exists(setting => setting.Name is "board" or "replay"))
            {
                merged.Remove("board");
                merged.Remove("replay");
            }

            given.ForEach(setting => merged[setting.Name] = setting.Value!);
        }

        return merged;
    }

    private static List<(string, string?)> ReadFile(string path)
    {
        try
        {
            return new FileInfo(path).Length > LargestFile
                ? throw new InputException(path, "is too large to be a settings file", "Check the path.")
                : [.. File.ReadLines(path)
                    .Select((line, index) => (Text: line.Trim(), Place: $"{path}, line {index + 1}"))
                    .Where(line => line.Text is [not ('#' or ';'), ..])
                    .Select(line => ParseLine(line.Text, line.Place))];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, "cannot be read", "Check the path and its permissions.", failure);
        }
    }

    private static (string, string?) ParseLine(string line, string place) =>
        line.Split('=', 2, StringSplitOptions.TrimEntries) is [string key, string value]
        && Array.Find(Known, name => Variable(name) == key) is { } setting
            ? (setting, value.Trim('"', '\''))
            : throw new InputException(
                place, "is not a setting", $"Write NAME=value, with one of {string.Join(", ", Known.Select(Variable))}.");

    private static string Variable(string name) => Prefix + name.ToUpperInvariant().Replace('-', '_');

    private static Option<string> Text(string name, string value, string description) =>
        new($"--{name}") { HelpName = value, Description = description };
}
