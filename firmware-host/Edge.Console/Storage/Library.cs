using System.Security.Cryptography;
using Edge.Console.Input;
using Edge.Core;
using Edge.Core.Files;
using Edge.Core.Models;

namespace Edge.Console.Storage;

/// <summary>The data folder. One console holds it at a time.</summary>
internal sealed class Library : IDisposable
{
    private const long ReserveBytes = 64 << 20;
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private readonly FileStream _claim;
    private readonly Lock _manifests = new();

    private Library(string root, FileStream claim, TextWriter log)
    {
        (Root, _claim) = (root, claim);
        Recordings = new(Path.Combine(root, "recordings"), "recording", ".bdf", EntryJson.Default.RecordingEntry, log);
        Models = new(Path.Combine(root, "models"), "model", ".edge", EntryJson.Default.ModelEntry, log);
        Protocols = new(Path.Combine(root, "protocols"));
        Pictures = new(Path.Combine(root, "pictures"));

        // These were being recorded when the power went.
        foreach (RecordingEntry entry in Recordings.All.Where(entry => entry.Completion == Completion.Recording))
        {
            Recordings.Save(entry with { Completion = Completion.Interrupted, Bytes = new FileInfo(Recordings.FileOf(entry.Id)).Length });
        }

        WriteManifests();
        Recordings.Changed += WriteManifests;
    }

    public string Root { get; }

    public Shelf<RecordingEntry> Recordings { get; }

    public Shelf<ModelEntry> Models { get; }

    public ProtocolFolder Protocols { get; }

    public PictureFolder Pictures { get; }

    public List<Dataset> Datasets => Dataset.Gather(Recordings.All);

    public long FreeBytes => new DriveInfo(Root).AvailableFreeSpace;

    public static Library Open(string root, TextWriter log)
    {
        FileStream? claim = null;
        try
        {
            _ = OperatingSystem.IsWindows() ? Directory.CreateDirectory(root) : Directory.CreateDirectory(root, OwnerOnly);
            claim = new FileStream(Path.Combine(root, "console.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            return new Library(root, claim, log);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            claim?.Dispose();
            string fix = "Check its permissions and that no other edge-console uses it, or choose another with --data.";
            throw new InputException(root, $"cannot hold the library ({failure.Message.TrimEnd('.')})", fix, failure);
        }
    }

    public void OnChange(Action handler)
    {
        Recordings.Changed += handler;
        Models.Changed += handler;
        Protocols.Changed += handler;
        Pictures.Changed += handler;
    }

    public Dataset FindDataset(string? id) => Datasets.Find(dataset => dataset.Id == id) ?? throw RefusalException.Missing("dataset");

    public string ManifestOf(Dataset dataset) => Path.Combine(Root, "datasets", $"{dataset.Id}.csv");

    /// <summary>Refuses new data while the disk is nearly full, so that a run does not fail halfway.</summary>
    public void CheckRoom(long bytes = 0)
    {
        if (FreeBytes - bytes < ReserveBytes)
        {
            throw RefusalException.Conflict($"Less than {ReserveBytes >> 20} MB would be free. Download and delete some recordings first.");
        }
    }

    public ModelEntry AddModel(string title, byte[] bytes)
    {
        var entry = ModelEntry.Describe(Names.Fresh(), title, ModelFile.Parse(bytes, title), bytes.Length);
        CheckRoom(bytes.Length);
        AtomicFile.Write(Models.FileOf(entry.Id), file => file.Write(bytes));
        Models.Save(entry);
        return entry;
    }

    /// <summary>A token of 100 random bits that is easy to type on a phone. It is kept, so that a restart signs nobody out.</summary>
    public string KeptToken()
    {
        string path = Path.Combine(Root, "token");
        if (File.Exists(path) && File.ReadAllText(path).Trim() is { Length: >= 16 } kept)
        {
            return kept;
        }

        string token =
            string.Join('-', Enumerable.Range(0, 5).Select(_ => RandomNumberGenerator.GetString("23456789abcdefghijkmnpqrstuvwxyz", 4)));
        AtomicFile.Write(path, file =>
        {
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(((FileStream)file).SafeFileHandle, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            }

            file.Write(System.Text.Encoding.ASCII.GetBytes(token));
        });
        return token;
    }

    public void Dispose() => _claim.Dispose();

    private void WriteManifests()
    {
        lock (_manifests)
        {
            var wanted = Datasets.ToDictionary(ManifestOf, dataset => dataset.Manifest("../recordings/"));
            string folder = Directory.CreateDirectory(Path.Combine(Root, "datasets")).FullName;
            foreach (string stale in Directory.GetFiles(folder, "*-????????????.csv").Except(wanted.Keys))
            {
                File.Delete(stale);
            }

            foreach (var (path, text) in wanted)
            {
                if (!File.Exists(path) || File.ReadAllText(path) != text)
                {
                    AtomicFile.WriteText(path, text);
                }
            }
        }
    }
}
