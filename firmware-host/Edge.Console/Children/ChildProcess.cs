using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Threading.Channels;
using Edge.Console.Setup;

namespace Edge.Console.Children;

/// <summary>One run of another program, with no shell between. Its output is always read, so it never waits for us.</summary>
internal sealed partial class ChildProcess(string path, IEnumerable<string> arguments)
{
    private const int SignalTerminate = 15, MaxKeptCharacters = 1 << 20;
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(10);

    /// <summary>Where it runs. Given relative paths, it writes none of this machine's into its reports.</summary>
    public string? WorkingDirectory { get; init; }

    /// <summary>Sees each line of standard output, and says whether it took it.</summary>
    public Func<string, bool>? OnOutput { get; init; }

    /// <summary>The same for standard error.</summary>
    public Func<string, bool>? OnError { get; init; }

    /// <summary>
    /// Lines for standard input. Such a child is stopped by the end of its input, so that it reads them all; others by SIGTERM.
    /// </summary>
    public Channel<string>? Input { get; init; }

    /// <summary>A child that prints nothing for so long has hung, and is stopped.</summary>
    public TimeSpan MaxSilence { get; init; } = Timeout.InfiniteTimeSpan;

    /// <summary>Runs it until it ends, or until <paramref name="stop"/> completes. One that will not stop is killed.</summary>
    public async Task<ChildExit> RunAsync(Task stop)
    {
        string program = Path.GetFileName(path);
        using var process = new Process { StartInfo = Describe() };
        try
        {
            process.Start();
        }
        catch (Win32Exception failure)
        {
            return new ChildExit(program, 1, "", failure.Message);
        }

        using var silence = new CancellationTokenSource(MaxSilence);
        Task<string> error = ReadAsync(process.StandardError, OnError);
        Task<string> output = ReadAsync(process.StandardOutput, line =>
        {
            silence.CancelAfter(MaxSilence);
            return OnOutput?.Invoke(line) == true;
        });
        Task writing = WriteAsync(process.StandardInput);
        Task exit = process.WaitForExitAsync();
        await Task.WhenAny(exit, stop, Task.Delay(Timeout.Infinite, silence.Token));
        Input?.Writer.TryComplete();
        if (Input is null && !process.HasExited)
        {
            _ = Kill(process.Id, SignalTerminate);
        }

        if (await Task.WhenAny(exit, Task.Delay(Grace)) != exit)
        {
            process.Kill();
        }

        await Task.WhenAll(exit, writing);
        return silence.IsCancellationRequested
            ? new ChildExit(program, 1, await output, $"{program} stopped answering. {await error}".TrimEnd())
            : new ChildExit(program, process.ExitCode, await output, await error);
    }

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Kill(int process, int signal);

    private static async Task<string> ReadAsync(StreamReader reader, Func<string, bool>? handler)
    {
        var kept = new StringBuilder();
        while (await reader.ReadLineAsync() is { } line)
        {
            if (handler?.Invoke(line) != true)
            {
                kept.AppendLine(line).Remove(0, Math.Max(0, kept.Length - MaxKeptCharacters));
            }
        }

        return kept.ToString().Trim();
    }

    private ProcessStartInfo Describe()
    {
        var start = new ProcessStartInfo(path, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = WorkingDirectory,
        };
        start.Environment.Remove($"{SettingOptions.Prefix}TOKEN");
        return start;
    }

    private async Task WriteAsync(StreamWriter writer)
    {
        try
        {
            await using (writer)
            {
                await foreach (string line in Input?.Reader.ReadAllAsync() ?? AsyncEnumerable.Empty<string>())
                {
                    await writer.WriteLineAsync(line);
                }
            }
        }
        catch (IOException)
        {
            // The child has gone, and its exit says why.
        }
    }
}
