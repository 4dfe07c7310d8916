using Edge.Core;
using Edge.Hardware.Boards;
using Edge.Hardware.Checks;
using Edge.Host.Lsl;
using Edge.Host.Posix;
using Edge.Host.Reporting;
using Edge.Host.Sources;

namespace Edge.Host.Commands;

internal sealed class DoctorCommand : CheckCommand
{
    public DoctorCommand()
        : base("doctor", """
            Test a board: access, chip ID, registers, test signal, noise, true rate and lost samples. No electrodes are needed.
            Example: edge-host doctor --board pieeg
            """)
    {
    }

    protected override bool Passes(BoardRig rig, bool asJson)
    {
        // Asked for first, so that samples are lost only as they would be in a session.
        Check[] machine = [CheckPriority(), CheckMemory(), CheckLsl()];
        List<Check> checks = rig.Simulator is { } simulator
            ? [new("spi", "simulated"), new("gpio", "simulated"), .. SelfTest.OfChips(simulator), .. machine]
            : [.. SelfTest.OfRealBoard(rig.Board), .. machine];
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

    private static Check CheckPriority() => RealTime.RaisePriority(RealTime.ReadingPriority)
        ? new Check("priority", "real-time priority is granted")
        : Refused("priority", "real-time priority is refused, so a busy machine will lose samples", "rtprio 50", "LimitRTPRIO=50");

    private static Check CheckMemory() => RealTime.LockMemory()
        ? new Check("memory", "is locked in RAM")
        : Refused("memory", "cannot be locked, so paging may lose samples", "memlock unlimited", "LimitMEMLOCK=infinity");

    private static Check Refused(string name, string detail, string limit, string unitSetting)
    {
        string fix = $"Add `YOUR-USER - {limit}` to /etc/security/limits.d/edge.conf and log in again. In a unit, set {unitSetting}.";
        return new Check(name, detail, fix) { IsWarning = true };
    }

    private static Check CheckLsl()
    {
        try
        {
            LibLsl lsl = LibLsl.Load();
            return new Check("lsl", $"liblsl {lsl.Version}, from {lsl.Path}");
        }
        catch (InputException failure) when (Environment.GetEnvironmentVariable(LibLsl.Variable) is { Length: > 0 })
        {
            return new Check("lsl", "liblsl cannot be loaded", failure.Message) { IsWarning = true };
        }
        catch (InputException)
        {
            return new Check("lsl", "liblsl is not installed, which only LSL streams need; `edge-host streams` says how to get it");
        }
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
            json.WriteBoolean("warning", check.IsWarning);
            json.WriteString("detail", check.Detail);
            json.WriteString("fix", check.Fix);
        });
    });

    private static void PrintText(Rig rig, List<Check> checks, bool passed)
    {
        Terminal.Print(rig.Description);
        foreach (Check check in checks)
        {
            string mark = check switch
            {
                { Passed: false } => "FAIL",
                { IsWarning: true } => "warn",
                _ => "ok",
            };
            Terminal.Print($"  {mark,-4}  {check.Name,-13} {check.Detail}");
            if (check.Fix is not null)
            {
                Terminal.Print($"{"",22}{check.Fix}");
            }
        }

        string board = rig.Simulator is null ? "board" : "simulated board";
        Terminal.Print(passed ? $"The {board} works." : "The board is not ready.");
        Terminal.Print("");
        Terminal.Print(BoardRules.Safety);
    }
}
