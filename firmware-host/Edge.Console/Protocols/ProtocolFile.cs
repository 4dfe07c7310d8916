using System.Text.Json;
using System.Text.Json.Serialization;
using Edge.Console.Input;
using Edge.Core;
using Edge.Core.Signal;

namespace Edge.Console.Protocols;

/// <summary>Reads and checks the text of a protocol.</summary>
internal static class ProtocolFile
{
    public const int MaxSessionSeconds = 2 * 3600;

    /// <summary>Eight frequencies at five phases.</summary>
    public const int MaxBoardCues = 40;

    private const int MaxCues = 16, MaxColumns = 12;

    private const string Fields =
        "The fields are title, kind (tasks, rest, oddball, n-back, pictures or flicker), instructions, runs, trials, seconds and "
        + "restSeconds; and, if wanted, summary, jitterSeconds, leadInSeconds, breakSeconds, targetShare, back, cues and columns.";

    public static Protocol Parse(string text, string name)
    {
        Protocol protocol = StrictJson.Parse(text, name, ProtocolJson.Default.Protocol, Fields);
        Check(protocol, name);
        return protocol;
    }

    public static void Check(Protocol protocol, string name)
    {
        CheckNumbers(protocol, name);
        CheckCues(protocol, name);
    }

    private static void CheckNumbers(Protocol protocol, string name)
    {
        (string Field, double Value, double Min, double Max)[] ranges =
        [
            ("runs", protocol.Runs, 1, 20),
            ("trials", protocol.Trials, protocol.Kind == ProtocolKind.Rest ? 1 : 2, 1000),
            ("seconds", protocol.Seconds, 0.05, protocol.Kind == ProtocolKind.Rest ? 3600 : 300),
            ("restSeconds", protocol.RestSeconds, 0.05, 300),
            ("jitterSeconds", protocol.JitterSeconds, 0, 60),
            ("leadInSeconds", protocol.LeadInSeconds, 0, 60),
            ("breakSeconds", protocol.BreakSeconds, 0, 300),
            ("targetShare", protocol.TargetShare, 0.05, 0.5),
            ("back", protocol.Back, 0, 3),
            ("columns", protocol.Columns ?? 1, 1, MaxColumns),
            .. (protocol.Cues ?? []).Select(cue => ("gaps", (double)(cue?.Gaps ?? 0), 0.0, (double)MaxBoardCues)),
        ];
        foreach (var (field, value, min, max) in ranges)
        {
            if (!(value >= min && value <= max))
            {
                throw new InputException(name, $"'{field}' is {value}", $"Use {min} to {max}.");
            }
        }

        double trial = protocol.Seconds + protocol.RestSeconds + protocol.JitterSeconds;
        if (protocol.Runs * (protocol.LeadInSeconds + protocol.BreakSeconds + (protocol.Trials * trial)) > MaxSessionSeconds)
        {
            throw new InputException(name, "lasts more than two hours", "Use fewer or shorter runs.");
        }

        if (protocol.Kind == ProtocolKind.NBack && protocol.Trials < 2 * (protocol.Back + 1))
        {
            throw new InputException(name, "has too few trials to look that far back", $"Use at least {2 * (protocol.Back + 1)}.");
        }
    }

    private static void CheckCues(Protocol protocol, string name)
    {
        int maxCues = protocol.Kind == ProtocolKind.Board ? MaxBoardCues : MaxCues;
        string giveCues = $"Give 2 to {maxCues}, each with a label and a text.";
        string? fix = (protocol.Kind, protocol.Cues?.Count) switch
        {
            (ProtocolKind.NBack, not null) => "Remove them: n-back makes its own numbers.",
            (ProtocolKind.Oddball, not 2) => "Give two: the frequent one, then the rare one.",
            (ProtocolKind.Rest, null or 0) => "Give one for each condition, with a label and a text.",
            (ProtocolKind.Tasks, 1) => $"{giveCues} For one condition alone, use the kind rest.",
            (ProtocolKind.Tasks or ProtocolKind.Flicker or ProtocolKind.Board, null) or (not ProtocolKind.Rest, < 2) => giveCues,
            (_, int count) when count > maxCues => giveCues,
            (ProtocolKind.Flicker or ProtocolKind.Board, _) when protocol.Cues!.All(cue => Cue.FlickerOf(cue) is null) =>
                $"Label each target with its frequency, from {FlickerNames.MinHertz}Hz to {FlickerNames.MaxHertz}Hz.",
            (_, int count) when count > protocol.Trials => "Give at least as many trials as cues.",
            _ when !Enum.IsDefined(protocol.Kind) => Fields,
            _ => null,
        };
        if (fix is not null)
        {
            throw new InputException(name, "its cues do not fit its kind", fix);
        }

        HashSet<string> labels = [];
        foreach (Cue? cue in protocol.Cues ?? [])
        {
            bool isFlicker = Cue.FlickerOf(cue) is not null && Names.IsListItem(cue!.Label);
            string label = isFlicker ? cue!.Label : Names.Identifier(cue?.Label, $"{name}, a cue's label");
            if (!labels.Add(label))
            {
                throw new InputException(name, $"two cues are labelled '{label}'", "Give each its own label.");
            }
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    AllowTrailingCommas = true,
    ReadCommentHandling = JsonCommentHandling.Skip,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Protocol))]
internal sealed partial class ProtocolJson : JsonSerializerContext;
