using Edge.Recordings.Reading;

namespace Edge.Recordings.Text;

internal enum Role
{
    Ignored,
    Signal,
    Time,
    Counter,
    Marker,

    /// <summary>The codes of a row's events, joined by colons. The next two roles hold their times and durations.</summary>
    JoinedEvents,
    JoinedTimes,
    JoinedDurations,
}

/// <summary>What one column of a table of samples is for.</summary>
internal sealed record Column(Role Role, string Name = "", string Unit = "", ChannelKind? Kind = null)
{
    /// <inheritdoc cref="StoredChannel.IsAmplifierInput"/>
    public bool IsAmplifierInput { get; private init; }

    /// <summary>Whether it lies past the end of the header, and may not exist at all.</summary>
    public bool IsBeyondHeader { get; init; }

    /// <summary>Whether its markers are classes whatever its name, so that 0 is one too.</summary>
    public bool HoldsClasses { get; init; }

    /// <summary>Whether its first rows were empty, so that it may turn out to hold text.</summary>
    public bool MayHoldText { get; init; }

    /// <summary>A column that a known layout fills with EEG in microvolts.</summary>
    public static Column Electrode(string name = "") => new(Role.Signal, name, Units.Microvolts) { IsAmplifierInput = true };
}
