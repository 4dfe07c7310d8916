using System.CommandLine;
using Edge.Core;
using Edge.Host.Lsl;
using Edge.Host.Reporting;
using Edge.Host.Sessions;

namespace Edge.Host.Commands;

/// <summary>The options that offer LSL streams, and take markers from one.</summary>
internal sealed class LslFlags(Command command)
{
    private const string DefaultName = "Edge";
    private const int MaxNameLength = 60;

    private readonly Option<bool> _publish = command.Switch("--lsl", "Offer the signal, markers and decisions to the network, by LSL");
    private readonly Option<string> _name = command.Text("--lsl-name", "NAME", $"The name of those streams [default: {DefaultName}]");
    private readonly Option<string> _markers = command.Text(LslMarkerReader.Option, "NAME", "Take markers from this LSL stream");

    /// <param name="parsed">The command line.</param>
    /// <param name="plan">The rest of the session.</param>
    /// <param name="input">The stream that the signal comes from, if any.</param>
    public SessionPlan Apply(ParseResult parsed, SessionPlan plan, string? input)
    {
        parsed.Refuse(plan.Rig.IsFast ? [_publish, _markers] : [], "needs the wall clock", "Leave out --fast.");
        parsed.Refuse(parsed.GetValue(_publish) ? [] : [_name], "is for --lsl", "Add that, or leave this out.");
        string? name = parsed.GetValue(_publish) ? parsed.GetValue(_name) ?? DefaultName : null;
        string? markers = parsed.GetValue(_markers);
        if (name is not null)
        {
            // Clients put a name between apostrophes in their queries.
            if (name.Length is 0 or > MaxNameLength || name.Any(letter => char.IsControl(letter) || letter == '\''))
            {
                throw new InputException(_name.Name, "cannot be used", $"Give 1 to {MaxNameLength} printable characters, without '.");
            }

            if (input == name || markers == $"{name}-markers")
            {
                throw new InputException(_publish.Name, "would offer a stream under the name of one that it reads", "Add --lsl-name NAME.");
            }

            LibLsl.Load();
        }

        SenderClock? signal = (plan.Rig as LslRig)?.SenderClock;
        return plan with { LslName = name, LslMarkers = markers is null ? null : LslDirectory.FindMarkers(markers, signal, Terminal.Warn) };
    }
}
