using System.CommandLine;
using Edge.Trainer.Reports;
using Edge.Trainer.Summaries;
using Edge.Trainer.Terminal;
using Edge.Training.Evaluating;
using Edge.Training.Recipes;

namespace Edge.Trainer.Commands;

internal static class EvaluateCommand
{
    public static Command Create()
    {
        Option<string> recipeFlag = RecipesCommand.Choose();
        Option<int?> permutations = Flag.Number(
            "--permutations", "N", "Repeat with labels shuffled among whole trials, for a p value", 1, 10_000);
        Option<string> reportFlag = ReportFile.Option();
        Option<bool> json = Flag.Json();
        Command command = new("evaluate", "Score a recipe on runs, sessions or subjects that it was not trained on")
        {
            recipeFlag,
            permutations,
            reportFlag,
            json,
        };
        var flags = new StudyFlags(command);
        command.SetAction(parsed =>
        {
            var report = ReportFile.From(parsed.GetValue(reportFlag));
            Recipe recipe = flags.Recipe(parsed, parsed.GetRequiredValue(recipeFlag));
            (Evaluation evaluation, PermutationTest? test, string page) = flags.Run(parsed, [recipe], (prepare, work) =>
            {
                Evaluation real = new CrossValidation(prepare(recipe), flags.Split(parsed)).Run(work);
                PermutationTest? shuffled = parsed.GetValue(permutations) is int count
                    ? PermutationTest.Run(real, flags.Split(parsed), count, work)
                    : null;
                return (real, shuffled, report is null ? "" : StudyReport.Of(real, shuffled, work));
            });
            if (parsed.GetValue(json))
            {
                Screen.Notes(evaluation.Notes);
                Screen.Json(EvaluationSummary.Json(evaluation, test));
            }
            else
            {
                EvaluationSummary.Print(evaluation, test);
            }

            report?.Write(page, parsed.GetValue(json));
        });
        return command.WithExample(
            "edge-trainer evaluate my-recordings --recipe wpe-mkl --split run --report result.html",
            "edge-trainer evaluate oddball --events 1=standard,2=target --split session --json");
    }
}
