using System.Text.Json;
using System.Threading.Channels;
using Edge.Console.Children;
using Edge.Console.Feed;
using Edge.Console.Input;
using Edge.Core;

namespace Edge.Console.Device;

/// <summary>Keeps one edge-host running at a time, passes its lines to the feed, and starts it again if it dies.</summary>
internal sealed class Supervisor(string hostPath, Source source, Broadcast feed, TextWriter log)
{
    private const int MaxQueuedMarkers = 256;
    private const double MaxPauseSeconds = 8;
    private const string Busy = "A recording is in progress. Wait for it, or stop it in the library.";

    /// <summary>A host reports twice a second even when its chip is silent, and a check takes a few seconds.</summary>
    private static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(30);

    private readonly Lock _gate = new();
    private Activity _wanted = new(Activity.Doctor, source.Arguments);
    private ChannelWriter<string>? _markers;
    private int _failures;

    public DeviceState State { get; private set; } = new(source.Name, source.Origin);

    /// <summary>The recording in progress.</summary>
    public ActiveRecording? ActiveRecording => _wanted as ActiveRecording;

    public async Task RunAsync(CancellationToken shutdown)
    {
        await using CancellationTokenRegistration registration = shutdown.Register(() => Volatile.Read(ref _wanted).Stop());
        for (Activity activity = _wanted; !shutdown.IsCancellationRequested || activity is ActiveRecording; activity = Volatile.Read(ref _wanted))
        {
            ChildExit exit = await PerformAsync(activity);
            bool failed = activity.IsCheck ? !activity.Stopped.IsCompleted && exit.Json is null : !activity.Stopped.IsCompleted;
            if (failed || (activity is ActiveRecording && exit.Code != 0))
            {
                Report(exit.Reason, restarting: !activity.IsCheck);
            }

            Conclude(activity, exit);
            if (failed && activity.Name is Activity.Monitor or Activity.Run && !(activity.Model is not null && exit.WasBadInput))
            {
                TimeSpan pause = TimeSpan.FromSeconds(Math.Min(MaxPauseSeconds, 0.5 * Math.Pow(2, _failures++)));
                await Task.WhenAny(activity.Stopped, Task.Delay(pause, CancellationToken.None));
            }
            else
            {
                Succeed(activity);
            }
        }
    }

    /// <summary>Ends what the device is doing, unless that is a recording, and begins this instead.</summary>
    public void Begin(Activity activity)
    {
        lock (_gate)
        {
            if (_wanted is ActiveRecording)
            {
                throw RefusalException.Conflict(Busy);
            }

            (activity as ActiveRecording)?.Open();
            _wanted.Stop();
            (_wanted, _markers) = (activity, null);
            Dismiss();
        }
    }

    /// <summary>
    /// Goes back to monitoring. A recording stops only when it is named, so that a late request cannot end someone else's.
    /// </summary>
    public void Stop(string? recording)
    {
        lock (_gate)
        {
            if (recording != ActiveRecording?.Id)
            {
                throw RefusalException.Conflict(ActiveRecording is null ? "That recording has ended." : Busy);
            }

            _wanted.Stop();
        }
    }

    public void Dismiss() => Update(state => state with { Problem = null });

    public void Mark(Marker marker, Subscriber sender)
    {
        lock (_gate)
        {
            if (ActiveRecording is { } active && active.Presenter != sender)
            {
                throw RefusalException.Conflict("Another client is presenting this recording, and only its markers count.");
            }

            if (_markers?.TryWrite(marker.Line) != true)
            {
                throw RefusalException.Conflict("The marker was dropped: the device is not streaming, or markers come too fast.");
            }

            ActiveRecording?.Note(marker);
        }
    }

    private async Task<ChildExit> PerformAsync(Activity activity)
    {
        Update(state => state with { Activity = activity.Name, Model = activity.Model, Recording = (activity as ActiveRecording)?.Id });
        Channel<string>? markers = activity.IsCheck ? null : Channel.CreateBounded<string>(MaxQueuedMarkers);
        var host = new ChildProcess(hostPath, activity.Arguments)
        {
            Input = markers,
            MaxSilence = MaxSilence,
            OnOutput = markers is null ? null : line => Relay(line, activity, markers),
        };
        ChildExit exit = await host.RunAsync(activity.Stopped);
        feed.Forget("start");
        Update(state => state with { Streaming = false });
        return exit;
    }

    private bool Relay(string line, Activity activity, ChannelWriter<string> markers)
    {
        // Samples are nearly all of the traffic, and need no reading.
        if (line.StartsWith("""{"type":"samples",""", StringComparison.Ordinal) && line.EndsWith('}'))
        {
            feed.Publish(line);
        }
        else if (ChildExit.ParseObject(line) is { } json && json.TryGetProperty("type", out JsonElement type))
        {
            activity.Observe(type.ToString(), json);
            bool starts = type.ValueEquals("start");
            feed.Publish(line, starts ? "start" : null);
            if (starts)
            {
                source.Learn(json);
                lock (_gate)
                {
                    (_markers, _failures) = (_wanted == activity ? markers : null, 0);
                    Update(state => state with { Streaming = true });
                }
            }
        }

        return true;
    }

    private void Conclude(Activity activity, ChildExit exit)
    {
        if (activity is ActiveRecording active)
        {
            try
            {
                active.Close(cleanly: exit.Code == 0);
            }
            catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
            {
                Report(failure.Message, restarting: false);
            }
        }
        else if (activity.IsCheck && !activity.Stopped.IsCompleted)
        {
            source.Learn(exit.Json);
            Update(state => activity.Name == Activity.Doctor ? state with { SelfTest = exit.Json } : state with { Impedance = exit.Json });
        }
    }

    /// <summary>Monitoring follows, unless something else has been asked for.</summary>
    private void Succeed(Activity ended)
    {
        lock (_gate)
        {
            if (_wanted == ended)
            {
                (_wanted, _markers) = (new Activity(Activity.Monitor, source.Streaming()), null);
            }
        }
    }

    private void Report(string problem, bool restarting)
    {
        if (problem != State.Problem)
        {
            log.WriteLine(problem);
        }

        Update(state => state with { Problem = problem, Restarts = state.Restarts + (restarting ? 1 : 0) });
    }

    private void Update(Func<DeviceState, DeviceState> change)
    {
        lock (_gate)
        {
            State = change(State) with { Origin = source.Origin };
            feed.Publish(JsonSerializer.Serialize(State, DeviceJson.Default.DeviceState), State.Type);
        }
    }
}
