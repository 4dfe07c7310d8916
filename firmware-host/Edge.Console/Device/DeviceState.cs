using System.Text.Json;
using System.Text.Json.Serialization;
using Edge.Console.Storage;

namespace Edge.Console.Device;

/// <summary>The feed's "device" message.</summary>
internal sealed record DeviceState(string Source, Origin Origin)
{
    [JsonPropertyOrder(-1)]
    public string Type { get; } = "device";

    public string Activity { get; set; } = Device.Activity.Doctor;

    public bool Streaming { get; set; }

    public string? Model { get; set; }

    /// <summary>Whether the model's outputs are off.</summary>
    public bool Muted { get; set; }

    public string? Recording { get; set; }

    /// <summary>Why the host last stopped unasked. It stays until someone dismisses it or asks for something else.</summary>
    public string? Problem { get; set; }

    public int Restarts { get; set; }

    /// <summary>Whether electrodes and gain can be set; not for a replay or a stream.</summary>
    public bool HasBoard { get; set; }

    /// <summary>Whether there is a self-test and an impedance check; not for a stream.</summary>
    public bool HasChip { get; set; }

    public DeviceSettings Settings { get; set; } = new();

    /// <summary>The output of <c>edge-host doctor</c>.</summary>
    public JsonElement? SelfTest { get; set; }

    /// <summary>The output of <c>edge-host impedance</c>.</summary>
    public JsonElement? Impedance { get; set; }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, UseStringEnumConverter = true)]
[JsonSerializable(typeof(DeviceState))]
[JsonSerializable(typeof(SavedDevice))]
internal sealed partial class DeviceJson : JsonSerializerContext;
