using System.CommandLine;
using Edge.Core;
using Edge.Trainer.Reports;
using Edge.Trainer.Summaries;
using Edge.Trainer.Terminal;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;
using Edge.Training.Windows;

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
        command.SetAction(parsed =>
        {
            var report = ReportFile.From(parsed.GetValue(reportFlag));
            string[] wanted =
            [
                .. parsed.GetRequiredValue(names)
                    .SelectMany(list => File.Exists(list) ? [list] : list.Split(',', StringSplitOptions.TrimEntries)).Distinct(),
            ];
            (string Name, Recipe Recipe)[] recipes =
                [.. wanted.SelectMany(name => Variants(name, () => flags.Recipe(parsed, name), parsed.GetValue(parts)))];
            ComparisonSummary[] tables = flags.Run(parsed, [.. recipes.Select(entry => entry.Recipe)], (prepare, work) => recipes
                .SelectMany(entry => Evaluate(entry.Name, prepare(entry.Recipe), flags.Split(parsed), parsed.GetValue(subsets), work))
                .GroupBy(row => string.Join('\n', row.Evaluation.Classes))
                .Select(rows => new ComparisonSummary([.. rows]))
                .ToArray());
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

    private static IEnumerable<(string Name, Evaluation Evaluation)> Evaluate(
        string name, Study study, SplitKind? split, bool subsets, Work work)
    {
        string[] classes = study.Everyone.Classes;
        if (subsets && classes.Length > Comparison.MaxForSubsets)
        {
            throw new InputException(
                "--class-subsets",
                $"{classes.Length} classes have too many subsets",
                $"Choose at most {Comparison.MaxForSubsets} with --events.");
        }

        return (subsets ? Comparison.Subsets(classes, 2) : [classes]).Select(subset =>
            (name, new CrossValidation(study with { Everyone = study.Everyone.WithClasses(subset) }, split).Run(
                work, subsets ? $"{name}: {string.Join(", ", subset)}" : name)));
    }
}
