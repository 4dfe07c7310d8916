using System.Diagnostics;

namespace Edge.Host.Tests.StandIn;

internal static class CLibrary
{
    /// <summary>The path of a shared library that is compiled on first use from a C file in this folder.</summary>
    public static Lazy<string> From(string name) => new(() =>
    {
        string library = Path.Combine(AppContext.BaseDirectory, $"{name}.so");
        string source = Repository.PathOf($"tests/Edge.Host.Tests/StandIn/{name}.c");
        Programs.Run(new ProcessStartInfo("cc", ["-shared", "-fPIC", "-O2", "-Wall", "-o", library, source, "-ldl", "-lm", "-lpthread"]))
            .Succeeded();
        return library;
    });
}
