using System.Security.Cryptography;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Core;

namespace Edge.Console.Storage;

/// <summary>The data folder. One console holds it at a time.</summary>
internal sealed class Library : IDisposable
{
    private const long ReserveBytes = 64 << 20;
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private readonly FileStream _lockFile;
    private readonly ManifestFolder _manifests;
    private readonly Lock _gate = new();
    private int _editDepth;
    private bool _hasChanged;

    private Library(string root, FileStream lockFile, TextWriter log)
    {
        Root = root;
        _lockFile = lockFile;
        _manifests = new(PathOf("datasets"));
        Recordings = new(PathOf("recordings"), "recording", ".bdf", EntryJson.Default.RecordingEntry, log);
        Models = new(PathOf("models"), "model", ".edge", EntryJson.Default.ModelEntry, log);
        ModelOrigins = new(PathOf("model-origins"), "model", Shelf<ModelOrigin>.Notes, EntryJson.Default.ModelOrigin, log);
        Studies = new(PathOf("studies"), "study", Shelf<StudyEntry>.Notes, EntryJson.Default.StudyEntry, log);
        Notes = new(PathOf("notes"), "note", Shelf<PersonNote>.Notes, EntryJson.Default.PersonNote, log);
        Erasures = new(PathOf("erasures"), "erasure", Shelf<Erasure>.Notes, EntryJson.Default.Erasure, log);
        Protocols = new(PathOf("protocols"));
        TargetBoards = new(PathOf("boards"));
        Pictures = new(PathOf("pictures"));
        Languages = new(PathOf("languages"));

        Recordings.Changed += NoteChange;
        Models.Changed += NoteChange;
        Notes.Changed += NoteChange;
        Protocols.Changed += NoteChange;
        TargetBoards.Changed += NoteChange;
        Pictures.Changed += NoteChange;
        Languages.Changed += NoteChange;
        Edit(Recover);
    }

    /// <summary>Raised once for each edit, however much it changed.</summary>
    public event Action? Changed;

    public string Root { get; }

    public WallClock Clock { get; } = new(TimeProvider.System);

    public Shelf<RecordingEntry> Recordings { get; }

    public Shelf<ModelEntry> Models { get; }

    public Shelf<ModelOrigin> ModelOrigins { get; }

    public Shelf<StudyEntry> Studies { get; }

    public Shelf<PersonNote> Notes { get; }

    public Shelf<Erasure> Erasures { get; }

    public ProtocolFolder Protocols { get; }

    public TargetBoardFolder TargetBoards { get; }

    public PictureFolder Pictures { get; }

    public LanguageFolder Languages { get; }

    public List<Dataset> Datasets => Dataset.Gather(Recordings.All);

    public long FreeBytes => new DriveInfo(Root).AvailableFreeSpace;

