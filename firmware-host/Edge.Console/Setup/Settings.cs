using System.CommandLine.Parsing;
using System.Net;
using Edge.Core;

namespace Edge.Console.Setup;

/// <summary>The console's settings, checked.</summary>
internal sealed record Settings(string? Board, string? Replay, IPEndPoint Listen, string Data, IReadOnlyList<string> Hosts, string? Token)
{
    public const string DefaultAddress = "127.0.0.1:8080";
    private const int MinTokenLength = 16;

    /// <summary>For every edge-host. Like all settings they come from whoever started the console, never from a browser.</summary>
    public IReadOnlyList<string> BoardOptions { get; init; } = [];

    /// <summary>For <c>edge-host run</c>.</summary>
    public IReadOnlyList<string> LiveOptions { get; init; } = [];

    public bool IsLoopback => IPAddress.IsLoopback(Listen.Address);

    /// <summary>Further host names mean that a proxy passes other machines' requests to loopback.</summary>
    public bool NeedsToken => Token is not null || !IsLoopback || Hosts.Count > 0;

    public static Settings From(IReadOnlyDictionary<string, string> values)
    {
        string? board = values.GetValueOrDefault("board"), replay = values.GetValueOrDefault("replay");
        if (board is null == replay is null)
        {
            throw new InputException(
                "edge-console", "needs either --board or --replay", "To try it without hardware, use --board simulated.");
        }

        if (replay is not null && !File.Exists(replay))
        {
            throw new InputException(replay, "does not exist", "Check the path after --replay.");
        }

        string? token = values.GetValueOrDefault("token");
        if (token is not null && (token.Length < MinTokenLength || !token.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')))
        {
            string fix = $"Use at least {MinTokenLength} letters, digits and dashes, or leave it out to have one made.";
            throw new InputException($"{SettingOptions.Prefix}TOKEN", "is too short or has other characters", fix);
        }

        return new Settings(
            board,
            replay is null ? null : Path.GetFullPath(replay),
            ParseAddress(values.GetValueOrDefault("listen", DefaultAddress)),
            Path.GetFullPath(values.GetValueOrDefault("data") ?? DefaultData()),
            values.GetValueOrDefault("hosts", "").Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries),
            token)
        {
            BoardOptions = [.. CommandLineParser.SplitCommandLine(values.GetValueOrDefault("board-options", ""))],
            LiveOptions = [.. CommandLineParser.SplitCommandLine(values.GetValueOrDefault("live-options", ""))],
        };
    }

    private static IPEndPoint ParseAddress(string text) =>
        IPEndPoint.TryParse(text.Replace("localhost:", "127.0.0.1:", StringComparison.OrdinalIgnoreCase), out IPEndPoint? address)
        && text.EndsWith($":{address.Port}", StringComparison.Ordinal)
            ? address
            : throw new InputException(
                $"--listen {text}", "is not an address and port", $"Write it like {DefaultAddress} or 0.0.0.0:8080.");

    private static string DefaultData() =>
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify)
        is [_, ..] folder
            ? Path.Combine(folder, "edge")
            : throw new InputException("--data", "has no default, as this user has no home folder", "Name a folder for the library.");
}
