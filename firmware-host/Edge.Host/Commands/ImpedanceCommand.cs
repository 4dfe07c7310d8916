using Edge.Hardware.Boards;
using Edge.Hardware.Checks;
using Edge.Host.Reporting;
using Edge.Host.Sources;

namespace Edge.Host.Commands;

internal sealed class ImpedanceCommand : CheckCommand
{
    public ImpedanceCommand()
        : base("impedance", """
            Measure each electrode's contact, with 6 nA at 31.25 Hz.
            Example: edge-host impedance --board pieeg
            """)
    {
    }

    protected override bool Passes(BoardRig rig, bool asJson)
    {
        using BoardLink link = rig.Connect();
        ContactReport report = ImpedanceMeter.Measure(link);
        if (asJson)
        {
            PrintJson(report);
        }
        else
        {
            PrintText(rig, report);
        }

        return report.Withheld is null;
    }

    private static void PrintJson(ContactReport report) => Terminal.PrintJson(json =>
    {
        json.WriteObjects("channels", report.Contacts, contact =>
        {
            json.WriteString("name", contact.Name);
            json.WriteRounded("kiloohms", contact.Kiloohms, 1);
            json.WriteString("rating", contact.Rating);
        });
        json.WriteString("fault", report.Fault);
        json.WriteString("withheld", report.Withheld);
    });

    private static void PrintText(Rig rig, ContactReport report)
    {
        Terminal.Print(rig.Description);
        foreach (Contact contact in report.Withheld is null ? report.Contacts : [])
        {
            Terminal.Print($"  {contact.Name,-6} {(contact.Kiloohms is double value ? $"{value:F1} kΩ" : ""),10}  {contact.Rating}");
        }

        Terminal.Print(report.Withheld is null
            ? "With gel, up to 10 kΩ is good and up to 50 kΩ fair. On a real board, trust these figures to ±25 %."
            : $"{report.Fault}: {report.Withheld}");
        if (rig.Simulator is null)
        {
            Terminal.Print(BoardRules.Safety);
        }
    }
}
