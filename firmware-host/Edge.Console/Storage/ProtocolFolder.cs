using System.Reflection;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Core;
using Edge.Core.Files;

namespace Edge.Console.Storage;

/// <summary>A protocol, or the reason why its file cannot be used.</summary>
internal sealed record ProtocolListing(string Id, bool BuiltIn, Protocol? Protocol, string? Error)
{
    /// <summary>The study that its recordings would belong to.</summary>
    public string? Study => Protocol is null ? null : StudyEntry.IdOf(Id, Protocol);
}

/// <summary>
/// The protocol files. They are read at each use, so that edits apply at once; a built-in one that is missing is written again.
/// </summary>
internal sealed class ProtocolFolder
{
    private const int MaxFiles = 100;
    private static readonly string[] BuiltIn =
        ["eyes", "flicker", "imagery", "mental-tasks", "oddball", "zero-back", "one-back", "pictures"];

    private readonly string _folder;

    public ProtocolFolder(string folder)
    {
        _folder = Directory.CreateDirectory(folder).FullName;
        RestoreBuiltIn();
    }

    public event Action? Changed;

    public IReadOnlyList<ProtocolListing> All => [.. BuiltIn.Intersect(Files.Keys).Union(Files.Keys.Order()).Take(MaxFiles).Select(List)];

    private Dictionary<string, string> Files => Directory.EnumerateFiles(_folder, "*.json")
        .Order()
        .Select(path => (Id: Names.Slug(Path.GetFileNameWithoutExtension(path)), Path: path))
        .DistinctBy(file => file.Id)
        .ToDictionary();

    public Protocol this[string? id] => ProtocolFile.Parse(Text(id), $"{id}.json");

    public string Text(string? id)
    {
        string path = Existing(id);
        return new FileInfo(path).Length <= ProtocolFile.MaxBytes
            ? File.ReadAllText(path)
            : throw new InputException($"{id}.json", $"is over {ProtocolFile.MaxBytes >> 10} KB", "Shorten it.");
    }

    public void Save(string id, string text)
    {
        ProtocolFile.Parse(text, $"{Names.Identifier(id, "The protocol's file name")}.json");
        if (!Files.TryGetValue(id, out string? path) && Files.Count >= MaxFiles)
        {
            throw RefusalException.Conflict($"The library holds {MaxFiles} protocols. Delete one first.");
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

    private string Existing(string? id) => Files.GetValueOrDefault(id ?? "") ?? throw RefusalException.Missing("protocol");

    private string NewPath(string id) => Path.Combine(_folder, $"{id}.json");

    private ProtocolListing List(string id)
    {
        try
        {
            return new ProtocolListing(id, BuiltIn.Contains(id), this[id], null);
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            return new ProtocolListing(id, BuiltIn.Contains(id), null, failure.Message);
        }
    }

    private void RestoreBuiltIn()
    {
        foreach (string id in BuiltIn.Except(Files.Keys))
        {
            using Stream original = Assembly.GetExecutingAssembly().GetManifestResourceStream($"protocols/{id}")!;
            AtomicFile.Write(NewPath(id), original.CopyTo);
        }
    }
}
