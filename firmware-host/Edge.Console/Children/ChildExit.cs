using System.Text.Json;
using Edge.Console.Input;

namespace Edge.Console.Children;

/// <summary>How a child ended, with the end of what it printed and no handler took.</summary>
internal sealed record ChildExit(string Program, int Code, string Output, string Error)
{
    private const int SignalBase = 128;

    public bool WasBadInput => Code == 2;

    /// <summary>Why it ended, for a person.</summary>
    public string Reason => Code switch
    {
        > SignalBase => $"{Program} was ended by signal {Code - SignalBase}.",
        not 0 when Error.Length > 0 => OwnError,
        _ => $"{Program} stopped with exit code {Code}.",
    };

    public JsonElement? Json => ParseObject(Output);

    /// <summary>From the program's first own line on: liblsl logs before it.</summary>
    private string OwnError => Error[Math.Max(0, Error.IndexOf($"{Program}: ", StringComparison.Ordinal))..];

    /// <summary>The object that it printed. If it failed, its reason becomes the console's refusal.</summary>
    public JsonElement Result() => Code == 0 && Json is { } json ? json : throw RefusalException.Conflict(Reason);

    /// <summary>Null unless the text is one JSON object; a child that is killed leaves half a line.</summary>
    public static JsonElement? ParseObject(string text)
    {
        try
        {
            return text.StartsWith('{') ? JsonElement.Parse(text) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
