namespace Edge.Hardware;

/// <summary>
/// A board, real or simulated, cannot be used. The message names the part, the cause and the fix, and is fit to show to a user.
/// </summary>
public sealed class DeviceException : Exception
{
    internal DeviceException(string subject, string cause, string fix, Exception? inner = null)
        : base($"{subject}: {cause}. {fix}", inner)
    {
        Problem = $"{subject}: {cause}";
        Fix = fix;
    }

    internal string Problem { get; }

    internal string Fix { get; }

    /// <summary>Another program holds the part, and may let go of it.</summary>
    internal bool IsBusy { get; init; }
}
