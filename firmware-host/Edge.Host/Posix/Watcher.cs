using System.Runtime.InteropServices;
using Edge.Hardware;
using Edge.Hardware.Linux;

namespace Edge.Host.Posix;

/// <summary>
/// Runs <c>edge-host park</c> if this process dies without disposing of it, since a chip and a Pi's pins keep their state. It is a shell
/// that waits on a pipe: that takes almost no memory, and outlives <c>killall edge-host</c>. Where both may be killed at once, as under
/// systemd, a note in the service's runtime folder holds the same arguments, for the unit's ExecStopPost.
/// </summary>
internal sealed unsafe partial class Watcher : IDisposable
{
    private const string Shell = "/bin/sh", NoteExtension = ".park";
    private const string Script = """trap '' HUP INT QUIT TERM; note=$1; shift; read -r _ || { "$@" >/dev/null; rm -f -- "$note"; }""";
    private const short NewSession = 0x80;

    /// <summary>More than glibc's posix_spawnattr_t or posix_spawn_file_actions_t takes.</summary>
    private const int OpaqueBytes = 512;

    private readonly string? _note = NoteFolder is null ? null : Path.Combine(NoteFolder, $"{Environment.ProcessId}{NoteExtension}");
    private readonly int _pipe, _process;

    /// <param name="arguments">Those of <c>edge-host park</c>.</param>
    /// <exception cref="DeviceException">It cannot be started.</exception>
    private Watcher(string[] arguments)
    {
        Span<int> ends = stackalloc int[2];
        string[] command = [Shell, "-c", Script, "edge-watcher", _note ?? "", Environment.ProcessPath!, "park", .. arguments];
        int error = OpenPipe(ends, Libc.CloseOnExec) == 0 ? Spawn(command, ends[0], out _process) : Libc.Error;
        if (error != 0)
        {
            throw new DeviceException(
                Shell,
                $"cannot be started ({Marshal.GetPInvokeErrorMessage(error)})",
                "Edge needs it to switch the outputs off after a crash. Install it, or raise the limit on processes.");
        }

        Libc.Close(ends[0]);
        _pipe = ends[1];
        if (_note is not null)
        {
            File.WriteAllLines(_note, arguments);
        }
    }

    private static string? NoteFolder =>
        Environment.GetEnvironmentVariable("RUNTIME_DIRECTORY")?.Split(':')[0] is { } folder && MayWrite(folder) ? folder : null;

    /// <returns>Null if there is nothing to park.</returns>
    public static Watcher? Start(string[] arguments) => arguments.Length == 0 ? null : new Watcher(arguments);

    /// <summary>The notes of this service's hosts that died with their watchers.</summary>
    public static string[] Notes() => NoteFolder is { } folder ? Directory.GetFiles(folder, $"*{NoteExtension}") : [];

    public void Dispose()
    {
        if (_note is not null)
        {
            File.Delete(_note);
        }

        Libc.Write(_pipe, "\n"u8);
        Libc.Close(_pipe);
        WaitFor(_process, null, 0);
    }

    private static bool MayWrite(string folder)
    {
        const int WriteAccess = 2;
        return CheckAccess(folder, WriteAccess) == 0;
    }

    /// <summary>In a session of its own, so that killing this process's group spares it. Process.Start would add a thread.</summary>
    /// <returns>0, or the error's number.</returns>
    private static int Spawn(string[] command, int input, out int process)
    {
        long* actions = stackalloc long[OpaqueBytes / sizeof(long)], attributes = stackalloc long[OpaqueBytes / sizeof(long)];
        InitActions(actions);
        AddDuplicate(actions, input, 0);
        InitAttributes(attributes);
        SetFlags(attributes, NewSession);
        System.Collections.IDictionary variables = Environment.GetEnvironmentVariables();
        IEnumerable<string> environment = variables.Keys.Cast<string>().Select(name => $"{name}={variables[name]}");
        int error = Spawn(out process, command[0], actions, attributes, [.. command, null], [.. environment, null]);
        DestroyActions(actions);
        return error;
    }

    [LibraryImport("libc", EntryPoint = "posix_spawn", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Spawn(out int process, string path, void* actions, void* attributes, string?[] command, string?[] variables);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_init")]
    private static partial void InitActions(void* actions);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_adddup2")]
    private static partial void AddDuplicate(void* actions, int descriptor, int target);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_destroy")]
    private static partial void DestroyActions(void* actions);

    [LibraryImport("libc", EntryPoint = "posix_spawnattr_init")]
    private static partial void InitAttributes(void* attributes);

    [LibraryImport("libc", EntryPoint = "posix_spawnattr_setflags")]
    private static partial void SetFlags(void* attributes, short flags);

    [LibraryImport("libc", EntryPoint = "pipe2", SetLastError = true)]
    private static partial int OpenPipe(Span<int> ends, int flags);

    [LibraryImport("libc", EntryPoint = "waitpid")]
    private static partial void WaitFor(int process, int* status, int options);

    [LibraryImport("libc", EntryPoint = "access", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int CheckAccess(string path, int mode);
}
