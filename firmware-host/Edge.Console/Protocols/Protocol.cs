using System.Text.Json.Serialization;
using Edge.Core.Signal;

namespace Edge.Console.Protocols;

internal enum ProtocolKind
{
    /// <summary>Mental states, each held for some seconds.</summary>
    [JsonStringEnumMemberName("tasks")]
    Tasks,

    /// <summary>A frequent sign and a rare one.</summary>
    [JsonStringEnumMemberName("oddball")]
    Oddball,

    /// <summary>Four-digit numbers, each answered with yes or no.</summary>
    [JsonStringEnumMemberName("n-back")]
    NBack,

    /// <summary>The user's pictures, labelled by their folders.</summary>
    [JsonStringEnumMemberName("pictures")]
    Pictures,

    /// <summary>Targets that flicker, each at the frequency that its label states.</summary>
    [JsonStringEnumMemberName("flicker")]
    Flicker,

    /// <summary>A board's calibration: the same, with each cue's text on its target.</summary>
    [JsonStringEnumMemberName("board")]
    Board,

    /// <summary>One or more resting conditions, in a fixed order, for comparing people.</summary>
    [JsonStringEnumMemberName("rest")]
    Rest,
}

/// <summary>A protocol file. docs/studies.md explains each field.</summary>
internal sealed record Protocol(
    string Title,
    ProtocolKind Kind,
    string Instructions,
    int Runs,
    int Trials,
    double Seconds,
    double RestSeconds,
    string Summary = "",
    double JitterSeconds = 0,
    double LeadInSeconds = 3,
    double BreakSeconds = 15,
    double TargetShare = 0.5,
    int Back = 0,
    IReadOnlyList<Cue>? Cues = null,
    int? Columns = null)
{
    public const string Target = "target", NonTarget = "nontarget";

    /// <summary>What a participant reads of it.</summary>
    public IEnumerable<string> Texts() => new[] { Title, Instructions }
        .Concat((Cues ?? []).SelectMany(cue => (cue.Examples ?? []).Prepend(cue.Text)))
        .Where(text => text is [_, ..]);

    /// <summary>The labels that its trials carry.</summary>
    public IReadOnlyList<string> Classes(IEnumerable<string> pictureCategories) => Kind switch
    {
        ProtocolKind.NBack => [NonTarget, Target],
        ProtocolKind.Pictures when Cues is null => [.. pictureCategories],
        _ => [.. Cues!.Select(cue => cue.Label)],
    };
}

/// <summary>
/// One class of trial. Where it has examples, one of them is shown with the text each time. <c>Gaps</c> are the empty places before
/// its target.
/// </summary>
internal sealed record Cue(string Label, string Text = "", IReadOnlyList<string>? Examples = null, int Gaps = 0)
{
    /// <summary>The flicker that its label states, if any.</summary>
    public static FlickerTarget? FlickerOf(Cue? cue) => FlickerNames.Parse(cue?.Label);
}
