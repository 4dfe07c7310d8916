using System.Text.Json;
using System.Threading.Channels;
using Edge.Console.Children;
using Edge.Console.Feed;
using Edge.Console.Input;
using Edge.Core;

namespace Edge.Console.Device;

/// <summary>
/// Keeps one edge-host running at a time, passes its lines to the feed, and starts it again if it dies. When it has only been
/// monitoring, for nobody, for <paramref name="parkAfter"/>, it runs none.
/// </summary>
internal sealed class Supervisor(string hostPath, Source source, Broadcast feed, TimeSpan parkAfter, TextWriter log) : IDisposable
{
    private const int MaxQueuedMarkers = 256;
    private const double MaxPauseSeconds = 8;
    private const string Busy = "A recording is in progress. Wait for it, or stop it in the library.";

    /// <summary>A host reports twice a second even when its chip is silent, and a check takes a few seconds.</summary>
    private static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(30);

    private readonly Lock _gate = new();
    private Activity _wanted =
        new(source.HasChip ? Activity.Doctor : Activity.Monitor, source.HasChip ? source.Arguments : source.Streaming());
    private Activity? _afterSelfTest;
    private ChannelWriter<string>? _markers;
    private Timer? _parkTimer;
    private int _failures;

    /// <summary>Raised with a recording's id, once its notes are complete.</summary>
    public event Action<string>? RecordingClosed;

    public DeviceState State { get; private set; } =
        new(source.Name, source.Origin) { HasBoard = source.Board is not null, HasChip = source.HasChip };

    /// <summary>The recording in progress.</summary>
    public ActiveRecording? ActiveRecording => _wanted as ActiveRecording;

    /// <summary>The model that is live, or about to be.</summary>
    public string? Model => _wanted.Model ?? _afterSelfTest?.Model;

    private bool IsIdle => _wanted.Name == Activity.Monitor && feed.Clients == 0;

    /// <summary>Sets what follows the first self-test, in place of monitoring.</summary>
    public void Resume(Activity activity)
    {
        if (source.HasChip)
        {
            _afterSelfTest = activity;
        }
        else
        {
            Begin(activity);
        }
    }

    public async Task RunAsync(CancellationToken shutdown)
    {
        await using CancellationTokenRegistration registration = shutdown.Register(() => Volatile.Read(ref _wanted).Stop());
        feed.ClientsChanged += ReviewParking;
        ReviewParking();

        // A recording that was asked for is always begun and closed, so that its notes are never left open.
        Activity activity = Volatile.Read(ref _wanted);
        while (!shutdown.IsCancellationRequested || activity is ActiveRecording)
        {
            await PerformAsync(activity);
            activity = Volatile.Read(ref _wanted);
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
            Replace(activity);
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

            _afterSelfTest = null;
            _wanted.Stop();
        }
    }

    public void Dismiss() => Update(state => state with { Problem = null });

    public void Announce(DeviceSettings settings) => Update(state => state with { Settings = settings });

    public void Mark(Marker marker, Subscriber sender)
    {
        lock (_gate)
        {
            if (ActiveRecording?.Presenter is { } presenter && presenter != sender)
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

    public void Dispose() => _parkTimer?.Dispose();

    private async Task PerformAsync(Activity activity)
    {
        string? recording = (activity as ActiveRecording)?.Id;
        Update(state => state with { Activity = activity.Name, Model = activity.Model, Muted = activity.Muted, Recording = recording });
        if (activity.Name == Activity.Parked)
        {
            await activity.Stopped;
            MoveOn(activity);
            return;
        }

        ChildExit exit = await RunHostAsync(activity);
        bool endsByItself = activity.IsCheck ? exit.Json is not null : activity is ActiveRecording && exit.Code == 0;
        bool failed = !activity.Stopped.IsCompleted && !endsByItself;
        if (failed || (activity is ActiveRecording && exit.Code != 0))
        {
            Report(exit.Reason, restarting: !activity.IsCheck);
        }

        Conclude(activity, exit);
        bool modelIsUnusable = activity.Model is not null && exit.WasBadInput;
        if (failed && activity.Name is Activity.Monitor or Activity.Run && !modelIsUnusable)
        {
            TimeSpan pause = TimeSpan.FromSeconds(Math.Min(MaxPauseSeconds, 0.5 * Math.Pow(2, _failures++)));
            if (await Task.WhenAny(activity.Stopped, Task.Delay(pause)) != activity.Stopped)
            {
                return;
            }
        }

        MoveOn(activity);
    }

    private async Task<ChildExit> RunHostAsync(Activity activity)
    {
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
                    _markers = _wanted == activity ? markers : null;
                    _failures = 0;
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
                RecordingClosed?.Invoke(active.Id);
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
    private void MoveOn(Activity ended)
    {
        lock (_gate)
        {
            if (_wanted == ended)
            {
                Replace(_afterSelfTest ?? new Activity(Activity.Monitor, source.Streaming()));
            }
        }
    }

    private void Replace(Activity activity)
    {
        _wanted.Stop();
        _wanted = activity;
        _afterSelfTest = null;
        _markers = null;
        ReviewParking();
    }

    /// <summary>Wakes the device for a client, or starts the wait after which it is parked.</summary>
    private void ReviewParking()
    {
        lock (_gate)
        {
            _parkTimer?.Dispose();
            if (feed.Clients > 0 && _wanted.Name == Activity.Parked)
            {
                _wanted.Stop();
            }
            else if (IsIdle)
            {
                _parkTimer = new Timer(_ => Park(), null, parkAfter, Timeout.InfiniteTimeSpan);
            }
        }
    }

    private void Park()
    {
        lock (_gate)
        {
            if (IsIdle)
            {
                Replace(new Activity(Activity.Parked));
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
