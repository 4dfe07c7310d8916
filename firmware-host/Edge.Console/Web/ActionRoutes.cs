using Edge.Console.Device;
using Edge.Console.Feed;
using Edge.Console.Jobs;

namespace Edge.Console.Web;

/// <summary>The routes that set the device or the trainer to work. What takes long reports on the feed.</summary>
internal static class ActionRoutes
{
    public static void MapDevice(IEndpointRouteBuilder api, Operator device, Supervisor supervisor, Broadcast feed, Task shutdown)
    {
        api.MapGet("/status", () => new Status(supervisor.State, feed.Clients));
        api.MapPost("/device/self-test", () => device.SelfTest());
        api.MapPost("/device/impedance", () => device.MeasureImpedance());
        api.MapPost("/device/record", (RecordRequest request) => device.Record(request));
        api.MapPost("/device/run", (RunRequest request) => device.Run(request.Model, request.Muted));
        api.MapPost("/device/stop", (string? recording) => device.Stop(recording));
        api.MapGet("/device/settings", () => device.Settings);
        api.MapPut("/device/settings", (DeviceSettings settings) => device.ConfigureAsync(settings, shutdown));
        api.MapDelete("/device/problem", () => supervisor.Dismiss());
    }

    public static void MapJobs(IEndpointRouteBuilder api, Trainer trainer, SyntheticCohort cohort, JobRunner jobs, Task shutdown)
    {
        api.MapGet("/recipes", async () => Results.Text(await trainer.RecipesAsync(shutdown), "application/json"));
        api.MapPost("/job/train", (TrainRequest request) => trainer.Train(request));
        api.MapPost("/job/flicker-model", (FlickerRequest request) => trainer.MakeFlickerModel(request));
        api.MapPost("/job/synthetic-cohort", (CohortRequest request) => cohort.Start(request.Protocol));
        api.MapDelete("/job", () => jobs.CancelAsync());
    }

    public static void MapScoring(IEndpointRouteBuilder api, Screenings screenings, ModelTester tester)
    {
        api.MapPost("/recordings/{id}/screening", (string id, string? model) => screenings.JudgeAsync(id, model));
        api.MapDelete("/recordings/{id}/screening", (string id) => screenings.Undo(id));
        api.MapPost("/models/{id}/test", (string id, TestRequest request) => tester.TestAsync(id, request.Recording));
    }
}
