using System.Diagnostics;
using System.Text.Json;
using Edge.Core;
using Edge.Core.Files;
using Edge.Trainer.Terminal;
using Edge.Training.Maths;
using Edge.Training.Resuming;

namespace Edge.Trainer.Cluster;

/// <summary>
/// Has Slurm finish some units: submits those that are missing as a job array, waits for it to end, and does so again for any that
/// were lost. Only a unit's file says that it is done. What somebody has cancelled is not submitted again.
/// </summary>
internal sealed class ArrayRunner(WorkFolder folder, Unit[] units, Work work)
{
    public const int DefaultMaxTasks = 200;
    private const int MaxFruitlessRounds = 3;

    // A cluster's controller serves everybody, so a long job asks it seldom.
    private const double FirstPauseSeconds = 0.1, MaxPauseSeconds = 20, PauseGrowth = 1.2, MaxSilenceSeconds = 600;

    // Lets the same command find its array again, after the process that submitted it was killed or logged out.
    private readonly string _jobFile =
        Path.Combine(folder.Root, "slurm", $"{StudyKey.Hash(units.Select(unit => unit.Key).Distinct())}.job");

    public required string[] SbatchOptions { get; init; }

    public required int MaxTasks { get; init; }

    public void Finish()
    {
        Unit[] missing = Missing(units);
        if (missing.Length > 0 && EarlierJob() is { } earlier && Slurm.StateOf(earlier) is { IsActive: true })
        {
            Screen.Notes([$"Slurm job {earlier.Id} is still at work on this study."]);
            missing = Await(earlier, missing);
        }

        int fruitless = 0;
        while (missing.Length > 0)
        {
            SlurmJob job = Submit(missing);
            Unit[] lost = Await(job, missing);
            fruitless = lost.Length < missing.Length ? 0 : fruitless + 1;
            if (fruitless == MaxFruitlessRounds)
            {
                throw new InputException(
                    $"Slurm job {job.Id}",
                    $"{MaxFruitlessRounds} arrays in a row finished none of {lost.Length} units; {TaskFiles.LastWords(job.Script)}",
                    "Check that the nodes see this program, the data and --work-dir, and give enough time and memory with --sbatch.");
            }

            missing = lost;
        }
    }

    private Unit[] Missing(Unit[] among) => Array.FindAll(among, unit => !folder.IsDone(unit));

    private SlurmJob? EarlierJob()
    {
        try
        {
            return File.Exists(_jobFile) ? JsonSerializer.Deserialize<SlurmJob>(File.ReadAllText(_jobFile)) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private SlurmJob Submit(Unit[] missing)
    {
        work.StopIfCancelled();
        int tasks = Math.Min(MaxTasks, missing.Length);
        string script = TaskFiles.Write(Path.Combine(folder.Root, "slurm", $"{Guid.CreateVersion7():N}"), missing, tasks);
        SlurmJob job = Slurm.Submit(script, tasks, SbatchOptions);
        AtomicFile.WriteText(_jobFile, JsonSerializer.Serialize(job));
        Screen.Notes([$"Slurm job {job.Id} has {tasks} tasks, for the {missing.Length} of {units.Length} units that are not finished."]);
        return job;
    }

    /// <returns>The units that are still missing after the job's end.</returns>
    private Unit[] Await(SlurmJob job, Unit[] missing)
    {
        bool wasCancelled;
        try
        {
            wasCancelled = Watch(job, missing);
        }
        catch (OperationCanceledException)
        {
            bool cancelled = Slurm.Cancel(job);
            Screen.Notes([cancelled ? $"Cancelled Slurm job {job.Id}." : $"Slurm did not answer: run `scancel {job.Id}` yourself."]);
            throw;
        }

        missing = Missing(missing);
        if (wasCancelled && missing.Length > 0)
        {
            Screen.Notes([$"Slurm job {job.Id} was cancelled, so its {missing.Length} unfinished units are not submitted again."]);
            throw new OperationCanceledException();
        }

        return missing;
    }

    /// <returns>Whether somebody cancelled any of its tasks.</returns>
    private bool Watch(SlurmJob job, Unit[] missing)
    {
        var sinceAnswer = Stopwatch.StartNew();
        double pause = FirstPauseSeconds;
        HashSet<string> reasonsShown = [];
        bool isActive = true, wasCancelled = false;
        while (isActive)
        {
            missing = Array.FindAll(missing, unit => !folder.HasFile(unit));
            work.Report("Waiting for Slurm", units.Length - missing.Length, units.Length);
            Sleep(pause);
            pause = Math.Min(MaxPauseSeconds, pause * PauseGrowth);
            if (Slurm.StateOf(job) is { } state)
            {
                sinceAnswer.Restart();
                isActive = state.IsActive;
                wasCancelled |= state.WasCancelled;
                if (state.WaitingReason is { } reason && reasonsShown.Add(reason))
                {
                    Screen.Notes([$"Slurm job {job.Id} is waiting: {reason}. {ArrayState.Advice(reason)}".TrimEnd()]);
                }
            }
            else if (sinceAnswer.Elapsed.TotalSeconds > MaxSilenceSeconds)
            {
                throw new InputException(
                    "squeue",
                    $"has not answered for {MaxSilenceSeconds / 60} minutes",
                    $"Job {job.Id} may go on; the same command resumes.");
            }
        }

        work.Report("Waiting for Slurm", units.Length - missing.Count(unit => !folder.HasFile(unit)), units.Length);
        return wasCancelled;
    }

    private void Sleep(double seconds)
    {
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed.TotalSeconds < seconds)
        {
            Thread.Sleep(TimeSpan.FromSeconds(FirstPauseSeconds));
            work.StopIfCancelled();
        }
    }
}
