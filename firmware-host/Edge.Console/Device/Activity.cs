using System.Text.Json;

namespace Edge.Console.Device;

/// <summary>One thing for the device to do. Each gets an edge-host of its own, named after the host's command.</summary>
internal class Activity(string name, params string[] arguments)
{
    public const string Doctor = "doctor", Impedance = "impedance", Monitor = "monitor", Record = "record", Run = "run";

    /// <summary>The one activity with no host: the chip is powered down until someone looks.</summary>
    public const string Parked = "parked";

    private readonly TaskCompletionSource _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public string Name => name;

    /// <summary>Checks end by themselves; the others stream until they are stopped.</summary>
    public bool IsCheck => name is Doctor or Impedance;

    public string[] Arguments => IsCheck ? [name, .. arguments, "--json"] : [name, .. arguments, "--json", "--samples", "--stop-on-eof"];

    /// <summary>The model that it runs.</summary>
    public string? Model { get; init; }

    /// <summary>Whether that model's outputs are off.</summary>
    public bool Muted { get; init; }

    public Task Stopped => _stopped.Task;

    public void Stop() => _stopped.TrySetResult();

    /// <summary>Sees each of the host's lines.</summary>
    public virtual void Observe(string type, JsonElement line)
    {
    }
}
