using System.CommandLine.Parsing;
using System.Globalization;
using System.Net;
using Edge.Core;

namespace Edge.Console.Setup;

/// <summary>The console's settings, checked.</summary>
internal sealed record Settings(string? Board, string? Replay, IPEndPoint Listen, string Data, IReadOnlyList<string> Hosts, string? Token)
{
    public const string DefaultAddress = "127.0.0.1:8080";
    private const int MinTokenLength = 16;

    /// <summary>For every edge-host. Free-form options come from whoever started the console, never from a browser.</summary>
    public IReadOnlyList<string> BoardOptions { get; init; } = [];

    /// <summary>For <c>edge-host run</c>.</summary>
    public IReadOnlyList<string> LiveOptions { get; init; } = [];

    public string? LslInput { get; init; }

    public string? LslMarkers { get; init; }

    public bool PublishesLsl { get; init; }

    /// <summary>Null for plain HTTP; else "self", or the certificate's file.</summary>
    public string? Https { get; init; }

    public string? HttpsKey { get; init; }

    /// <summary>How long the device monitors for nobody. With --lsl it is for ever, as the console cannot see who listens.</summary>
    public TimeSpan ParkAfter { get; init; }

    /// <summary>Other sites whose pages may use the feed, each as a browser writes it in the Origin header.</summary>
    public IReadOnlyList<string> AllowedOrigins { get; init; } = [];

    public bool IsLoopback => IPAddress.IsLoopback(Listen.Address);

    /// <summary>Further host names mean that a proxy passes other machines' requests to loopback.</summary>
    public bool NeedsToken => Token is not null || !IsLoopback || Hosts.Count > 0 || AllowedOrigins.Count > 0;

    public static Settings From(IReadOnlyDictionary<string, string> values)
    {
        string? board = values.GetValueOrDefault("board");
        string? replay = values.GetValueOrDefault("replay");
        string? stream = values.GetValueOrDefault("lsl-input");
        if (new[] { board, replay, stream }.Count(source => source is not null) != 1)
        {
            const string Fix = "To try it without hardware, use --board simulated.";
            throw new InputException("edge-console", "needs either --board or --replay, or else --lsl-input", Fix);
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

        if (values.ContainsKey("https-key") && !values.ContainsKey("https"))
        {
            throw new InputException("--https-key", "has no certificate", "Name that with --https.");
        }

        bool publishesLsl = ParseFlag("lsl", values.GetValueOrDefault("lsl", "false"));
        return new Settings(
            board,
            replay is null ? null : Path.GetFullPath(replay),
            ParseAddress(values.GetValueOrDefault("listen", DefaultAddress)),
            Path.GetFullPath(values.GetValueOrDefault("data") ?? DefaultData()),
            Items(values.GetValueOrDefault("hosts", "")),
            token)
        {
            BoardOptions = [.. CommandLineParser.SplitCommandLine(values.GetValueOrDefault("board-options", ""))],
            LiveOptions = [.. CommandLineParser.SplitCommandLine(values.GetValueOrDefault("live-options", ""))],
            AllowedOrigins = [.. Items(values.GetValueOrDefault("allow-origin", "")).Select(ParseOrigin)],
            LslInput = stream,
            LslMarkers = values.GetValueOrDefault("lsl-markers"),
            PublishesLsl = publishesLsl,
            Https = values.GetValueOrDefault("https"),
            HttpsKey = values.GetValueOrDefault("https-key"),
            ParkAfter = ParseParkAfter(values.GetValueOrDefault("park-after", publishesLsl ? "0" : "60")),
        };
    }

    private static string[] Items(string text) => text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    /// <summary>A browser tells only a page's scheme, host and port, so a path is dropped.</summary>
    private static string ParseOrigin(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out Uri? address) || address.Scheme is not ("http" or "https"))
        {
            const string Fix = "Write it like http://localhost:3000. A page must be served, since a file has no origin.";
            throw new InputException($"--allow-origin {text}", "is not a site's address", Fix);
        }

        string host = address.HostNameType == UriHostNameType.Dns ? address.IdnHost : address.Host;
        return address.IsDefaultPort ? $"{address.Scheme}://{host}" : $"{address.Scheme}://{host}:{address.Port}";
    }

    private static bool ParseFlag(string name, string text) => text.ToLowerInvariant() switch
    {
        "true" or "1" or "yes" => true,
        "false" or "0" or "no" => false,
        _ => throw new InputException($"{SettingOptions.Prefix}{name.ToUpperInvariant()}", $"is '{text}'", "Write true or false."),
    };

    private static TimeSpan ParseParkAfter(string text)
    {
        const int MaxSeconds = 86_400;
        if (!double.TryParse(text, CultureInfo.InvariantCulture, out double seconds) || seconds is not (>= 0 and <= MaxSeconds))
        {
            throw new InputException($"--park-after {text}", "is not a time", $"Give up to {MaxSeconds} seconds, or 0 for never.");
        }

        return seconds == 0 ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(seconds);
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
