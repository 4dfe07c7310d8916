using System.Text.Json;
using Edge.Core;
using Edge.Core.Files;

namespace Edge.Console.Device;

/// <summary>The file device.json.</summary>
/// <param name="Settings">What was set in a browser.</param>
/// <param name="LiveModel">The model that was live last, unless someone has stopped it.</param>
internal sealed record SavedDevice(DeviceSettings Settings, string? LiveModel = null);

/// <summary>What the device keeps across a restart.</summary>
internal sealed class DeviceMemory(string path, TextWriter log)
{
    private readonly Lock _gate = new();
    private SavedDevice _saved = Read(path, log);

    public DeviceSettings Settings
    {
        get => _saved.Settings;
        set => Change(saved => saved with { Settings = value });
    }

    public string? LiveModel
    {
        get => _saved.LiveModel;
        set => Change(saved => saved with { LiveModel = value });
    }

    private static SavedDevice Read(string path, TextWriter log)
    {
        try
        {
            string text = File.Exists(path) ? File.ReadAllText(path) : "null";
            if (JsonSerializer.Deserialize(text, DeviceJson.Default.SavedDevice) is { Settings: not null } saved)
            {
                saved.Settings.Check();
                return saved;
            }
        }
        catch (Exception failure) when (failure is JsonException or InputException)
        {
            log.WriteLine($"{path} is damaged, so the settings made in the browser do not apply. Make them again.");
        }

        return new SavedDevice(new DeviceSettings());
    }

    private void Change(Func<SavedDevice, SavedDevice> change)
    {
        lock (_gate)
        {
            SavedDevice changed = change(_saved);
            if (changed != _saved)
            {
                AtomicFile.WriteText(path, JsonSerializer.Serialize(changed, DeviceJson.Default.SavedDevice));
                _saved = changed;
            }
        }
    }
}
