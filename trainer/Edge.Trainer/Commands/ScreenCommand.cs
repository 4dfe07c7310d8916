using System.CommandLine;
using Edge.Core;
using Edge.Core.Decisions;
using Edge.Core.Languages;
using Edge.Core.Models;
using Edge.Recordings;
using Edge.Trainer.Reports;
using Edge.Trainer.Summaries;
using Edge.Trainer.Terminal;

namespace Edge.Trainer.Commands;

internal static class ScreenCommand
{
    public static Command Create()
    {
        Option<string> reportFlag = ReportFile.Option();
        Option<string> language = Flag.Text("--language", "FILE", "The report's language: a translated file, or a built-in one's tag");
        Option<bool> json = Flag.Json();
        Command command = new("screen", "Gather one person's session into a research screening result, with a cohort model")
        {
            reportFlag,
            language,
            json,
        };
        var flags = new ModelRunFlags(command);
        command.SetAction(parsed =>
        {
            var report = ReportFile.From(parsed.GetValue(reportFlag));
            Model model = flags.Model(parsed);
            if (!model.IsCohort)
            {
                throw new InputException(
                    flags.ModelPath(parsed), "is not a cohort model",
                    "Train one on a dataset that labels each person with one of two groups, or use `predict`.");
            }

            var sheet = new ScreeningReport(model, LanguageFile.Load(parsed.GetValue(language) ?? LanguageFile.EnglishTag));
            using Recording recording = flags.Open(parsed);
            ScreeningResult result = ModelRunFlags.Run(recording, model, sheet.Count)!.Value;
            using (var lines = new DecisionLines(model, parsed.GetValue(json)))
            {
                lines.Write(result);
            }

            report?.Write(sheet.Write(result, flags.ModelPath(parsed), flags.RecordingPath(parsed), recording), parsed.GetValue(json));
        });
        return command.WithExample("edge-trainer screen cohort.edge participant-17.bdf --report participant-17.html");
    }
}
