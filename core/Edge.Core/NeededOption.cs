namespace Edge.Core;

/// <summary>An option that a file cannot be read without, so that a form or a manifest can ask for it.</summary>
/// <param name="Flag">Such as "--channels-in".</param>
/// <param name="Choices">The values that suit this file; empty where any may.</param>
internal sealed record NeededOption(string Flag, params string[] Choices)
{
    /// <summary>Its column in a manifest, such as "channels_in".</summary>
    public string Column => Flag[2..].Replace('-', '_');
}
