using System.Diagnostics;
using System.Text.Json;
using Edge.Console.Children;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Core.Languages;
using Edge.Core.Models;

namespace Edge.Console.Jobs;

/// <summary>Makes models, with edge-trainer.</summary>
internal sealed class Trainer(Library library, JobRunner jobs)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    private readonly Lock _gate = new();
    private Task<ChildExit>? _recipes;

    /// <summary>The trainer's list of recipes, as JSON.</summary>
    public async Task<string> RecipesAsync(Task shutdown)
    {
        Task<ChildExit> listing;
        lock (_gate)
        {
            if (_recipes is null or { IsCompleted: true, Result.Code: not 0 })
            {
                _recipes = new ChildProcess(Sibling.Trainer, ["recipes", "--json"]).RunAsync(shutdown);
            }

            listing = _recipes;
        }

        ChildExit exit = await listing;
        return exit.Code == 0 ? exit.Output : throw RefusalException.Conflict(exit.Reason);
    }

    /// <summary>An edit, so that nobody is renamed or erased between choosing the runs and starting the job.</summary>
    public void Train(TrainRequest request) => library.Edit(() =>
    {
        Dataset dataset = library.FindDataset(request.Dataset);
        if (request.Recordings is { } chosen)
        {
            dataset = dataset.Choose(chosen);
        }

        List<string> options = request.Options(dataset);
        dataset = dataset.WithLabels(request.Condition is { } condition ? [condition] : request.Classes);
        if (dataset.Lack is { } lack)
        {
            throw RefusalException.Conflict(lack);
        }

        library.CheckRoom();
        jobs.Start($"Training on {dataset.Title}", job => TrainAsync(dataset, options, request, job));
    });

    public void MakeFlickerModel(FlickerRequest request)
    {
        StudyEntry? frozen = request.Study is null ? null : library.Studies[request.Study];
        Protocol protocol = frozen is null ? library.Protocols[request.Protocol] : library.ProtocolOf(frozen);
        if (protocol.Kind is not (ProtocolKind.Flicker or ProtocolKind.Board))
        {
            throw RefusalException.Conflict("Choose a flicker protocol.");
        }

        string channels = Names.Electrodes(request.Channels);
        string classes = string.Join(',', Layout.Of(protocol).Targets.Select(target => target.Label));

        // A board stops its flicker at each selection, so a look that outlasts the stop is meant as another.
        string[] repeats = protocol.Kind == ProtocolKind.Board ? ["--repeat"] : [];
        string[] options = ["--recipe=ssvep", $"--flicker={classes}", $"--channels={channels}", .. repeats];
        library.CheckRoom();
        jobs.Start("Making a flicker model", async job =>
        {
            using WorkFolder work = library.NewWorkFolder();
            StudyEntry study = frozen ?? library.Freeze(request.Protocol!, protocol.Title, protocol);
            return Keep(await FitAsync(work, options, Dataset.TitleOf(protocol.Title, "no calibration"), study, job), work);
        });
    }

    /// <summary>Passes on progress lines, a few a second, which no client falls behind on.</summary>
    private static Func<string, bool> Follow(Job job)
    {
        long lastTime = 0;
        string lastStage = "";
        return line =>
        {
            if (ChildExit.ParseObject(line) is not { } json || json.TextOf("stage") is not { } stage)
            {
                return false;
            }

            if (stage != lastStage || Stopwatch.GetElapsedTime(lastTime) >= ProgressInterval)
            {
                lastTime = Stopwatch.GetTimestamp();
                lastStage = stage;
                job.Progress(stage, json.GetProperty("done").GetInt32(), json.GetProperty("total").GetInt32());
            }

            return true;
        };
    }

    private async Task<string?> TrainAsync(Dataset dataset, List<string> options, TrainRequest request, Job job)
    {
        using WorkFolder work = library.NewWorkFolder();
        string manifest = $"{dataset.Id}.csv";
        await File.WriteAllTextAsync(work.PathOf(manifest), dataset.Manifest($"{WorkFolder.ToLibrary}recordings/", library.NoteOf));
        string[] arguments = [manifest, .. options, "--report", ModelStore.ReportName];
        ModelEntry model = await FitAsync(work, arguments, dataset.Title, library.Studies.Find(dataset.Study), job);

        string report = work.PathOf(ModelStore.ReportName);
        if (File.Exists(report))
        {
            await File.WriteAllTextAsync(report, ServerPaths.Remove(await File.ReadAllTextAsync(report)));
        }

        bool isAssumed = dataset.Cohort && dataset.Recordings.Any(run => run.StudyIsAssumed);
        List<string> warnings = isAssumed ? [Upgrade.AssumedTask] : [];
        if (model.HeldOut?.Items("rivals").Select(factor => factor.ToString()).ToArray() is [_, ..] rivals)
        {
            warnings.Add(Language.English.Say("record.rivals", ("factors", string.Join(", ", rivals))));
        }

        return Keep(
            model with
            {
                Source = dataset.Source,
                Study = dataset.Study,
                Synthetic = dataset.Source.Origin == Origin.Synthetic,
                Choices = request.Choices(),
                Condition = request.ConditionOf(dataset),
                Recordings = [.. dataset.Included],
                Warnings = warnings,
            },
            work);
    }

    private async Task<ModelEntry> FitAsync(WorkFolder work, string[] options, string title, StudyEntry? study, Job job)
    {
        string[] arguments = ["train", .. options, "-o", ModelStore.ModelName, "--json", "--progress", "json"];
        var trainer = new ChildProcess(Sibling.Trainer, arguments) { WorkingDirectory = work.Root, OnError = Follow(job) };
        JsonElement result = (await trainer.RunAsync(job.Cancelled)).Result();

        // The file itself names its task, so that the tie holds on any device that it is carried to.
        string path = work.PathOf(ModelStore.ModelName);
        Model model = ModelFile.Parse(await File.ReadAllBytesAsync(path), "The new model");
        model = model.With(provenance: model.Provenance with { Study = study?.Frozen is null ? "" : study.Id });
        byte[] bytes = ModelFile.ToBytes(model);
        await File.WriteAllBytesAsync(path, bytes);

        DateTimeOffset now = library.Clock.Now;
        return ModelEntry.Describe(Names.Fresh(now), now, title, model, bytes.Length) with
        {
            HeldOut = ServerPaths.Remove(result).Field("heldOut"),
        };
    }

    private string Keep(ModelEntry model, WorkFolder work)
    {
        new ModelStore(library).Keep(model, work);
        return model.Id;
    }
}
