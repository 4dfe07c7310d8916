using System.Diagnostics;
using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json;

namespace Edge.Console.Tests.Support;

/// <summary>The published edge-console, on a free loopback port.</summary>
public sealed class RunningConsole : IAsyncDisposable
{
    private readonly Process _process;
    private readonly TempFolder? _ownFolder;

    private RunningConsole(Process process, Uri address, string data, TempFolder? ownFolder)
    {
        (_process, Address, Data, _ownFolder) = (process, address, data, ownFolder);
        var handler = new SocketsHttpHandler { UseProxy = false, UseCookies = false, Expect100ContinueTimeout = Wait.Patience };
        Http = new HttpClient(handler) { BaseAddress = new Uri(address, "/") };
    }

    /// <summary>The link that it printed, token included.</summary>
    public Uri Address { get; }

    public string Data { get; }

    public HttpClient Http { get; }

    /// <param name="arguments">By default, the synthetic wearer.</param>
    /// <param name="token">The access token, if it should want one.</param>
    /// <param name="data">By default, a folder that goes when the console does.</param>
    /// <param name="environment">More variables, for it and its children.</param>
    public static async Task<RunningConsole> StartAsync(
        string[]? arguments = null, string? token = null, string? data = null, Dictionary<string, string>? environment = null)
    {
        TempFolder? folder = data is null ? new TempFolder() : null;
        data ??= folder!.PathOf("library");
        string[] all = [.. arguments ?? ["--board", "simulated"], "--listen", "127.0.0.1:0", "--data", data];
        var start = new ProcessStartInfo(Programs.PathOf("edge-console"), all) { RedirectStandardOutput = true };
        start.Environment["EDGE_CONSOLE_TOKEN"] = token;
        environment?.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        Process process = Process.Start(start)!;
        while (await process.StandardOutput.ReadLineAsync().WaitAsync(Wait.Patience) is { } line)
        {
            if (line.Split(' ') is ["Open", string address])
            {
                _ = process.StandardOutput.ReadToEndAsync();
                return new RunningConsole(process, new Uri(address), data, folder);
            }
        }

        throw new InvalidOperationException("edge-console ended before it listened.");
    }

    public async Task<JsonElement> GetAsync(string route) => await Http.GetFromJsonAsync<JsonElement>($"api/{route}");

    public Task<HttpResponseMessage> PostAsync(string route, object? body = null) => Http.PostAsJsonAsync($"api/{route}", body);

    public Task<HttpResponseMessage> PatchAsync(string route, object body) => Http.PatchAsJsonAsync($"api/{route}", body);

    public Task<HttpResponseMessage> ConfigureAsync(object settings) => Http.PutAsJsonAsync("api/device/settings", settings);

    public async Task<JsonElement> DeviceAsync() => (await GetAsync("status")).GetProperty("device");

    /// <summary>A list in the library, such as "recordings".</summary>
    public async Task<JsonElement[]> ListAsync(string kind) => [.. (await GetAsync("library")).GetProperty(kind).EnumerateArray()];

    public async Task SaveProtocolAsync(string id, string json)
    {
        using var body = new StringContent(json);
        await Http.PutAsync($"api/protocols/{id}", body).ExpectAsync();
    }

    public Task<HttpResponseMessage> UploadAsync(string route, byte[] bytes) => Http.PostAsync($"api/{route}", new ByteArrayContent(bytes));

    /// <summary>The ids of the processes that this console has started.</summary>
    public string[] Children() =>
    [
        .. Directory.EnumerateDirectories($"/proc/{_process.Id}/task")
            .SelectMany(thread => File.ReadAllText($"{thread}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries)),
    ];

    /// <summary>Kills the edge-host that this console started, as a crash would.</summary>
    public void KillHost()
    {
        using var host = Process.GetProcessById(int.Parse(Children().Single(), CultureInfo.InvariantCulture));
        host.Kill();
    }

    /// <summary>Sends a signal, and gives the exit code.</summary>
    public async Task<int> SignalAsync(string signal)
    {
        Programs.Run(new ProcessStartInfo("sh", ["-c", $"kill -{signal} {_process.Id}"]));
        await _process.WaitForExitAsync().WaitAsync(Wait.Patience);
        return _process.ExitCode;
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        if (!_process.HasExited)
        {
            await SignalAsync("TERM");
        }

        _process.Dispose();
        _ownFolder?.Dispose();
    }
}
