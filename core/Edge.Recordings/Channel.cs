namespace Edge.Recordings;

/// <summary>What a channel measures.</summary>
public enum ChannelKind
{
    /// <summary>A scalp electrode. Only these are trained on by default.</summary>
    Eeg,

    /// <summary>Eye movement.</summary>
    Eog,

    /// <summary>The heart.</summary>
    Ecg,

    /// <summary>Muscle.</summary>
    Emg,

    /// <summary>Anything else: motion, auxiliary inputs, references.</summary>
    Other,
}

/// <summary>One channel of a recording.</summary>
/// <param name="Name">The name in the file.</param>
/// <param name="Kind">What it measures.</param>
/// <param name="Unit">The unit of the values that are read: "uV" for every voltage.</param>
/// <param name="Rail">The magnitude at which its amplifier saturates, where that is known (not a file's mere scaling range).</param>
public sealed record Channel(string Name, ChannelKind Kind = ChannelKind.Eeg, string Unit = "uV", double Rail = double.PositiveInfinity);
