using Edge.Recordings;

namespace Edge.Training.Datasets;

/// <summary>Recordings, with who and when.</summary>
/// <param name="Source">The manifest, folder or file that lists them, for messages.</param>
/// <param name="Entries">One per recording.</param>
internal sealed record Dataset(string Source, IReadOnlyList<DatasetEntry> Entries)
{
    /// <summary>What was left out or assumed in listing them. Each recording has warnings of its own.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>One recording of a dataset.</summary>
/// <param name="Name">Its file, for messages.</param>
/// <param name="Subject">Whose it is.</param>
/// <param name="Session">The sitting, within the subject.</param>
/// <param name="Run">The run, within the session.</param>
/// <param name="Label">The class of the whole recording; null where its events give the classes.</param>
/// <param name="Open">Opens it afresh, from any thread. The caller disposes it.</param>
internal sealed record DatasetEntry(string Name, string Subject, string Session, string Run, string? Label, Func<Recording> Open)
{
    /// <summary>What the person was doing, such as resting with closed eyes, where that is not the class.</summary>
    public string? Condition { get; init; }

    /// <summary>False if <see cref="Run"/> only counts the repeats of its class, and so says nothing of the order of recording.</summary>
    public bool StatesRun { get; init; } = true;

    public Background Background { get; init; } = new();
}
