using System.CommandLine;
using Edge.Core.Models;
using Edge.Trainer.Summaries;
using Edge.Trainer.Terminal;

namespace Edge.Trainer.Commands;

internal static class InspectCommand
{
    public static Command Create()
    {
        Argument<string> file = new("FILE") { Description = "A recording or a model" };
        Option<bool> json = Flag.Json();
        Command command = new("inspect", "Describe a recording or a model") { file, json };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            new ModelSummary(Model.Load(path)).Print(parsed.GetValue(json));
        });
        return command.WithExample("edge-trainer inspect s01.edge");
    }
}
