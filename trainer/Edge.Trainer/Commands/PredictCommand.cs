using System.CommandLine;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Recordings;
using Edge.Trainer.Summaries;
using Edge.Trainer.Terminal;

namespace Edge.Trainer.Commands;

internal static class PredictCommand
{
    public static Command Create()
    {
        Option<bool> json = Flag.Json();
        Command command = new("predict", "Run a model over a recording, as the device would") { json };
        var flags = new ModelRunFlags(command);
        command.SetAction(parsed =>
        {
            Model model = flags.Model(parsed);
            using Recording recording = flags.Open(parsed);
            using var lines = new DecisionLines(model, parsed.GetValue(json));
            if (ModelRunFlags.Run(recording, model, decision => lines.Write(decision)) is ScreeningResult result)
            {
                lines.Write(result);
            }
        });
        return command.WithExample("edge-trainer predict s01.edge session.bdf --json");
    }
}
