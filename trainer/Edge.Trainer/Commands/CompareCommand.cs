using System.CommandLine;
using Edge.Trainer.Reports;
using Edge.Trainer.Summaries;
using Edge.Trainer.Terminal;
using Edge.Training.Evaluating;
using Edge.Training.Recipes;
using Edge.Training.Resuming;

namespace Edge.Trainer.Commands;

internal static class CompareCommand
{
    public static Command Create()
    {
        Option<string[]> names = new("--recipes", "--recipe")
        {
            HelpName = "A,B,…",
            Description = "Recipes, by name or file",
            Required = true,
        };
        Option<bool> subsets = Flag.Switch("--class-subsets", "Also score every subset of two or more classes");
        Option<bool> parts = Flag.Switch("--parts", "Also score every subset of a recipe's ERP components or P300 features");
        Option<string> reportFlag = ReportFile.Option();
        Option<bool> json = Flag.Json();
        Command command = new("compare", "Score several recipes on the same folds, and test their differences")
        {
            names,
            subsets,
            parts,
            reportFlag,
            json,
        };
        var flags = new StudyFlags(command);
        var workDir = new WorkDirFlags(command);
        command.SetAction(parsed =>
        {
            ReportFile? report = workDir.IsTask(parsed) ? null : ReportFile.From(parsed.GetValue(reportFlag));
            string[] wanted =
            [
                .. parsed.GetRequiredValue(names)
                    .SelectMany(list => File.Exists(list) ? [list] : list.Split(',', StringSplitOptions.TrimEntries)).Distinct(),
            ];
            (string Name, Recipe Recipe)[] recipes =
                [.. wanted.SelectMany(name => Variants(name, () => flags.Recipe(parsed, name), parsed.GetValue(parts)))];
            Recipe[] all = [.. recipes.Select(entry => entry.Recipe)];
            WorkFolder? folder = workDir.Open(parsed);
            ComparisonSummary[]? tables = flags.Run(parsed, all, (prepare, work) =>
            {
                var plan = new StudyPlan(all, prepare, flags.Split(parsed)) { ClassSubsets = parsed.GetValue(subsets) };
                return workDir.Run(parsed, folder, plan, work, runner => Tables(plan, runner, [.. recipes.Select(entry => entry.Name)]));
            });
            if (tables is null)
            {
                return;
            }

            Screen.Notes(tables.SelectMany(table => table.Notes).Distinct());
            if (parsed.GetValue(json))
            {
                Screen.Json(new { results = tables.SelectMany(table => table.Results), pairs = tables.SelectMany(table => table.Pairs) });
            }
            else
            {
                Array.ForEach(tables, table => table.Print());
            }

            report?.Write(ComparisonReport.Of([.. tables.Select(table => table.Ranked)]), parsed.GetValue(json));
        });
        return command.WithExample(
            "edge-trainer compare my-recordings --recipes auto,wpe-mkl,svm-rbf --class-subsets",
            "edge-trainer compare pictures --events 1=house,2=face --recipes erp-fusion,erp-vote --parts");
    }

    private static IEnumerable<(string Name, Recipe Recipe)> Variants(string name, Func<Recipe> load, bool parts)
    {
        Recipe whole = load();
        yield return (name, whole);
        if (!parts || whole.Parts is not { } all)
        {
            yield break;
        }

        foreach (string[] subset in Comparison.Subsets([.. all.Use.Distinct().Take(Comparison.MaxForSubsets)], 1).SkipLast(1))
        {
            Recipe variant = load();
            variant.Parts!.Use = subset;
            yield return ($"{name}: {string.Join('+', subset)}", variant);
        }
    }

    /// <summary>A table for each set of classes.</summary>
    private static ComparisonSummary[] Tables(StudyPlan plan, StudyRunner runner, string[] names) =>
    [
        .. from id in plan.Validations
           let name = names[id.Recipe]
           let classes = string.Join(", ", plan.ClassesOf(id))
           group (name, runner.Evaluate(id, plan.ClassSubsets ? $"{name}: {classes}" : name)) by classes into rows
           select new ComparisonSummary([.. rows]),
    ];
}
