using System.Reflection;
using Edge.Console.Input;
using Edge.Core;
using Edge.Core.Files;

namespace Edge.Console.Storage;

/// <summary>
/// Small JSON files that people edit. They are read at each use, so that edits apply at once; a built-in one that is missing is
/// written again.
/// </summary>
internal abstract class EditableFolder<T>
    where T : class
{
    public const int MaxBytes = 64 << 10;

    private const int MaxFiles = 100;

    private readonly string _folder;
    private readonly string _kind;
    private readonly string[] _builtIn;

    /// <param name="folder">Where the files are.</param>
    /// <param name="kind">What one is called. The originals are the resources KINDs/ID.</param>
    /// <param name="builtIn">Their ids, in the order in which they are listed.</param>
    protected EditableFolder(string folder, string kind, string[] builtIn)
    {
        _folder = Directory.CreateDirectory(folder).FullName;
        _kind = kind;
        _builtIn = builtIn;
        RestoreBuiltIn();
    }

    public event Action? Changed;

    private Dictionary<string, string> Files => Directory.EnumerateFiles(_folder, "*.json")
        .Order()
        .Select(path => (Id: Names.Slug(Path.GetFileNameWithoutExtension(path)), Path: path))
        .DistinctBy(file => file.Id)
        .ToDictionary();

    public T this[string? id] => Parse(Text(id), $"{id}.json");

    public string Text(string? id)
    {
        string path = Existing(id);
        return new FileInfo(path).Length <= MaxBytes
            ? File.ReadAllText(path)
            : throw new InputException($"{id}.json", $"is over {MaxBytes >> 10} KB", "Shorten it.");
    }

    /// <summary>A digest of a file's text; empty if it cannot be read.</summary>
    public string RevisionOf(string id)
    {
        try
        {
            return Names.Digest(Text(id));
        }
        catch (Exception failure) when (failure is RefusalException or InputException or IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    /// <param name="id">The file.</param>
    /// <param name="text">Its new text.</param>
    /// <param name="revision">The one that the writer edited, which must still be the latest.</param>
    public void Save(string id, string text, string? revision = null)
    {
        Parse(text, $"{Names.Identifier(id, $"The {_kind}'s file name")}.json");
        RefusalException.ThrowIfStale(revision, RevisionOf(id), $"{id}.json");
        if (!Files.TryGetValue(id, out string? path) && Files.Count >= MaxFiles)
        {
            throw RefusalException.Conflict($"The library holds {MaxFiles} {_kind}s. Delete one first.");
        }

        AtomicFile.WriteText(path ?? NewPath(id), text);
        Changed?.Invoke();
    }

    public void Delete(string id)
    {
        File.Delete(Existing(id));
        RestoreBuiltIn();
        Changed?.Invoke();
    }

    protected abstract T Parse(string text, string name);

    /// <summary>Each file's content, or the reason why it cannot be used.</summary>
    protected IEnumerable<(string Id, bool BuiltIn, T? Content, string? Error)> ReadAll() =>
        _builtIn.Intersect(Files.Keys).Union(Files.Keys.Order()).Take(MaxFiles).Select(Read);

    private (string, bool, T?, string?) Read(string id)
    {
        try
        {
            return (id, _builtIn.Contains(id), this[id], null);
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            return (id, _builtIn.Contains(id), null, failure.Message);
        }
    }

    private string Existing(string? id) => Files.GetValueOrDefault(id ?? "") ?? throw RefusalException.Missing(_kind);

    private string NewPath(string id) => Path.Combine(_folder, $"{id}.json");

    private void RestoreBuiltIn()
    {
        foreach (string id in _builtIn.Except(Files.Keys))
        {
            using Stream original = Assembly.GetExecutingAssembly().GetManifestResourceStream($"{_kind}s/{id}")!;
            AtomicFile.Write(NewPath(id), original.CopyTo);
        }
    }
}
