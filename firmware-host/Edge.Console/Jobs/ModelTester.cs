using System.Text.Json;
using Edge.Console.Children;
using Edge.Console.Input;
using Edge.Console.Storage;

namespace Edge.Console.Jobs;

/// <summary>Scores a model on a later run, by playing that through the host as if it were live.</summary>
internal sealed class ModelTester(Library library, Task shutdown)
{
    private const int MaxKeptTests = 20;

    public async Task<ModelTest> TestAsync(string modelId, string? recordingId)
    {
        ModelEntry model = library.Models[modelId];
        RecordingEntry run = library.Recordings[recordingId];
        if (WhyNot(model, run) is { } reason)
        {
            throw RefusalException.Conflict(reason);
        }

        JsonElement? summary = null;
        string[] arguments =
        [
            "run", "--model", library.Models.FileOf(model.Id), "--replay", library.Recordings.FileOf(run.Id),
            "--fast", "--expect-accuracy", "0", "--json",
        ];
        var host = new ChildProcess(Sibling.Host, arguments)
        {
            OnOutput = line =>
            {
                summary = ChildExit.ParseObject(line) is { } json && json.TextOf("type") == "summary" ? json : summary;
                return true;
            },
        };
        ChildExit exit = await host.RunAsync(shutdown);
        if (exit.WasBadInput || shutdown.IsCompleted || summary is not { } totals)
        {
            throw RefusalException.Conflict(exit.Reason);
        }

        ModelTest test = Read(totals, run);
        library.Edit(() =>
        {
            ModelEntry current = library.Models[model.Id];
            var earlier = current.Tests.Where(other => other.Recording != run.Id).TakeLast(MaxKeptTests - 1);
            library.Models.Save(current with { Tests = [.. earlier, test] });
        });
        return test;
    }

    private static ModelTest Read(JsonElement summary, RecordingEntry run)
    {
        double Count(string name) => summary.NumberOf(name) ?? 0;
        double answered = (Count("decisions") - Count("uncertain") - Count("badSignal")) / Math.Max(1, Count("decisions"));
        return new ModelTest(run.Id, run.Created, summary.NumberOf("balancedAccuracy"), Math.Round(answered, 4), (int)Count("scored"));
    }

    private static string? WhyNot(ModelEntry model, RecordingEntry run) => run switch
    {
        _ when model.Cohort => "A cohort model is tested by screening new people.",
        { Completion: Completion.Recording } => "That run is still being recorded.",
        _ when model.Recordings.Contains(run.Id) => "The model learnt from that run, so it is no test.",
        _ when !run.HasEveryClass || model.Classes.Except(run.Classes).Any() => "That run does not hold every class of the model.",
        _ when model.Study is not null && !StudyEntry.HaveSameTask(model.Study, run.Study!) =>
            "That run is of another task than the model's.",
        _ => null,
    };
}
