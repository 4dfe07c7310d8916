using System.CommandLine;
using Edge.Core;
using Edge.Core.Files;
using Edge.Core.Memory;
using Edge.Core.Models;
using Edge.Trainer.Recordings;
using Edge.Trainer.Reports;
using Edge.Trainer.Summaries;
using Edge.Trainer.Terminal;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;

namespace Edge.Trainer.Commands;

internal static class TrainCommand
{
    private const string FlickerRecipe = "ssvep";
    private const string TooLittle =
        "There was too little data to hold any out, so this model has no score. Record more before you trust it.";
    private const string Untrained =
        "It was made without recordings, so it has no score, and its rate of false commands is an estimate. Training improves both.";

    public static Command Create()
    {
        Option<string> recipeFlag = RecipesCommand.Choose();
        Option<string> output = new("--output", "-o") { HelpName = "MODEL", Description = "The model file to write", Required = true };
        Option<string> reportFlag = ReportFile.Option();
        Option<bool> json = Flag.Json();
        Command command = new("train", "Fit a model to all of a dataset, and score its recipe on held-out parts")
        {
            recipeFlag,
            output,
            reportFlag,
            json,
        };
        var flags = new StudyFlags(command, needsDataset: false);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output);
            CheckOutput(path);
            var report = ReportFile.From(parsed.GetValue(reportFlag), path);
            if (!flags.HasDataset(parsed))
            {
                RefuseWithoutData(parsed.GetRequiredValue(recipeFlag), report is not null || flags.Split(parsed) is not null);
                Model model = UntrainedFlickerModel.Make(RecipeBook.Load(FlickerRecipe), flags.Options(parsed));
                ModelFile.Save(model, path);
                Print(new TrainedModel(model, [], null), [], path, parsed.GetValue(json), Untrained);
                return;
            }

            Recipe recipe = flags.Recipe(parsed, parsed.GetRequiredValue(recipeFlag));
            (Study study, TrainedModel trained, string page) = flags.Run(parsed, [recipe], (prepare, work) =>
            {
                Study prepared = prepare(recipe);
                TrainedModel fitted = WithSpectra(TrainedModel.Train(prepared, work, flags.Split(parsed)), work);
                return (prepared, fitted, report is null ? "" : StudyReport.Of(prepared, fitted, work));
            });
            ModelFile.Save(trained.Model, path);
            Print(trained, trained.Evaluation?.Notes ?? study.Notes, path, parsed.GetValue(json), TooLittle);
            report?.Write(page, parsed.GetValue(json));
        });
        return command.WithExample(
            "edge-trainer train my-recordings --subject s01 -o s01.edge",
            "edge-trainer train --flicker 8,10,12 --channels O1,Oz,O2 -o flicker.edge",
            "edge-trainer train pictures --events 1=house,2=face --recipe xdawn --budget 64KB -o pictures.edge");
    }

    /// <summary>They only adorn the sheet of a screening, so they are left out where they would break the budget.</summary>
    private static TrainedModel WithSpectra(TrainedModel trained, Work work)
    {
        if (trained is not { Evaluation: { } evaluation, Model: { Rule.Cohort: { } cohort } model })
        {
            return trained;
        }

        model = model.With(rule: model.Rule with { Cohort = cohort with { Spectra = RestSpectrum.OfCohort(evaluation, model, work) } });
        return ModelFile.ToBytes(model).Length <= evaluation.Study.Options.Budget.Bytes ? trained with { Model = model } : trained;
    }

    private static void RefuseWithoutData(string recipe, bool asksForScores)
    {
        if (recipe is not (FlickerRecipe or RecipeBook.Default) || asksForScores)
        {
            throw new InputException("train", "has no DATASET", "Give one. Only the ssvep recipe can do without, and then has no score.");
        }
    }

    private static void CheckOutput(string path)
    {
        AtomicFile.CheckWritable(path);
        if (new FileInfo(path) is { Exists: true, Length: > 0 } && !ModelFile.IsModel(path))
        {
            throw new InputException(path, "already exists and is not a model, so Edge does not overwrite it", "Choose another name.");
        }
    }

    private static void Print(TrainedModel trained, IReadOnlyList<string> notes, string path, bool json, string whyUnscored)
    {
        long bytes = new FileInfo(path).Length;
        Model model = trained.Model;
        var choices = new ChoiceSummary(trained.Findings);
        if (json)
        {
            Screen.Json(
                new
                {
                    model = path,
                    bytes,
                    model.Classes,
                    model.Channels,
                    choices.Chosen,
                    choices.LeftOut,
                    heldOut = trained.Evaluation is { } held
                    ? EvaluationSummary.Json(held)
                    : null,
                    notes
                });
            return;
        }

        Screen.Notes(notes);
        choices.Print();
        Screen.Line(
            $"Wrote {path} ({ByteSize.Format(bytes)}): {string.Join(", ", model.Classes)} from {string.Join(" ", model.Channels)}.");
        if (trained.Evaluation is { } evaluation)
        {
            EvaluationSummary.PrintVerdict(evaluation);
        }
        else
        {
            Screen.Line(whyUnscored);
        }
    }
}
