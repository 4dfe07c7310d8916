using System.Diagnostics;

namespace Edge.EndToEnd.Tests.Native;

/// <summary>The tarball, packed and unpacked once, with its C example and the tests' own program compiled against it.</summary>
public sealed class UnpackedPackage : IDisposable
{
    private readonly TempFolder _folder = new();

    public UnpackedPackage()
    {
        string tarball = _folder.PathOf("edge.tar");
        var pack = new ProcessStartInfo(Repository.PathOf("packaging/package.sh"), [Programs.NativeRuntime, tarball]);
        pack.WorkingDirectory = Repository.Root;
        Programs.Run(pack).Succeeded();
        Run("", "tar", "-xf", tarball, "--strip-components=1");
        Compile("examples/decide.c", "decide");
        Compile(Repository.PathOf("tests/Edge.EndToEnd.Tests/Native/probe.c"), "probe");
    }

    public string PathOf(string name) => _folder.PathOf(name);

    /// <summary>Runs a program in the package's folder, where Python finds its module.</summary>
    public Outcome Run(string input, string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = _folder.Root };
        start.Environment["PYTHONPATH"] = "lib";
        return Programs.Run(start, input);
    }

    public void Dispose() => _folder.Dispose();

    public void Compile(string source, string program) =>
        Run("", "gcc", "-Wall", "-Wextra", "-Werror", source, "-Iinclude", "-Llib", "-ledge", "-Wl,-rpath,$ORIGIN/lib", "-o", program)
            .Succeeded();
}
