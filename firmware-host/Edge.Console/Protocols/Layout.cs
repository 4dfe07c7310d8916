using Edge.Core.Signal;

namespace Edge.Console.Protocols;

/// <summary>Targets in the order in which a page draws them, for calibration and for use alike.</summary>
/// <param name="Targets">Row by row.</param>
/// <param name="Columns">Null lets the page choose as many as make the targets largest.</param>
internal sealed record Layout(IReadOnlyList<PlacedTarget> Targets, int? Columns = null)
{
    /// <summary>A flicker protocol's texts are instructions, so its targets show their labels.</summary>
    public static Layout Of(Protocol protocol)
    {
        bool isBoard = protocol.Kind == ProtocolKind.Board;
        var cues = (protocol.Cues ?? []).Where(cue => Cue.FlickerOf(cue) is not null);
        return new([.. cues.Select(cue => new PlacedTarget(cue.Label, isBoard ? cue.Text : cue.Label, cue.Gaps))], protocol.Columns);
    }

    /// <summary>A model's classes, in the places that they had in its calibration if that is known.</summary>
    public static Layout Of(IReadOnlyList<string> classes, Protocol? calibration)
    {
        Layout? learnt = calibration is null ? null : Of(calibration);
        if (learnt is not null && classes.All(name => learnt.Targets.Any(target => target.Label == name)))
        {
            return learnt;
        }

        var inOrder = classes.Select(name => new PlacedTarget(name, name)).OrderBy(target => target.Hertz).ThenBy(target => target.Degrees);
        return new([.. inOrder]);
    }
}

/// <summary>One target on the screen.</summary>
/// <param name="Label">Its class.</param>
/// <param name="Text">What it shows.</param>
/// <param name="Gaps">The empty places before it.</param>
internal sealed record PlacedTarget(string Label, string Text, int Gaps = 0)
{
    /// <summary>0 if it does not flicker.</summary>
    public double Hertz => FlickerNames.Parse(Label)?.Hertz ?? 0;

    public double Degrees => FlickerNames.Parse(Label)?.Degrees ?? 0;
}
