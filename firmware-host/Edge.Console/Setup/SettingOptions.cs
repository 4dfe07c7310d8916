using System.CommandLine;
using Edge.Core;

namespace Edge.Console.Setup;

/// <summary>Gathers settings by name. The command line wins over the environment, and that over the settings file.</summary>
internal sealed class SettingOptions
{
    public const string Prefix = "EDGE_CONSOLE_";
    private const int MaxFileBytes = 64 << 10;

    // The token has no option: other users of the machine can read a command line.
    private const string Token = "token";
    private static readonly string[] Sources = ["board", "replay", "lsl-input"];

    private readonly Option<bool> _lsl = new("--lsl") { Description = "Publish the signal, markers and decisions on Lab Streaming Layer" };
    private readonly Option<string> _file = Text("settings", "FILE", "Lines such as EDGE_CONSOLE_BOARD=pieeg, as systemd reads them");
    private readonly Option<string>[] _options =
    [
        Text("board", "NAME|FILE", "The board's profile; 'simulated' is the synthetic wearer"),
        Text("replay", "RECORDING", "Play this recording in a loop instead"),
        Text("lsl-input", "NAME", "Take this Lab Streaming Layer stream instead"),
        Text("lsl-markers", "NAME", "Add the markers of this stream"),
        Text("board-options", "TEXT", "More of edge-host's options for the board or replay, as in --board-options='--gain 12'"),
        Text("live-options", "TEXT", "More options for `edge-host run`, as in --live-options='--osc 127.0.0.1:9000'"),
        Text("listen", "ADDRESS:PORT", $"Where to listen; any address but loopback needs the token [default: {Settings.DefaultAddress}]"),
        Text("data", "FOLDER", "Where recordings, models and protocols are kept [default: ~/.local/share/edge]"),
        Text("hosts", "NAME,NAME", "More names that browsers reach this machine by"),
        Text("allow-origin", "URL,URL", "Let the pages of these sites use the feed, with the token"),
        Text("https", "self|FILE", "Encrypt, with a self-made certificate or the one in this PEM file"),
        Text("https-key", "FILE", "The certificate's private key, if it is in a PEM file of its own"),
        Text("park-after", "SECONDS", "Power the chip down when nothing has used it for so long; 0 for never [default: 60]"),
    ];

    private IEnumerable<string> Known => [.. _options.Select(NameOf), NameOf(_lsl), Token];

    public void AddTo(Command command)
    {
        foreach (Option option in (Option[])[.. _options, _lsl, _file])
        {
            command.Options.Add(option);
        }
    }

    public Dictionary<string, string> Read(ParseResult parsed) => Merge(
        parsed.GetValue(_file) is { } path ? ReadFile(path) : [],
        Known.Select(name => (name, Environment.GetEnvironmentVariable(Variable(name)))),
        [.. _options.Select(option => (NameOf(option), parsed.GetValue(option))), (NameOf(_lsl), parsed.GetValue(_lsl) ? "true" : null)]);

    /// <summary>Later layers win. The source is one choice, so a layer that names any replaces all.</summary>
    private static Dictionary<string, string> Merge(params IEnumerable<(string Name, string? Value)>[] layers)
    {
        Dictionary<string, string> merged = [];
        foreach (var layer in layers)
        {
            var given = layer.Where(setting => !string.IsNullOrEmpty(setting.Value)).ToList();
            if (given.Exists(setting => Sources.Contains(setting.Name)))
            {
                Array.ForEach(Sources, source => merged.Remove(source));
            }

            given.ForEach(setting => merged[setting.Name] = setting.Value!);
        }

        return merged;
    }

    private static string NameOf(Option option) => option.Name.TrimStart('-');

    private static string Variable(string name) => Prefix + name.ToUpperInvariant().Replace('-', '_');

    private static Option<string> Text(string name, string value, string description) =>
        new($"--{name}") { HelpName = value, Description = description };

    private List<(string, string?)> ReadFile(string path)
    {
        try
        {
            if (new FileInfo(path).Length > MaxFileBytes)
            {
                throw new InputException(path, "is too large to be a settings file", "Check the path.");
            }

            return
            [
                .. File.ReadLines(path)
                    .Select((line, index) => (Text: line.Trim(), Place: $"{path}, line {index + 1}"))
                    .Where(line => line.Text is [not ('#' or ';'), ..])
                    .Select(line => ParseLine(line.Text, line.Place)),
            ];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, "cannot be read", "Check the path and its permissions.", failure);
        }
    }

    private (string, string?) ParseLine(string line, string place)
    {
        string[] parts = line.Split('=', 2, StringSplitOptions.TrimEntries);
        if (parts.Length == 2 && Known.FirstOrDefault(name => Variable(name) == parts[0]) is { } setting)
        {
            return (setting, parts[1].Trim('"', '\''));
        }

        throw new InputException(place, "is not a setting", $"Write NAME=value, with one of {string.Join(", ", Known.Select(Variable))}.");
    }
}
