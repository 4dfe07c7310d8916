using Edge.Hardware.Boards;
using Edge.Hardware.Checks;
using Edge.Host.Reporting;
using Edge.Host.Sources;

namespace Edge.Host.Commands;

internal sealed class DoctorCommand : CheckCommand
{
    public DoctorCommand()
        : base("doctor", """
            Test a board: access, chip ID, registers, test signal, noise and true rate. No electrodes are needed.
            Example: edge-host doctor --board pieeg
            """)
    {
    }

    protected override bool Passes(Rig rig, bool asJson)
    {
        List<Check> checks = rig.Simulator is { } simulator
            ? [new("spi", "simulated"), new("gpio", "simulated"), .. SelfTest.OfChips(simulator)]
            : SelfTest.OfRealBoard(rig.Board);
        bool passed = checks.TrueForAll(check => check.Passed);
        if (asJson)
        {
            PrintJson(rig, checks, passed);
        }
        else
        {
            PrintText(rig, checks, passed);
        }

        return passed;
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
