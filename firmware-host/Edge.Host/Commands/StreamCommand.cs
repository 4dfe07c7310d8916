using System.CommandLine;
using Edge.Core.Files;
using Edge.Core.Models;
using Edge.Hardware.Boards;
using Edge.Host.Outputs;
using Edge.Host.Posix;
using Edge.Host.Reporting;
using Edge.Host.Sessions;
using Edge.Host.Sources;

namespace Edge.Host.Commands;

/// <summary>What <c>run</c>, <c>record</c> and <c>monitor</c> share.</summary>
internal abstract class StreamCommand(string name, string description) : Command(name, description)
{
    /// <summary>
    /// Adds the shared options after the command's own, and makes it run the plan that <paramref name="complete"/> gives.
    /// </summary>
    protected void Stream(Func<ParseResult, SessionPlan, SessionPlan> complete, Func<ParseResult, Model>? loadModel = null)
    {
        Option<string> seconds = this.Text("--seconds", "N", "Stop after this much signal");
        Option<bool> json = this.Switch("--json", "Print JSON lines; the default when the output is not a terminal");
        Option<bool> text = this.Switch("--text", "Print for people, even into a pipe");
        Option<bool> samples = this.Switch("--samples", "Add the samples, their quality and the markers to the JSON lines");
        Option<bool> stopOnEof = this.Switch("--stop-on-eof", "Stop when standard input, which takes one marker a line, ends");
        Option<string> trigger = this.Text("--trigger-pin", "BCM", "Each pulse on this pin is a marker named trigger");
        Option<bool> falling = this.Switch("--trigger-falling", "The trigger is the falling edge, not the rising one");
        Option<string> led = this.Text("--led-pin", "BCM", "A status LED");
        Option<string> buzzer = this.Text("--buzzer-pin", "BCM", "A passive buzzer, which sounds when the signal turns good or bad");
        Option<string> button = this.Text("--button-pin", "BCM", "A button to ground: press to start, press again to stop");
        var lslFlags = new LslFlags(this);
        var rigFlags = new RigFlags(this, streams: true);
        SetAction(parsed =>
        {
            parsed.Refuse(parsed.GetValue(text) ? [json, samples] : [], "cannot be used with --text", "Leave one of them out.");
            Model? model = loadModel?.Invoke(parsed);
            using Rig rig = rigFlags.Read(parsed, model);
            BoardProfile? board = (rig as BoardRig)?.Board;
            SessionPlan plan = complete(parsed, new SessionPlan(rig)
            {
                Model = model,
                Seconds = parsed.Number(seconds, 0.01, 1e9),
                AsJson = parsed.GetValue(json) || parsed.GetValue(samples) || !(parsed.GetValue(text) || Terminal.IsInteractive),
                WithSamples = parsed.GetValue(samples),
                StopsOnEndOfInput = parsed.GetValue(stopOnEof),
                Pins = new PinPlan
                {
                    Trigger = parsed.Whole(trigger),
                    TriggerFalls = parsed.GetValue(falling),
                    Led = parsed.Whole(led),
                    Buzzer = parsed.Whole(buzzer),
                    Button = parsed.Whole(button),
                    Chip = board?.GpioChip,
                },
            });
            plan.Pins.CheckBeside(rig.Simulator is null && board is not null ? board.Pins() : []);
            if (plan.RecordingPath is not null)
            {
                AtomicFile.CheckWritable(plan.RecordingPath, overwrite: false);
                if (rig.IsFast && plan.Limit == long.MaxValue)
                {
                    throw new Core.InputException("--fast", "would record without end, and soon fill the disk", "Add --seconds.");
                }
            }

            using Watcher? watcher = ParkCommand.Arm(parsed, rig, plan.Pins);
            return new Session(lslFlags.Apply(parsed, plan, rigFlags.LslInput(parsed))).Run();
        });
    }
}
