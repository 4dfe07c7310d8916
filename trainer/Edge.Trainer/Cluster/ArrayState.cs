namespace Edge.Trainer.Cluster;

/// <summary>What squeue says of a job array.</summary>
/// <param name="Tasks">Slurm's state and reason for each task, or group of waiting tasks. Empty once it has forgotten the job.</param>
internal sealed record ArrayState((string State, string Reason)[] Tasks)
{
    private static readonly string[] FinalStates =
        ["BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"];

    /// <summary>Whether a task still waits or runs.</summary>
    public bool IsActive => Tasks.Any(task => !FinalStates.Contains(task.State));

    /// <summary>Somebody stopped a task with scancel. What Slurm itself ends has other states.</summary>
    public bool WasCancelled => Tasks.Any(task => task.State == "CANCELLED");

    /// <summary>Why it waits, while none of its tasks is at work.</summary>
    public string? WaitingReason => Tasks.All(task => task.State == "PENDING" || FinalStates.Contains(task.State))
        ? Array.Find(Tasks, task => task is { State: "PENDING", Reason: not ("" or "None") }).Reason
        : null;

    /// <summary>What the user can do about one of Slurm's reasons; empty if waiting is enough, or the reason is not known.</summary>
    public static string Advice(string reason) => reason switch
    {
        "PartitionTimeLimit" or "QOSMaxWallDurationPerJobLimit" or "AssocMaxWallDurationPerJobLimit" =>
            "It asks for more time than is allowed, and will not start. Press Ctrl-C, and give a shorter --time with --sbatch.",
        "PartitionNodeLimit" or "PartitionConfig" or "BadConstraints" or "InvalidAccount" or "InvalidQOS" or "DependencyNeverSatisfied" =>
            "It cannot start as it was asked for. Press Ctrl-C, and change --sbatch.",
        "PartitionDown" or "PartitionInactive" => "Its partition is closed. Wait, or press Ctrl-C and choose another with --sbatch.",
        "JobHeldUser" => "`scontrol release` lets it start.",
        _ => "",
    };
}
