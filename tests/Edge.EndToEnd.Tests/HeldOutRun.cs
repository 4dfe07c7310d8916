using System.Text.Json;
using Edge.Core.Models;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;

namespace Edge.EndToEnd.Tests;

/// <summary>One fold of `evaluate`: a model that was trained on one recording, and what the trainer says it does on another.</summary>
internal sealed class HeldOutRun
{
    private readonly DatasetEntry _tested;
    private readonly Evaluation _evaluation;

    public HeldOutRun(string trained, string tested, string recipeName, StudyOptions options, string modelPath)
    {
        _tested = DatasetFile.Open(tested).Entries[0] with { Name = tested, Subject = "s", Run = "2" };
        var dataset = new Dataset("two runs", [DatasetFile.Open(trained).Entries[0] with { Subject = "s", Run = "1" }, _tested]);
        Recipe recipe = RecipeBook.Load(recipeName);
        var work = new Work();
        var validation = new CrossValidation(Study.Prepare(Study.Read(dataset, [recipe], options, work), recipe, options, work));
        FoldResult fold = validation.Test(validation.Folds[1], work);
        ModelFile.Save(fold.FitResult.Model, modelPath);
        ModelPath = modelPath;
        _evaluation = validation.Gather([fold]);
    }

    private string ModelPath { get; }

    public void AssertTheHostDoesTheSame()
    {
        Outcome host = Programs.Host("run", "--model", ModelPath, "--replay", _tested.Name, "--fast", "--expect-accuracy", "0", "--json");
        using Recording recording = _tested.Open();
        Model model = Model.Load(ModelPath);
        (string? Status, bool IsRight)[] labelled =
        [
            .. from decision in host.Decisions()
               let truth = TruthOf(decision, model, recording)
               where truth is not null
               select (decision.GetProperty("status").GetString(), decision.GetProperty("label").GetString() == truth),
        ];

        var replayed = new Answers(
            Due: labelled.Length,
            BadSignal: labelled.Count(one => one.Status == "bad-signal"),
            Given: labelled.Count(one => one.Status == "ok"),
            Right: labelled.Count(one => one.IsRight));
        Assert.Equal(replayed, _evaluation.Answers);
        Assert.InRange(replayed.BadSignal, 1, replayed.Due - 5);
        Assert.Equal(host.Lines("summary").Single().Number("balancedAccuracy"), _evaluation.GoodSignalAccuracy!.Value, 1e-4);
    }

    /// <summary>The decision's marker, or else the cue that covers its whole window, to the nearest sample.</summary>
    private static string? TruthOf(JsonElement decision, Model model, Recording recording)
    {
        if (decision.TryGetProperty("event", out JsonElement marker))
        {
            return marker.GetString();
        }

        double end = decision.Number("time"), slack = 0.5 / model.FrontEnd.Rate;
        return recording.Events
            .Where(cue => model.Classes.Contains(cue.Label))
            .Where(cue => cue.Onset <= end - model.WindowSeconds + slack && end <= cue.Onset + cue.Duration + slack)
            .Select(cue => cue.Label)
            .FirstOrDefault();
    }
}