    public static Library Open(string root, TextWriter log)
    {
        FileStream? lockFile = null;
        try
        {
            _ = OperatingSystem.IsWindows() ? Directory.CreateDirectory(root) : Directory.CreateDirectory(root, OwnerOnly);
            lockFile = new FileStream(Path.Combine(root, "console.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            return new Library(root, lockFile, log);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            lockFile?.Dispose();
            string fix = "Check its permissions and that no other edge-console uses it, or choose another with --data.";
            throw new InputException(root, $"cannot hold the library ({failure.Message.TrimEnd('.')})", fix, failure);
        }
    }

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>Reads and changes entries while nothing else does.</summary>
    public void Edit(Action edit) => Edit(() =>
    {
        edit();
        return true;
    });

    /// <inheritdoc cref="Edit(Action)"/>
    public T Edit<T>(Func<T> edit)
    {
        lock (_gate)
        {
            _editDepth++;
            try
            {
                return edit();
            }
            finally
            {
                _editDepth--;
                if (_editDepth == 0 && _hasChanged)
                {
                    _hasChanged = false;
                    _manifests.Update(Datasets, NoteOf);
                    Changed?.Invoke();
                }
            }
        }
    }

    /// <summary>An empty one if there is none.</summary>
    public PersonNote NoteOf(string code) => Notes.Find(Names.Digest(code)) ?? PersonNote.Empty(code);

    public Dataset FindDataset(string? id) => Datasets.Find(dataset => dataset.Id == id) ?? throw RefusalException.Missing("dataset");

    /// <summary>The study of this protocol as it is now, which begins here if it is new.</summary>
    public StudyEntry Freeze(string protocolId, string title, Protocol? protocol) => Edit(() =>
    {
        string id = StudyEntry.IdOf(protocolId, protocol);
        if (Studies.Find(id) is null)
        {
            Studies.Save(new StudyEntry(id, Clock.Now, protocolId, title, protocol));
        }

        return Studies[id];
    });

    /// <summary>The study of a board's calibration at this frame rate, with the board's present words and length.</summary>
    public StudyEntry FreezeBoard(string? id, double refresh) => Edit(() =>
    {
        Protocol calibration = TargetBoards[id].Calibration(refresh);
        StudyEntry study = Freeze(Names.Slug($"board-{id}"), calibration.Title, calibration);
        Studies.Save(study with { Title = calibration.Title, Frozen = calibration });
        return Studies[study.Id];
    });

    /// <summary>What to present in a study: its protocol's file while that is the same task, and else the frozen copy.</summary>
    public Protocol ProtocolOf(StudyEntry study)
    {
        Protocol? current = Protocols.All.FirstOrDefault(listing => listing.Id == study.Protocol)?.Protocol;
        if (current is not null && StudyEntry.IdOf(study.Protocol, current) == study.Id)
        {
            return current;
        }

        return study.Frozen ?? throw RefusalException.Conflict($"{study.Title} has no protocol to present.");
    }

    public WorkFolder NewWorkFolder() => new(PathOf("work"));

    /// <summary>Refuses new data while the disk is nearly full, so that a run does not fail halfway.</summary>
    public void CheckRoom(long bytes = 0)
    {
        if (FreeBytes - bytes < ReserveBytes)
        {
            throw RefusalException.Conflict($"Less than {ReserveBytes >> 20} MB would be free. Download and delete some recordings first.");
        }
    }

    /// <summary>A token of 100 random bits that is easy to type on a phone. It is kept, so that a restart signs nobody out.</summary>
    public string KeptToken()
    {
        const string Alphabet = "23456789abcdefghijkmnpqrstuvwxyz";
        string path = PathOf("token");
        if (File.Exists(path) && File.ReadAllText(path).Trim() is { Length: >= 16 } kept)
        {
            return kept;
        }

        string token = string.Join('-', Enumerable.Range(0, 5).Select(_ => RandomNumberGenerator.GetString(Alphabet, 4)));
        SecretFile.Write(path, token);
        return token;
    }

    public void Dispose() => _lockFile.Dispose();

    private void NoteChange() => Edit(() => _hasChanged = true);

    /// <summary>Tidies what was under way when the power went.</summary>
    private void Recover()
    {
        // Only folders that are named as ours: the user may have chosen a library that already had a "work".
        string work = Directory.CreateDirectory(PathOf("work")).FullName;
        foreach (string folder in Directory.GetDirectories(work).Where(folder => Guid.TryParseExact(Path.GetFileName(folder), "N", out _)))
        {
            Directory.Delete(folder, recursive: true);
        }

        Array.ForEach(Directory.GetFiles(Root, "*.json.????????????????????????????????.tmp"), File.Delete);
        foreach (RecordingEntry entry in Recordings.All.Concat(Recordings.Orphans).Where(entry => entry.Completion == Completion.Recording))
        {
            if (new FileInfo(Recordings.FileOf(entry.Id)) is { Exists: true, Length: > 0 } file)
            {
                Recordings.Save(entry with { Completion = Completion.Interrupted, Bytes = file.Length });
            }
            else
            {
                // Nothing was recorded, and the notes name a person.
                Recordings.Delete(entry.Id);
            }
        }

        _hasChanged = true;
    }
}
