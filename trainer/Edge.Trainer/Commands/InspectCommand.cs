using System.CommandLine;
using Edge.Core.Models;
using Edge.Trainer.Recordings;
using Edge.Trainer.Summaries;
using Edge.Trainer.Terminal;

namespace Edge.Trainer.Commands;

internal static class InspectCommand
{
    public static Command Create()
    {
        Argument<string> file = new("FILE") { Description = "A recording, a dataset or a model" };
        Option<bool> json = Flag.Json();
        Command command = new("inspect", "Describe a recording, a dataset or a model") { file, json };
        var recordings = new RecordingInspection();
        recordings.AddTo(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            if (ModelFile.IsModel(path) || path.EndsWith(".edge", StringComparison.OrdinalIgnoreCase))
            {
                new ModelSummary(Model.Load(path)).Print(parsed.GetValue(json));
            }
            else
            {
                recordings.Run(path, parsed, parsed.GetValue(json));
            }
        });
        return command.WithExample("edge-trainer inspect run1.bdf --plot run1.html", "edge-trainer inspect s01.edge");
    }
}
