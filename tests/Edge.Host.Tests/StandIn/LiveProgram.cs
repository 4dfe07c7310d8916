using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;

namespace Edge.Host.Tests.StandIn;

/// <summary>A program that a test talks to while it runs. Tests wait for its lines, never for a time.</summary>
internal sealed class LiveProgram : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);
    private readonly Process _process;
    private readonly BlockingCollection<string> _unread = [];
    private readonly List<string> _read = [];
    private readonly Task<string> _error;

    public LiveProgram(params string[] hostArguments)
        : this(new ProcessStartInfo(Programs.PathOf("edge-host"), hostArguments))
    {
    }

    public LiveProgram(ProcessStartInfo start, bool listens = true)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _error = Task.Factory.StartNew(
            _process.StandardError.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (listens)
        {
            Listen();
        }
    }

    public void Listen() => new Thread(() =>
    {
        while (_process.StandardOutput.ReadLine() is string line)
        {
            _unread.Add(line);
        }

        _unread.CompleteAdding();
    }).Start();

    public string NextLine()
    {
        Assert.True(_unread.TryTake(out string? line, Patience), $"No further line came. {(_process.HasExited ? _error.Result : "")}");
        _read.Add(line);
        return line;
    }

    public JsonElement WaitFor(string type, Func<JsonElement, bool>? condition = null) =>
        WaitFor(line => line.Text("type") == type && (condition?.Invoke(line) ?? true));

    public JsonElement WaitFor(Func<JsonElement, bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < Patience;)
        {
            JsonElement line = JsonElement.Parse(NextLine());
            if (condition(line))
            {
                return line;
            }
        }

        throw new TimeoutException("No such line came.");
    }

    public void Send(string line) => _process.StandardInput.Write(line + "\n");

    public void CloseInput() => _process.StandardInput.Close();

    public void CloseOutput() => _process.StandardOutput.Close();

    public void Signal(string name) => Programs.Run(new ProcessStartInfo("sh", ["-c", $"kill -{name} {_process.Id}"])).Succeeded();

    public int WaitForExit() => _process.WaitForExit(Patience) ? _process.ExitCode : throw new TimeoutException("The program did not end.");

    /// <summary>Waits for its end, after a signal if one is named.</summary>
    public Outcome End(string? signal = null)
    {
        if (signal is not null)
        {
            Signal(signal);
        }

        return new Outcome(WaitForExit(), string.Join('\n', _read.Concat(_unread.GetConsumingEnumerable())), _error.Result);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
    }
}
