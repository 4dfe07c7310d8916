using Edge.Core.Signal;

namespace Edge.Recordings.Reading;

/// <summary>Finds a file by a path from Windows or macOS, with backslashes, another letter case, or accents typed another way.</summary>
internal static class LoosePath
{
    /// <summary>The file that a path means, seen from a folder; null if there is none, or more than one.</summary>
    public static string? Find(string folder, string written)
    {
        string relative = written.Replace('\\', '/');
        if (relative == "" || relative.Contains('\0', StringComparison.Ordinal))
        {
            return null;
        }

        if (File.Exists(Path.Combine(folder, relative)))
        {
            return Path.Combine(folder, relative);
        }

        string? path = relative.StartsWith('/') ? "/" : folder;
        foreach (string part in relative.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            path = path is null ? null : Step(path, part);
        }

        return File.Exists(path) ? path : null;
    }

    private static string? Step(string folder, string name)
    {
        string listed = folder == "" ? "." : folder;
        if (Path.Exists(Path.Combine(folder, name)))
        {
            return Path.Combine(folder, name);
        }

        string[] entries = Directory.Exists(listed) ? Directory.GetFileSystemEntries(listed, "*", new EnumerationOptions()) : [];
        string[] matches = Array.FindAll(entries, entry => NameComparer.Same(Path.GetFileName(entry), name));
        return matches.Length == 1 ? Path.Combine(folder, Path.GetFileName(matches[0])) : null;
    }
}
