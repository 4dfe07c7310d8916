using System.CommandLine;
using Edge.Trainer.Reports;
using Edge.Trainer.Summaries;
using Edge.Trainer.Terminal;
using Edge.Training.Evaluating;
using Edge.Training.Recipes;
using Edge.Training.Resuming;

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
        var workDir = new WorkDirFlags(command);
        command.SetAction(parsed =>
        {
            ReportFile? report = workDir.IsTask(parsed) ? null : ReportFile.From(parsed.GetValue(reportFlag));
            Recipe recipe = flags.Recipe(parsed, parsed.GetRequiredValue(recipeFlag));
            WorkFolder? folder = workDir.Open(parsed);
            Result? result = flags.Run(parsed, [recipe], (prepare, work) =>
            {
                var plan = new StudyPlan([recipe], prepare, flags.Split(parsed)) { Permutations = parsed.GetValue(permutations) ?? 0 };
                return workDir.Run(parsed, folder, plan, work, runner =>
                {
                    Evaluation real = runner.Evaluate(new ValidationId());
                    PermutationTest? shuffled = runner.Permute(real);
                    return new Result(real, shuffled, report is null ? "" : StudyReport.Of(real, shuffled, work));
                });
            });
            if (result is not var (evaluation, test, page))
            {
                return;
            }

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
            "edge-trainer evaluate oddball --events 1=standard,2=target --split session --json",
            "edge-trainer evaluate my-recordings --permutations 1000 --work-dir study --slurm --sbatch '--time=30'");
    }

    private sealed record Result(Evaluation Evaluation, PermutationTest? Test, string Page);
}
