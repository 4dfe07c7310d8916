using System.Text.Json.Serialization;
using Edge.Console.Protocols;
using Edge.Core.Signal;

namespace Edge.Console.TargetBoards;

/// <summary>What selecting a target does.</summary>
internal enum TargetAction
{
    [JsonStringEnumMemberName("say")]
    Say,

    [JsonStringEnumMemberName("type")]
    Type,

    [JsonStringEnumMemberName("command")]
    Command,

    [JsonStringEnumMemberName("open")]
    Open,

    [JsonStringEnumMemberName("undo")]
    Undo,

    [JsonStringEnumMemberName("speak")]
    Speak,

    [JsonStringEnumMemberName("copy")]
    Copy,

    [JsonStringEnumMemberName("clear")]
    Clear,

    [JsonStringEnumMemberName("pause")]
    Pause,

    /// <summary>No target, but an empty place.</summary>
    [JsonStringEnumMemberName("gap")]
    Gap,
}

/// <summary>One place on a board.</summary>
/// <param name="Does">Its action.</param>
/// <param name="Text">What it shows.</param>
/// <param name="Value">The command's name, or the board to open; or what to say or type, if that is not its text.</param>
internal sealed record BoardTarget(TargetAction Does, string Text = "", string? Value = null);

/// <summary>
/// A board's file: targets that a wearer selects by looking at them. docs/boards.md explains each field.
/// (A plain "board", in flags and elsewhere in the code, is an ADS1299's circuit board.)
/// </summary>
internal sealed record TargetBoard(
    string Title,
    IReadOnlyList<BoardTarget> Targets,
    string Summary = "",
    int? Columns = null,
    int Runs = 3,
    int? Rounds = null,
    double Seconds = 1.2,
    double RestSeconds = 0.5)
{
    public const string Instructions =
        "One target at a time gets a yellow frame. Look at its centre while the board flickers, and blink between the flickers.";

    /// <summary>Three runs of two rounds give six trials a target, the fewest that templates need. A small board can afford more.</summary>
    private const int MinRounds = 2, MinTrials = 24;

    /// <summary>The targets, without the gaps.</summary>
    internal IReadOnlyList<BoardTarget> Selectable => [.. Targets.Where(target => target.Does != TargetAction.Gap)];

    internal bool NeedsCalibration => Selectable.Count > FlickerCodes.MaxUncalibrated;

    /// <summary>What a wearer reads or hears of it.</summary>
    public IEnumerable<string> Texts()
    {
        var spoken = Selectable.Where(target => target.Does is TargetAction.Say).Select(target => target.Value).OfType<string>();
        return [Title, Instructions, .. Selectable.Select(target => target.Text), .. spoken];
    }

    /// <summary>Its calibration on a screen of so many frames a second. The cues are its targets, and their labels its classes.</summary>
    public Protocol Calibration(double refresh)
    {
        FlickerTarget[] codes = FlickerCodes.Assign(Selectable.Count, refresh);
        List<Cue> cues = [];
        int gaps = 0;
        foreach (BoardTarget target in Targets)
        {
            if (target.Does == TargetAction.Gap)
            {
                gaps++;
                continue;
            }

            // Only a command's class has a name, so that one model serves whatever the other targets say.
            string code = FlickerNames.Of(codes[cues.Count]);
            cues.Add(new Cue(target.Does == TargetAction.Command ? $"{target.Value} {code}" : code, target.Text, Gaps: gaps));
            gaps = 0;
        }

        int rounds = Rounds ?? Math.Max(MinRounds, (MinTrials + cues.Count - 1) / cues.Count);
        int trials = rounds * cues.Count;
        return new Protocol(Title, ProtocolKind.Board, Instructions, Runs, trials, Seconds, RestSeconds, Cues: cues, Columns: Columns);
    }
}
