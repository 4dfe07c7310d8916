using System.CommandLine;

namespace Edge.Host.Commands;

internal sealed class RecordCommand : StreamCommand
{
    public RecordCommand()
        : base("record", """
            Record the signal and its markers to a BDF+ file.
            Example: edge-host record --board simulated --cues eyes-open:10,eyes-closed:10 --seconds 60 --fast -o eyes.bdf
            """)
    {
        Option<string> output = this.Text("--output", "OUT.bdf", "The file to make; an existing one is never overwritten").Required();
        output.Aliases.Add("-o");
        Stream((parsed, plan) => plan with { RecordingPath = parsed.GetValue(output) });
    }
}
