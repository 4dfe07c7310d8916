using Edge.Core;

namespace Edge.Console.Children;

/// <summary>Finds Edge's other programs: beside this one, then on PATH.</summary>
internal static class Sibling
{
    public static string Host => Find("edge-host");

    public static string Trainer => Find("edge-trainer");

    private static string Find(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Where(Path.IsPathRooted)
            .Prepend(AppContext.BaseDirectory)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists)
        ?? throw new InputException(program, "is neither beside edge-console nor on PATH", "Install Edge's programs in one folder.");
}
