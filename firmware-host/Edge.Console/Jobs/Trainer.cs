using System.Diagnostics;
using System.Text.Json;
using Edge.Console.Children;
using Edge.Console.Input;
using Edge.Console.Storage;
using Edge.Core.Models;

namespace Edge.Console.Jobs;

/// <summary>What the console asks of edge-trainer.</summary>
internal sealed class Trainer(Library library, JobRunner jobs)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Task<RecordingEntry>> _screenings = [];
    private Task<ChildExit>? _recipes;

    /// <summary>The trainer's list of recipes, as JSON.</summary>
    public async Task<string> RecipesAsync(Task shutdown)
    {
        Task<ChildExit> listing;
        lock (_gate)
        {
            listing = _recipes = _recipes is null or { IsCompleted: true, Result.Code: not 0 }
                ? new ChildProcess(Sibling.Trainer, ["recipes", "--json"]).RunAsync(shutdown)
                : _recipes;
        }

        ChildExit exit = await listing;
        return exit.Code == 0 ? exit.Output : throw RefusalException.Conflict(exit.Reason);
    }

    public void Train(string? datasetId, string? recipe)
    {
        Dataset dataset = library.FindDataset(datasetId);
        if (dataset.Lack is { } lack)
        {
            throw RefusalException.Conflict(lack);
        }

        string[] choice = string.IsNullOrEmpty(recipe) ? [] : ["--recipe", Names.Identifier(recipe, "The recipe")];
        library.CheckRoom();
        jobs.Start($"Training on {dataset.Title}", job => TrainAsync(dataset, choice, job));
    }

    /// <summary>Judges a screening session by its model, and keeps the result with it. Those who ask at once share one trainer.</summary>
    public Task<RecordingEntry> ScreenAsync(string id, Task shutdown)
    {
        lock (_gate)
        {
            RecordingEntry entry = library.Recordings[id];
            return entry switch
            {
                { Screening: not null } => Task.FromResult(entry),
                { Model: null } or { Completion: Completion.Recording } =>
                    throw RefusalException.Conflict("That is not a finished screening session."),
                _ when _screenings.GetValueOrDefault(id) is { IsCompleted: false } running => running,
                _ => _screenings[id] = JudgeAsync(entry, shutdown),
            };
        }
    }

    private static JsonElement Result(ChildExit exit) =>
        exit is { Code: 0, Json: { } json } ? json : throw RefusalException.Conflict(exit.Reason);

    /// <summary>Passes on progress lines, a few a second, which no client falls behind on.</summary>
    private static Func<string, bool> Follow(Job job)
    {
        (long Time, string Stage) last = (0, "");
        return line =>
        {
            if (ChildExit.ParseObject(line) is not { } json || !json.TryGetProperty("stage", out JsonElement stage))
            {
                return false;
            }

            if (stage.ToString() != last.Stage || Stopwatch.GetElapsedTime(last.Time) >= ProgressInterval)
            {
                last = (Stopwatch.GetTimestamp(), stage.ToString());
                job.Progress(last.Stage, json.GetProperty("done").GetInt32(), json.GetProperty("total").GetInt32());
            }

            return true;
        };
    }

    private async Task<string?> TrainAsync(Dataset dataset, string[] recipe, Job job)
    {
        string id = Names.Fresh(), path = library.Models.FileOf(id);
        string[] arguments =
        [
            "train", library.ManifestOf(dataset), .. recipe, "--events", string.Join(',', dataset.Events),
            "-o", path, "--report", library.Models.ReportOf(id), "--json", "--progress", "json",
        ];
        ChildExit exit = await new ChildProcess(Sibling.Trainer, arguments) { OnError = Follow(job) }.RunAsync(job.Cancelled);
        if (exit.Code != 0)
        {
            library.Models.Delete(id);
        }

        JsonElement heldOut = Result(exit).GetProperty("heldOut");
        library.Models.Save(ModelEntry.Describe(id, dataset.Title, Model.Load(path), new FileInfo(path).Length) with
        {
            Source = dataset.Source,
            HeldOut = heldOut.ValueKind == JsonValueKind.Null ? null : heldOut,
        });
        return id;
    }

    private async Task<RecordingEntry> JudgeAsync(RecordingEntry entry, Task shutdown)
    {
        string[] arguments =
        [
            "screen", library.Models.FileOf(library.Models[entry.Model].Id), library.Recordings.FileOf(entry.Id),
            "--report", library.Recordings.ReportOf(entry.Id), "--json",
        ];
        JsonElement result = Result(await new ChildProcess(Sibling.Trainer, arguments).RunAsync(shutdown));
        RecordingEntry judged = library.Recordings[entry.Id] with { Screening = result };
        library.Recordings.Save(judged);
        return judged;
    }
}
