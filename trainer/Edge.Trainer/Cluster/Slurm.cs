using System.ComponentModel;
using System.Diagnostics;
using Edge.Core;

namespace Edge.Trainer.Cluster;

/// <summary>A job array that was submitted.</summary>
/// <param name="Id">Slurm's number for it.</param>
/// <param name="Cluster">Set if it went to another cluster than the local one.</param>
/// <param name="Script">The file that its tasks run.</param>
internal sealed record SlurmJob(string Id, string? Cluster, string Script);

/// <summary>Slurm's three commands.</summary>
internal static class Slurm
{
    // A user's defaults for these would hide the job from squeue and scancel, or make sbatch wait for it or not submit it.
    private static readonly string[] IgnoredVariables = ["SQUEUE_", "SCANCEL_", "SBATCH_WAIT", "SBATCH_TEST_ONLY"];

    /// <summary>The user's options come after our job name and log, and so can replace them.</summary>
    public static SlurmJob Submit(string script, int tasks, string[] options)
    {
        string logs = Path.GetDirectoryName(script)!.Replace("%", "%%", StringComparison.Ordinal);
        (int code, string output, string error) = Run(
            "sbatch", ["--job-name=edge-trainer", $"--output={logs}/%a.log", .. options, "--parsable", $"--array=0-{tasks - 1}", script]);
        string[] fields = output.Trim().Split('\n')[^1].Split(';');
        if (code != 0 || fields[0].Length == 0 || !fields[0].All(char.IsAsciiDigit))
        {
            throw new InputException(
                "sbatch",
                $"did not take the job ({error.Trim().ReplaceLineEndings("; ")})",
                "Give what this cluster needs with --sbatch, or ask for fewer --slurm-tasks.");
        }

        return new SlurmJob(fields[0], fields.ElementAtOrDefault(1), script);
    }

    /// <summary>Null if Slurm did not say. Numbers are reused, so the script must match too.</summary>
    public static ArrayState? StateOf(SlurmJob job)
    {
        (int code, string output, string error) =
            Run("squeue", [.. ClusterOption(job), "--noheader", "--all", "--states=all", "--format=%T %r %o", $"--jobs={job.Id}"]);
        if (code != 0)
        {
            // Slurm forgets a job some minutes after its end.
            return error.Contains("Invalid job id", StringComparison.OrdinalIgnoreCase) ? new ArrayState([]) : null;
        }

        IEnumerable<(string, string)> tasks =
            from line in output.Split('\n')
            let scriptAt = line.IndexOf(job.Script, StringComparison.Ordinal)
            where scriptAt > 0
            let fields = line[..scriptAt].Split(' ', 2, StringSplitOptions.TrimEntries)
            select (fields[0], fields.ElementAtOrDefault(1) ?? "");
        return new ArrayState([.. tasks]);
    }

    /// <returns>Whether Slurm accepted that.</returns>
    public static bool Cancel(SlurmJob job) => Run("scancel", [.. ClusterOption(job), job.Id]).Code == 0;

    private static string[] ClusterOption(SlurmJob job) => job.Cluster is null ? [] : [$"--clusters={job.Cluster}"];

    private static bool IsIgnored(string variable) =>
        IgnoredVariables.Any(start => variable.StartsWith(start, StringComparison.Ordinal));

    private static (int Code, string Output, string Error) Run(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (string name in start.Environment.Keys.Where(IsIgnored).ToArray())
        {
            start.Environment.Remove(name);
        }

        try
        {
            using Process process = Process.Start(start)!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, output, error.Result);
        }
        catch (Win32Exception failure)
        {
            throw new InputException(program, "cannot be run", "Use --slurm on a cluster's login node, or leave it out.", failure);
        }
    }
}
