using System.CommandLine;
using Edge.Hardware.Boards;
using Edge.Hardware.Checks;
using Edge.Host.Posix;
using Edge.Host.Reporting;
using Edge.Host.Sessions;

namespace Edge.Host.Commands;

internal sealed class DoctorCommand : Command
{
    public DoctorCommand()
        : base("doctor", """
            Test a board: access, chip ID, registers, test signal, noise and true rate. No electrodes are needed.
            Example: edge-host doctor --board pieeg
            """)
    {
        Option<bool> json = this.Switch("--json", "Print one JSON object");
        var rigFlags = new RigFlags(this, streams: false);
        SetAction(parsed =>
        {
            using Rig rig = rigFlags.Read(parsed);

            // It takes seconds, and a signal must not end it before the chip is parked.
            using var signals = new Signals();
            Priority.Raise(rig.Pace);
            List<Check> checks = rig.Simulator is { } simulator
                ? [new("spi", "simulated"), new("gpio", "simulated"), .. SelfTest.OfChips(simulator)]
                : SelfTest.OfRealBoard(rig.Board);
            bool passed = checks.TrueForAll(check => check.Passed);
            if (parsed.GetValue(json))
            {
                PrintJson(rig, checks, passed);
            }
            else
            {
                PrintText(rig, checks, passed);
            }

            return passed ? ExitCode.Success : ExitCode.Failed;
        });
    }

    private static void PrintJson(Rig rig, List<Check> checks, bool passed) => Terminal.PrintJson(json =>
    {
        json.WriteBoolean("passed", passed);
        json.WriteString("source", rig.Description);
        json.WriteBoolean("simulated", rig.Simulator is not null);
        json.WriteString("safety", BoardRules.Safety);
        json.WriteObjects("checks", checks, check =>
        {
            json.WriteString("name", check.Name);
            json.WriteBoolean("passed", check.Passed);
            json.WriteString("detail", check.Detail);
            json.WriteString("fix", check.Fix);
        });
    });

    private static void PrintText(Rig rig, List<Check> checks, bool passed)
    {
        Terminal.Print(rig.Description);
        foreach (Check check in checks)
        {
            Terminal.Print($"  {(check.Passed ? "ok  " : "FAIL")}  {check.Name,-13} {check.Detail}");
            if (!check.Passed)
            {
                Terminal.Print($"{"",22}{check.Fix}");
            }
        }

        Terminal.Print(!passed ? "The board is not ready." : rig.Simulator is null ? "The board works." : "The simulated board works.");
        Terminal.Print("");
        Terminal.Print(BoardRules.Safety);
    }
}
