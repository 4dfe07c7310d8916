using System.CommandLine;
using Edge.Core;
using Edge.Trainer.Cluster;
using Edge.Trainer.Terminal;
using Edge.Training.Evaluating;
using Edge.Training.Maths;
using Edge.Training.Resuming;

namespace Edge.Trainer.Commands;

/// <summary>The options of `evaluate` and `compare` for a long study: where finished units are kept, and who computes them.</summary>
internal sealed class WorkDirFlags
{
    private const string FolderFlag = "--work-dir";
    private static readonly string[] OwnSbatchOptions = ["--array", "--wrap", "--wait", "--test-only", "-W"];
    private readonly Option<string> _folder = Flag.Text(
        FolderFlag, "DIR", "Keep each finished fold here, so that the same command resumes");
    private readonly Option<bool> _slurm = Flag.Switch("--slurm", "Run the folds as a Slurm job array; the nodes must share --work-dir");
    private readonly Option<string[]> _sbatch = new("--sbatch")
    {
        HelpName = "OPTIONS",
        Description = "Passed on to sbatch, as in --sbatch '--partition=short --time=30'",
    };

    private readonly Option<int?> _maxTasks = Flag.Number(
        "--slurm-tasks", "N", $"Most tasks in an array [default: {ArrayRunner.DefaultMaxTasks}]", 1, 100_000);
    private readonly Option<string> _task = new(TaskFiles.Flag) { Hidden = true };

    public WorkDirFlags(Command command) => Array.ForEach<Option>([_folder, _slurm, _sbatch, _maxTasks, _task], command.Add);

    /// <summary>What is left after an interruption.</summary>
    public static string WhatIsKept(ParseResult parsed) => parsed.GetResult(FolderFlag) is { Tokens: [var folder] }
        ? $"The finished units are in {folder.Value}, and the same command resumes."
        : "Nothing was written.";

    /// <summary>Whether this process is one task of a job array, which prints no result.</summary>
    public bool IsTask(ParseResult parsed) => parsed.GetValue(_task) is not null;

    /// <summary>Checks the options and makes the folder, so that a mistake shows before the data is read.</summary>
    public WorkFolder? Open(ParseResult parsed)
    {
        if (!parsed.GetValue(_slurm) && (SbatchOptions(parsed).Length > 0 || parsed.GetValue(_maxTasks) is not null))
        {
            throw new InputException($"{_sbatch.Name} and {_maxTasks.Name}", $"are for {_slurm.Name}", "Add that, or leave them out.");
        }

        if (Array.Find(SbatchOptions(parsed), IsOwn) is { } option)
        {
            throw new InputException(
                _sbatch.Name, $"cannot pass on {option}", $"Edge makes the array and waits for it; {_maxTasks.Name} limits its size.");
        }

        if (parsed.GetValue(_folder) is { } path)
        {
            return new WorkFolder(path);
        }

        return parsed.GetValue(_slurm) || IsTask(parsed)
            ? throw new InputException(_slurm.Name, "needs a folder that the nodes share", $"Add {FolderFlag} DIR.")
            : null;

        static bool IsOwn(string word) => OwnSbatchOptions.Contains(word.Split('=')[0]) || word.StartsWith("-a", StringComparison.Ordinal);
    }

    /// <summary>Has the plan's units computed, here or by Slurm, and gathers the results.</summary>
    /// <returns>Null in a task of a job array, which only computes its own units.</returns>
    public T? Run<T>(ParseResult parsed, WorkFolder? folder, StudyPlan plan, Work work, Func<StudyRunner, T> gather)
        where T : class
    {
        var runner = new StudyRunner(plan, folder, work);
        if (parsed.GetValue(_task) is { } list)
        {
            runner.Run(TaskFiles.Read(list));
            return null;
        }

        if (parsed.GetValue(_slurm))
        {
            var array = new ArrayRunner(folder!, runner.AllUnits(), work)
            {
                SbatchOptions = SbatchOptions(parsed),
                MaxTasks = parsed.GetValue(_maxTasks) ?? ArrayRunner.DefaultMaxTasks,
            };
            array.Finish();
            return gather(runner);
        }

        T result = gather(runner);
        Screen.Notes(runner.Reused == 0 ? [] : [$"Reused {runner.Reused} finished units from {parsed.GetValue(_folder)}."]);
        return result;
    }

    private string[] SbatchOptions(ParseResult parsed) =>
        [.. (parsed.GetValue(_sbatch) ?? []).SelectMany(line => ShellWords.Split(line, _sbatch.Name))];
}
