using Edge.Console.Input;
using Edge.Core;
using Edge.Core.Files;

namespace Edge.Console.Storage;

internal sealed record Picture(string Category, string Id, string Path, string ContentType);

/// <summary>The user's pictures, a folder per category. A request picks from what is there, and never names a path.</summary>
internal sealed class PictureFolder(string folder)
{
    public const int MaxBytes = 4 << 20;
    private const int MaxPictures = 2000;

    // Not SVG, which can hold script.
    private static readonly Dictionary<string, string> ContentTypes = new(StringComparer.OrdinalIgnoreCase)
    {
        [".jpg"] = "image/jpeg",
        [".jpeg"] = "image/jpeg",
        [".png"] = "image/png",
        [".webp"] = "image/webp",
    };

    private readonly DirectoryInfo _folder = Directory.CreateDirectory(folder);

    public event Action? Changed;

    public IEnumerable<Picture> All =>
        _folder.EnumerateDirectories().OrderBy(category => category.Name).SelectMany(Within).Take(MaxPictures);

    public Picture Find(string category, string id) =>
        Folders(category).SelectMany(Within).FirstOrDefault(picture => picture.Id == id) ?? throw RefusalException.Missing("picture");

    public void Add(string category, byte[] bytes)
    {
        string extension = bytes switch
        {
            [0xFF, 0xD8, 0xFF, ..] => ".jpg",
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => ".png",
            [_, _, _, _, _, _, _, _, (byte)'W', (byte)'E', (byte)'B', (byte)'P', ..] => ".webp",
            _ => throw new InputException("The picture", "is not a JPEG, PNG or WebP file", "Convert it, or leave it out."),
        };
        if (All.Count() >= MaxPictures)
        {
            throw RefusalException.Conflict($"The library holds {MaxPictures} pictures. Delete a category first.");
        }

        DirectoryInfo home = Folders(category).FirstOrDefault() ?? _folder.CreateSubdirectory(Names.Identifier(category, "The category"));
        AtomicFile.Write(Path.Combine(home.FullName, Names.Digest(bytes) + extension), file => file.Write(bytes));
        Changed?.Invoke();
    }

    /// <summary>Deletes a category's pictures. A folder that is a link is only unlinked.</summary>
    public void Delete(string category)
    {
        foreach (DirectoryInfo home in Folders(category).ToList())
        {
            if (home.LinkTarget is null)
            {
                Within(home).ToList().ForEach(picture => File.Delete(picture.Path));
            }

            if (home.LinkTarget is not null || !home.EnumerateFileSystemInfos().Any())
            {
                home.Delete();
            }
        }

        Changed?.Invoke();
    }

    private static IEnumerable<Picture> Within(DirectoryInfo category) => category.EnumerateFiles("*", new EnumerationOptions())
        .Where(file => ContentTypes.ContainsKey(file.Extension))
        .Select(file => new Picture(Names.Slug(category.Name), Names.Digest(file.Name), file.FullName, ContentTypes[file.Extension]));

    private IEnumerable<DirectoryInfo> Folders(string category) =>
        _folder.EnumerateDirectories().Where(home => Names.Slug(home.Name) == category);
}
