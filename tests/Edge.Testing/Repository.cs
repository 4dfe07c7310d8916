using Xunit;

namespace Edge.Testing;

/// <summary>Where things are, seen from a running test.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PublicDataFolder => Environment.GetEnvironmentVariable("EDGE_DATA") ?? PathOf("../shared/data");

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>A path in the public recordings. Skips a <c>[SkippableFact]</c> where they are absent.</summary>
    public static string PublicData(string relative)
    {
        string path = Path.GetFullPath(Path.Combine(PublicDataFolder, relative));
        Skip.IfNot(Path.Exists(path), $"Needs the public recordings ({relative}); set EDGE_DATA to their folder.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Edge.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
