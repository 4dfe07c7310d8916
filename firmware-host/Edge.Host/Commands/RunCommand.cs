using System.CommandLine;
using Edge.Core;
using Edge.Core.Memory;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Host.Outputs;
using Edge.Host.Scoring;
using Edge.Host.Sessions;
using Edge.Host.Sources;

namespace Edge.Host.Commands;

internal sealed class RunCommand : StreamCommand
{
    private const double UsualDwell = 0.4;
    private readonly Option<string> _expect, _label, _events;

    public RunCommand()
        : base("run", """
            Decide live with a model. SIGHUP loads its file again.
            Example: edge-host run --model model.edge --board pieeg --record session.bdf
            """)
    {
        Option<string> model = this.Text("--model", "MODEL", "A file from edge-trainer train").Required();
        Option<string> record = this.Text("--record", "OUT.bdf", "Also record the signal, its markers and the decisions");
        Option<string> budget = this.Text("--memory-budget", "SIZE", "Refuse a model that needs more memory, as in 256KB");
        Option<string> osc = this.Text("--osc", "HOST:PORT", "Send the decisions as OSC over UDP");
        Option<string[]> pins = this.Texts("--pin", "CLASS=BCM", "Hold this pin high while the class is held; repeatable");
        Option<string[]> keys = this.Texts("--key", "CLASS=KEY", "Press this key while the class is held, as in left=a; repeatable");
        Option<string> dwell = this.Text(
            "--dwell",
            "S",
            $"How long an answer must last to be held; a command is held that long [default: {UsualDwell}; 0 if event-locked]");
        _expect = this.Text("--expect-accuracy", "0…1", "Exit with 1 if the balanced accuracy against the markers is lower");
        _label = this.Text("--expect-label", "CLASS", "For --expect-accuracy: the class of the whole signal");
        _events = this.Text("--events", "MARKER=CLASS,…", "For --expect-accuracy: the classes of markers with other names");
        Stream(
            (parsed, plan) => plan with
            {
                ModelPath = parsed.GetValue(model)!,
                RecordingPath = parsed.GetValue(record),
                MemoryBudget = parsed.GetValue(budget) is string size ? ByteSize.Parse(size, budget.Name) : long.MaxValue,
                Osc = parsed.GetValue(osc),
                DwellSeconds = parsed.Number(dwell, 0, 3600) ?? (plan.Model!.IsEventLocked ? 0 : UsualDwell),
                Pins = plan.Pins with { Classes = [.. (parsed.GetValue(pins) ?? []).Select(pin => ClassPin(pins.Name, pin))] },
                Keys = Keys(keys.Name, parsed.GetValue(keys) ?? []),
                Accuracy = Accuracy(parsed, plan),
            },
            parsed => Model.Load(parsed.GetValue(model)!));
    }

    private static (string, int) ClassPin(string option, string text)
    {
        (string name, string pin) = Flags.Pair(option, text, "eyes-closed=17");
        return (name, Flags.Whole(option, pin));
    }

    private static KeyBinding[] Keys(string option, string[] texts)
    {
        List<KeyBinding> keys = [];
        foreach ((string name, string chord) in texts.Select(text => Flags.Pair(option, text, "eyes-closed=space")))
        {
            if (keys.Exists(key => NameComparer.Same(key.Class, name)))
            {
                throw new InputException(option, $"'{name}' is given twice", "Join keys that are pressed together with +, as in ctrl+c.");
            }

            keys.Add(new KeyBinding(name, KeyNames.Parse(option, chord)));
        }

        return [.. keys];
    }

    private AccuracyCheck? Accuracy(ParseResult parsed, SessionPlan plan)
    {
        if (parsed.Number(_expect, 0, 1) is not double expected)
        {
            parsed.Refuse([_label, _events], "is for --expect-accuracy", "Add that, or leave this out.");
            return null;
        }

        Model model = plan.Model!;
        string? label = parsed.GetValue(_label);
        (string, string Class)[] names = [.. (parsed.List(_events) ?? []).Select(pair => Flags.Pair(_events.Name, pair, "1=house,2=face"))];
        var check = new AccuracyCheck(model, expected, names, label);
        string classes = string.Join(", ", model.Classes);
        if (names.Select(name => name.Class).Append(label)
            .FirstOrDefault(name => name is not null && check.ClassOf(name) < 0) is string unknown)
        {
            throw new InputException(_expect.Name, $"the model has no class '{unknown}'", $"Its classes are {classes}.");
        }

        return label is null && plan.Rig is BoardRig { Recording: { } recording }
            && recording.Events.All(marker => check.ClassOf(marker.Label) < 0)
            ? throw new InputException(
                recording.Source,
                $"has no event named after a class ({classes}), so there is nothing to score against",
                "Give the whole file's class with --expect-label, or its markers' with --events.")
            : check;
    }
}
