using Edge.Console.Device;
using Edge.Console.Feed;
using Edge.Console.Jobs;

namespace Edge.Console.Web;

/// <summary>The routes that set the device or the trainer to work. Their results arrive on the feed.</summary>
internal static class ActionRoutes
{
    public static void MapDevice(IEndpointRouteBuilder api, Operator device, Supervisor supervisor, Broadcast feed)
    {
        api.MapGet("/status", () => new Status(supervisor.State, feed.Clients));
        api.MapPost("/device/self-test", () => device.SelfTest());
        api.MapPost("/device/impedance", () => device.MeasureImpedance());
        api.MapPost("/device/record", (RecordRequest request) => device.Record(request));
        api.MapPost("/device/run", (RunRequest request) => device.Run(request.Model));
        api.MapPost("/device/stop", (string? recording) => supervisor.Stop(recording));
        api.MapDelete("/device/problem", () => supervisor.Dismiss());
    }

    public static void MapJobs(IEndpointRouteBuilder api, Trainer trainer, SyntheticCohort cohort, JobRunner jobs, Task shutdown)
    {
        api.MapGet("/recipes", async () => Results.Text(await trainer.RecipesAsync(shutdown), "application/json"));
        api.MapPost("/job/train", (TrainRequest request) => trainer.Train(request.Dataset, request.Recipe));
        api.MapPost("/job/synthetic-cohort", (CohortRequest request) => cohort.Start(request.Protocol));
        api.MapDelete("/job", () => jobs.CancelAsync());
        api.MapPost("/recordings/{id}/screening", (string id) => trainer.ScreenAsync(id, shutdown));
    }
}
