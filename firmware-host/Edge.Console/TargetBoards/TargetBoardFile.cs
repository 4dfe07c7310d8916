using System.Text.Json;
using System.Text.Json.Serialization;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Core;
using Edge.Core.Signal;

namespace Edge.Console.TargetBoards;

/// <summary>Reads and checks the text of a board.</summary>
internal static class TargetBoardFile
{
    private const int MaxPlaces = 2 * ProtocolFile.MaxBoardCues, MaxTextLength = 60, MaxValueLength = 500, MaxRounds = 20;

    /// <summary>A shorter trial holds too few cycles, and the trainer takes a longer one for a state with no onset.</summary>
    private const double MinSeconds = 0.6, MaxSeconds = 2.4;

    private const string Fields =
        "The fields are title and targets; and, if wanted, summary, columns, runs, rounds, seconds and restSeconds. A target has "
        + "does (say, type, command, open, undo, speak, copy, clear, pause or gap), text and perhaps value.";

    public static TargetBoard Parse(string text, string name)
    {
        TargetBoard board = StrictJson.Parse(text, name, TargetBoardJson.Default.TargetBoard, Fields);
        foreach (var (index, target) in board.Targets.Index())
        {
            if (FaultOf(target) is var (cause, fix))
            {
                throw new InputException($"{name}, target {index + 1}", cause, fix);
            }
        }

        if (FaultOf(board) is var (boardCause, boardFix))
        {
            throw new InputException(name, boardCause, boardFix);
        }

        ProtocolFile.Check(board.Calibration(FlickerCodes.FullRefresh), name);
        return board;
    }

    private static (string Cause, string Fix)? FaultOf(TargetBoard board) => board switch
    {
        _ when !IsShortText(board.Title) => ("has no usable title", $"Give 1 to {MaxTextLength} characters."),
        { Selectable.Count: < 2 or > ProtocolFile.MaxBoardCues } =>
            ($"has {board.Selectable.Count} targets", $"Give 2 to {ProtocolFile.MaxBoardCues}, and open another board for more."),
        { Targets.Count: > MaxPlaces } => ("has too many gaps", $"Give at most {MaxPlaces} targets and gaps."),
        _ when board.Targets.Count(target => target.Does == TargetAction.Pause) > 1 => ("has two targets that pause", "Keep one."),
        { Rounds: < 1 or > MaxRounds } => ($"'rounds' is {board.Rounds}", $"Use 1 to {MaxRounds}."),
        { Seconds: < MinSeconds or > MaxSeconds } => ($"'seconds' is {board.Seconds}", $"Use {MinSeconds} to {MaxSeconds}."),
        _ => null,
    };

    private static (string Cause, string Fix)? FaultOf(BoardTarget? target) => target switch
    {
        _ when target is null || !Enum.IsDefined(target.Does) => ("does nothing that Edge knows", Fields),
        { Does: TargetAction.Gap } => null,
        _ when !IsShortText(target.Text) => ("has no usable text", $"Give 1 to {MaxTextLength} characters to show on it."),
        { Does: TargetAction.Command } when !Names.IsIdentifier(target.Value) || FlickerNames.Parse(target.Value) is not null =>
            ("has no usable name for its command", "Use a-z, 0-9 and dashes, as in turn-left. Edge adds the frequency."),
        { Does: TargetAction.Open } when !Names.IsIdentifier(target.Value) =>
            ("names no board to open", "Give the name of that board's file, as in phrases."),
        { Value.Length: > MaxValueLength } => ("has too long a value", $"Use at most {MaxValueLength} characters."),
        _ => null,
    };

    private static bool IsShortText(string text) => !string.IsNullOrWhiteSpace(text) && text.Length <= MaxTextLength;
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    AllowTrailingCommas = true,
    ReadCommentHandling = JsonCommentHandling.Skip,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(TargetBoard))]
internal sealed partial class TargetBoardJson : JsonSerializerContext;
