namespace Edge.Hardware.Checks;

/// <summary>The outcome of one check.</summary>
/// <param name="Name">What was checked.</param>
/// <param name="Detail">What was found.</param>
/// <param name="Fix">What to do; null if all is well.</param>
internal sealed record Check(string Name, string Detail, string? Fix = null)
{
    /// <summary>The board can be used without the fix.</summary>
    public bool IsWarning { get; init; }

    public bool Passed => Fix is null || IsWarning;
}
