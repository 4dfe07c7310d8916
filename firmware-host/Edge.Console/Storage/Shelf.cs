using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Edge.Console.Input;
using Edge.Core.Files;

namespace Edge.Console.Storage;

/// <summary>A folder of like things. Each is a file, its notes in ID.json, and perhaps a report in ID.html.</summary>
internal sealed class Shelf<T>
    where T : class, IEntry
{
    /// <summary>The extension for things that are only their notes.</summary>
    public const string Notes = ".json";

    private readonly ConcurrentDictionary<string, T> _entries = new();
    private readonly List<T> _orphans = [];
    private readonly string _folder;
    private readonly string _kind;
    private readonly string _extension;
    private readonly JsonTypeInfo<T> _json;

    public Shelf(string folder, string kind, string extension, JsonTypeInfo<T> json, TextWriter log)
    {
        _folder = Directory.CreateDirectory(folder).FullName;
        _kind = kind;
        _extension = extension;
        _json = json;

        // A write that was cut short left its draft, which is no part of anything and may hold a code.
        Array.ForEach(Directory.GetFiles(folder, "*.????????????????????????????????.tmp"), File.Delete);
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
            else
            {
                _orphans.Add(entry);
            }
        }
    }

    public event Action? Changed;

    /// <summary>Newest first.</summary>
    public IReadOnlyList<T> All => [.. _entries.Values.OrderByDescending(entry => entry.Created).ThenBy(entry => entry.Id)];

    /// <summary>The notes that had no file when the folder was read. They are not listed.</summary>
    public IReadOnlyList<T> Orphans => _orphans;

    public T this[string? id] => Find(id) ?? throw RefusalException.Missing(_kind);

    public T? Find(string? id) => _entries.GetValueOrDefault(id ?? "");

    public string FileOf(string id) => PathOf(id, _extension);

    public string ReportOf(string id) => PathOf(id, ".html");

    public void Save(T entry)
    {
        AtomicFile.WriteText(PathOf(entry.Id, Notes), JsonSerializer.Serialize(entry, _json));
        _entries[entry.Id] = entry;
        Changed?.Invoke();
    }

    /// <summary>The notes go last, so that a deletion that is cut short leaves no file that nothing accounts for.</summary>
    public void Delete(string id)
    {
        File.Delete(ReportOf(id));
        File.Delete(FileOf(id));
        File.Delete(PathOf(id, Notes));
        _entries.TryRemove(id, out _);
        Changed?.Invoke();
    }

    /// <summary>Deletes what is not listed, because its notes are damaged or its file is gone, if its notes name this person.</summary>
    public void DeleteUnlisted(string participant)
    {
        string quoted = Regex.Escape($"\"{JsonEncodedText.Encode(participant)}\"");
        string naming = $"""
            "participant":\s*{quoted}|"participants":\s*\[[^\]]*{quoted}
            """;
        foreach (string path in Directory.GetFiles(_folder, "*.json"))
        {
            string id = Path.GetFileNameWithoutExtension(path);
            if (Names.IsIdentifier(id) && !_entries.ContainsKey(id) && Regex.IsMatch(File.ReadAllText(path), naming))
            {
                Delete(id);
            }
        }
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
