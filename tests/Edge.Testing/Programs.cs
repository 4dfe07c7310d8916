using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Edge.Testing;

/// <summary>Runs the programs that <c>./build.sh publish</c> left in artifacts/dist.</summary>
public static class Programs
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static string NativeRuntime { get; } = RuntimeInformation.OSArchitecture == Architecture.Arm64 ? "linux-arm64" : "linux-x64";

    public static string PathOf(string program, string? runtime = null)
    {
        string path = Repository.PathOf($"artifacts/dist/{runtime ?? NativeRuntime}/{program}");
        return File.Exists(path) ? path : throw new FileNotFoundException($"{path} is missing. Run ./build.sh publish {runtime}");
    }

    public static Outcome Host(params string[] arguments) => Run(new ProcessStartInfo(PathOf("edge-host"), arguments));

    public static Outcome Trainer(params string[] arguments) => Run(new ProcessStartInfo(PathOf("edge-trainer"), arguments));

    public static Outcome Run(ProcessStartInfo start, string input = "")
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{start.FileName} did not end.");
        }

        return new Outcome(process.ExitCode, output.Result, error.Result);
    }
}

public sealed record Outcome(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public Outcome Succeeded() => ExitCode == 0 ? this : throw new InvalidOperationException($"Exit {ExitCode}: {Error}");

    /// <summary>The JSON lines whose <c>type</c> is the one given.</summary>
    public JsonElement[] Lines(string type) =>
    [
        .. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonElement.Parse(line))
            .Where(line => line.GetProperty("type").GetString() == type),
    ];
}
