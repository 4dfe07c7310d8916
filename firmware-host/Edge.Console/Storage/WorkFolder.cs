namespace Edge.Console.Storage;

/// <summary>Where a job's files lie until they are whole. It is on the library's disk, so that they then move in by rename.</summary>
internal sealed class WorkFolder(string parent) : IDisposable
{
    /// <summary>The way from a work folder to the library's root.</summary>
    public const string ToLibrary = "../../";

    public string Root { get; } = Directory.CreateDirectory(Path.Combine(parent, $"{Guid.NewGuid():N}")).FullName;

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>Moves a file in, after its content has reached the disk.</summary>
    public void Keep(string name, string destination)
    {
        using (var file = new FileStream(PathOf(name), FileMode.Open, FileAccess.ReadWrite))
        {
            file.Flush(flushToDisk: true);
        }

        File.Move(PathOf(name), destination, overwrite: true);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
