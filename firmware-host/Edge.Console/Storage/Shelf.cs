using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Edge.Console.Input;
using Edge.Core.Files;

namespace Edge.Console.Storage;

/// <summary>A folder of like things. Each is a file, its notes in ID.json, and perhaps a report in ID.html.</summary>
internal sealed class Shelf<T>
    where T : class, IEntry
{
    private readonly ConcurrentDictionary<string, T> _entries = new();
    private readonly string _folder, _kind, _extension;
    private readonly JsonTypeInfo<T> _json;

    public Shelf(string folder, string kind, string extension, JsonTypeInfo<T> json, TextWriter log)
    {
        (_folder, _kind, _extension, _json) = (Directory.CreateDirectory(folder).FullName, kind, extension, json);
        foreach (string path in Directory.EnumerateFiles(folder, "*.json"))
        {
            if (Read(path) is not { } entry)
            {
                log.WriteLine($"{path} is damaged, so its {kind} is not listed. The files are left as they are.");
            }
            else if (File.Exists(FileOf(entry.Id)))
            {
                _entries[entry.Id] = entry;
            }
        }
    }

    public event Action? Changed;

    /// <summary>Newest first.</summary>
    public IReadOnlyList<T> All => [.. _entries.Values.OrderByDescending(entry => entry.Created)];

    public T this[string? id] => _entries.GetValueOrDefault(id ?? "") ?? throw RefusalException.Missing(_kind);

    public string FileOf(string id) => PathOf(id, _extension);

    public string ReportOf(string id) => PathOf(id, ".html");

    public void Save(T entry)
    {
        AtomicFile.WriteText(PathOf(entry.Id, ".json"), JsonSerializer.Serialize(entry, _json));
        _entries[entry.Id] = entry;
        Changed?.Invoke();
    }

    public void Delete(string id)
    {
        File.Delete(FileOf(id));
        File.Delete(ReportOf(id));
        File.Delete(PathOf(id, ".json"));
        _entries.TryRemove(id, out _);
        Changed?.Invoke();
    }

    private string PathOf(string id, string extension) => Path.Combine(_folder, Names.Identifier(id, _kind) + extension);

    private T? Read(string path)
    {
        try
        {
            T? entry = JsonSerializer.Deserialize(File.ReadAllText(path), _json);
            return Names.IsIdentifier(entry?.Id) && entry!.Id == Path.GetFileNameWithoutExtension(path) ? entry : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
