using System.Text.Json;
using System.Text.Json.Serialization;
using Edge.Console.Feed;
using Edge.Console.Input;
using Edge.Core;

namespace Edge.Console.Jobs;

/// <summary>The feed's "job" message. <c>State</c> is running, done, failed or cancelled.</summary>
internal sealed record JobState(
    string Title, string State, string Stage = "", int Done = 0, int Total = 0, string? Model = null, string? Error = null)
{
    [JsonPropertyOrder(-1)]
    public string Type { get; } = "job";
}

/// <summary>What long work needs: a way to tell its progress, and a task that completes when it should give up.</summary>
internal sealed record Job(Action<string, int, int> Progress, Task Cancelled);

/// <summary>Runs one long job at a time. It belongs to the console, so it goes on when the page that asked for it is closed.</summary>
internal sealed class JobRunner(Broadcast feed)
{
    private readonly Lock _gate = new();
    private TaskCompletionSource? _cancel;
    private Task _running = Task.CompletedTask;

    public bool IsRunning => Volatile.Read(ref _cancel) is not null;

    /// <summary>Starts <paramref name="work"/>, which returns the model that it made, if any.</summary>
    public void Start(string title, Func<Job, Task<string?>> work)
    {
        lock (_gate)
        {
            if (_cancel is not null)
            {
                throw RefusalException.Conflict("Another job is running. Wait for it, or cancel it on the Train screen.");
            }

            _cancel = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            var job = new Job((stage, done, total) => Publish(new JobState(title, "running", stage, done, total)), _cancel.Task);
            job.Progress("Starting", 0, 0);
            _running = Task.Run(() => RunAsync(title, work, job));
        }
    }

    /// <summary>Stops telling new clients of the last job, whose title may hold a participant's code.</summary>
    public void ForgetLast() => feed.Forget("job");

    /// <summary>Completes when no job is running.</summary>
    public Task CancelAsync()
    {
        lock (_gate)
        {
            _cancel?.TrySetResult();
            return _running;
        }
    }

    private async Task RunAsync(string title, Func<Job, Task<string?>> work, Job job)
    {
        var outcome = new JobState(title, "failed", Error: "The job ended unexpectedly.");
        try
        {
            outcome = new JobState(title, "done", Model: await work(job));
        }
        catch (Exception failure) when (failure is InputException or RefusalException or IOException or UnauthorizedAccessException)
        {
            outcome = job.Cancelled.IsCompleted ? new JobState(title, "cancelled") : outcome with { Error = failure.Message };
        }
        finally
        {
            lock (_gate)
            {
                _cancel = null;
                Publish(outcome);
            }
        }
    }

    private void Publish(JobState state) => feed.Publish(JsonSerializer.Serialize(state, JobJson.Default.JobState), state.Type);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(JobState))]
[JsonSerializable(typeof(TrainRequest))]
internal sealed partial class JobJson : JsonSerializerContext;
