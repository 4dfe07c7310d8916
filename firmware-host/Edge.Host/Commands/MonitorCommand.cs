using System.CommandLine;
using Edge.Core.Models;

namespace Edge.Host.Commands;

internal sealed class MonitorCommand : StreamCommand
{
    public MonitorCommand()
        : base("monitor", """
            Watch the signal's quality, without deciding or recording.
            Example: edge-host monitor --board pieeg
            """)
    {
        Option<string> model = this.Text("--model", "MODEL", "Judge the signal by this model's limits, as run would");
        Stream((parsed, plan) => plan with
        {
            WithQuality = true,
            JudgingModel = parsed.GetValue(model) is string path ? Model.Load(path) : null,
        });
    }
}
