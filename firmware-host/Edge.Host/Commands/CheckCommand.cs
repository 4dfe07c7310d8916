using System.CommandLine;
using Edge.Host.Outputs;
using Edge.Host.Posix;
using Edge.Host.Reporting;
using Edge.Host.Sources;

namespace Edge.Host.Commands;

/// <summary>What <c>doctor</c> and <c>impedance</c> share: a short measurement of a board, which passes or fails.</summary>
internal abstract class CheckCommand : Command
{
    protected CheckCommand(string name, string description)
        : base(name, description)
    {
        Option<bool> json = this.Switch("--json", "Print one JSON object");
        var rigFlags = new RigFlags(this, streams: false);
        SetAction(parsed =>
        {
            using var rig = (BoardRig)rigFlags.Read(parsed);

            // It takes only seconds, and a signal must not end it before the chip is parked.
            using var signals = new Signals();
            using Watcher? watcher = ParkCommand.Arm(parsed, rig, new PinPlan());
            if (rig.HasDeadline)
            {
                RealTime.RaisePriority(RealTime.ReadingPriority);
            }

            return Passes(rig, parsed.GetValue(json)) ? ExitCode.Success : ExitCode.Failed;
        });
    }

    /// <summary>Measures, and prints the result.</summary>
    protected abstract bool Passes(BoardRig rig, bool asJson);
}
