using System.Text.Json;
using Edge.Core;
using Edge.Core.Files;
using Edge.Training.Resuming;

namespace Edge.Trainer.Cluster;

/// <summary>What a job array's tasks read: a list of units each, and a script that runs the user's own command on its list.</summary>
internal static class TaskFiles
{
    public const string Flag = "--slurm-task";

    /// <summary>Neighbouring units go to one task, since they share their recipe's filtering.</summary>
    /// <returns>The script.</returns>
    public static string Write(string folder, Unit[] units, int tasks)
    {
        Directory.CreateDirectory(folder);
        for (int task = 0; task < tasks; task++)
        {
            Unit[] own = units[(int)((long)units.Length * task / tasks)..(int)((long)units.Length * (task + 1) / tasks)];
            AtomicFile.WriteText(Path.Combine(folder, $"{task}.json"), JsonSerializer.Serialize(own));
        }

        // Our flag goes straight after the subcommand: at the end it could follow a "--".
        string[] arguments = Environment.GetCommandLineArgs();
        string script = Path.Combine(folder, "task.sh");
        AtomicFile.WriteText(script, $$"""
            #!/bin/sh
            cd {{Quote(Environment.CurrentDirectory)}} || exit
            export DOTNET_PROCESSOR_COUNT="${SLURM_CPUS_PER_TASK:-1}"
            exec {{Quote([.. ThisProgram(arguments[0]), arguments[1], Flag, folder])}}"/$SLURM_ARRAY_TASK_ID.json" {{Quote(arguments[2..])}}

            """);
        return script;
    }

    public static Unit[] Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<Unit[]>(File.ReadAllText(path)) ?? [];
        }
        catch (JsonException failure)
        {
            throw new InputException(path, "is not a list of units", $"Leave out {Flag}: --slurm gives it to its tasks.", failure);
        }
    }

    /// <summary>The last thing that a task printed, with its file.</summary>
    public static string LastWords(string script)
    {
        string folder = Path.GetDirectoryName(script)!;
        IEnumerable<string> endings =
            from log in Directory.EnumerateFiles(folder, "*.log").Order(StringComparer.Ordinal)
            let line = File.ReadLines(log).LastOrDefault(line => line.Length > 0)
            where line is not null
            select $"{log} ends \"{line}\"";
        return endings.FirstOrDefault() ?? $"they left no message in {folder}";
    }

    /// <summary>Run as `dotnet edge-trainer.dll`, the process is dotnet and needs the assembly.</summary>
    private static string[] ThisProgram(string assembly) =>
        Path.GetFileName(Environment.ProcessPath) == "dotnet" ? [Environment.ProcessPath!, assembly] : [Environment.ProcessPath!];

    private static string Quote(params string[] words) =>
        string.Join(' ', words.Select(word => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'"));
}
