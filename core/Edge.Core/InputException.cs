namespace Edge.Core;

/// <summary>A file or setting cannot be used. The message names it, the cause and the fix, and is fit to show to a user.</summary>
public sealed class InputException : Exception
{
    /// <summary>Describes the bad input.</summary>
    /// <param name="subject">The file, or else the option, at fault.</param>
    /// <param name="cause">What is wrong, as a clause without a full stop.</param>
    /// <param name="fix">What to do, as a sentence.</param>
    /// <param name="inner">The failure that revealed it.</param>
    public InputException(string subject, string cause, string fix, Exception? inner = null)
        : base($"{subject}: {cause}. {fix}", inner)
    {
        Subject = subject;
    }

    /// <summary>The file, or else the option, at fault.</summary>
    internal string Subject { get; }

    /// <summary>The options that would make the file readable; empty if none would.</summary>
    internal NeededOption[] Needs { get; init; } = [];
}
