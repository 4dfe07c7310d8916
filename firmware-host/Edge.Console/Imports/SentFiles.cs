using System.IO.Compression;
using System.Text;
using Edge.Console.Archives;
using Edge.Console.Children;
using Edge.Console.Input;
using Edge.Console.Storage;
using Edge.Core;
using Edge.Core.Signal;
using Edge.Recordings.Reading;

namespace Edge.Console.Imports;

/// <summary>The files of one import, under their own names and folders, since formats such as BrainVision refer to each other so.</summary>
internal sealed class SentFiles(Library library) : IDisposable
{
    public const long MaxFileBytes = 1L << 30;
    public const int MaxFiles = 10_000;

    private const int MaxDepth = 12, MaxNameBytes = 200;

    private readonly SortedSet<string> _paths = new(StringComparer.Ordinal);

    public WorkFolder Work { get; } = library.NewWorkFolder();

    public string Root => Directory.CreateDirectory(Work.PathOf("files")).FullName;

    /// <summary>Their paths below <see cref="Root"/>, in order.</summary>
    public string[] All
    {
        get
        {
            lock (_paths)
            {
                return [.. _paths];
            }
        }
    }

    public static bool IsZip(string path) => path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);

    /// <summary>A path as the trainer is given it, so that it cannot be taken for an option.</summary>
    public static string Argument(string path) => $"./{path}";

    /// <summary>The trainer's words about these files, with the paths as their sender knows them.</summary>
    public static string Plain(string message) =>
        $" {message}".Replace(" edge-trainer: ", " ", StringComparison.Ordinal).Replace(" ./", " ", StringComparison.Ordinal).Trim();

    /// <summary>The file that a table means: by its path from the table's folder, or else by a name that only one file has.</summary>
    public static string? Find(IReadOnlyList<string> files, string table, string written)
    {
        string path = written.Replace('\\', '/').Replace('\0', ' ');
        string beside = Path.GetFullPath(path, $"/{Path.GetDirectoryName(table)}")[1..], name = Path.GetFileName(path);
        string? Only(Func<string, bool> fits) => files.Where(fits).Take(2).ToArray() is [string only] ? only : null;
        return Only(file => file == beside)
            ?? Only(file => NameComparer.Same(file, beside))
            ?? Only(file => !file.Contains('/') && NameComparer.Same(file, name))
            ?? Only(file => NameComparer.Same(Path.GetFileName(file), path))
            ?? Only(file => NameComparer.Same(Path.GetFileNameWithoutExtension(file), path));
    }

    public string PathOf(string path) => Path.Combine(Root, Checked(path));

    /// <summary>Moves a file in, or unpacks it if it is a zip. It replaces one that has its path.</summary>
    public void Add(string path, string source)
    {
        if (IsZip(path))
        {
            Unpack(Names.Title(path, "The zip file"), source);
        }
        else if (!IsClutter(path))
        {
            CheckCount(1);
            MoveIn(source, path);
        }
    }

    public Task<ChildExit> RunTrainerAsync(IEnumerable<string> arguments, Task stop) =>
        new ChildProcess(Sibling.Trainer, arguments) { WorkingDirectory = Root }.RunAsync(stop);

    public void Dispose() => Work.Dispose();

    /// <summary>What systems leave in folders, such as .DS_Store.</summary>
    private static bool IsClutter(string path) => path.Split('/').Any(name => name is "__MACOSX" or ['.', not '.', ..]);

    private static string Checked(string path)
    {
        static bool IsPlain(string name) => name is not ("" or "." or "..")
            && Encoding.UTF8.GetByteCount(name) <= MaxNameBytes
            && !name.Any(c => char.IsControl(c) || c == '\\');
        return path.Split('/') is { Length: <= MaxDepth } names && names.All(IsPlain)
            ? path
            : throw new InputException(
                Names.Title(path, "A file"),
                "is not a plain path",
                $"Use names of up to {MaxNameBytes} bytes, in at most {MaxDepth} folders.");
    }

    private void CheckCount(int more)
    {
        if (_paths.Count + more > MaxFiles)
        {
            throw RefusalException.Conflict($"One import takes up to {MaxFiles:N0} files. Import them in parts.");
        }
    }

    private void MoveIn(string source, string path)
    {
        string destination = PathOf(path);
        lock (_paths)
        {
            if (Directory.Exists(destination) || path.Index().Any(letter => letter.Item == '/' && _paths.Contains(path[..letter.Index])))
            {
                throw new InputException(path, "has the name of both a file and a folder", "Rename one of them.");
            }

            Directory.CreateDirectory(Path.GetDirectoryName(destination)!);
            File.Move(source, destination, overwrite: true);
            _paths.Add(path);
        }
    }

    /// <summary>A folder that holds everything is dropped, or it would be taken for a person or a class.</summary>
    private void Unpack(string name, string source)
    {
        const string Fix = "Zip the recordings again, with no password.";
        try
        {
            using ZipArchive zip = ZipFile.OpenRead(source);
            library.CheckRoom(2 * ZipLimits.CheckSize(zip, new FileInfo(source).Length, name));
            var entries = zip.Entries.Select(entry => (Entry: entry, Path: entry.FullName.Replace('\\', '/')))
                .Where(file => !file.Path.EndsWith('/') && !IsClutter(file.Path))
                .ToList();
            if (entries.Exists(file => file.Path.EndsWith(ArchiveIndex.Path, StringComparison.Ordinal)))
            {
                throw new InputException(name, "is a study that Edge exported", "Use Import a study, which keeps its models and results.");
            }

            CheckCount(entries.Count);
            entries.ForEach(file => Checked(file.Path));
            string[] tops = [.. entries.Select(file => file.Path[..(file.Path.IndexOf('/', StringComparison.Ordinal) + 1)]).Distinct()];
            foreach (var (entry, path) in entries)
            {
                using (FileStream file = File.Create(Work.PathOf("unpacked")))
                {
                    if (!ZipFiles.TryCopy(entry, file))
                    {
                        throw new InputException(name, $"is damaged ({path} fails its checksum)", Fix);
                    }
                }

                MoveIn(Work.PathOf("unpacked"), tops is [string top] ? path[top.Length..] : path);
            }
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException or NotSupportedException)
        {
            throw new InputException(name, "is not a whole zip file that Edge can read", Fix, failure);
        }
    }
}
