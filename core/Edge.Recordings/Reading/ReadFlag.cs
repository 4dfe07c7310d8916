namespace Edge.Recordings.Reading;

/// <summary>The options that only some files have a use for.</summary>
[Flags]
internal enum ReadFlag
{
    None = 0,
    AdcGain = 1,
    ChannelsIn = 2,
    MarkerColumn = 4,
    Variable = 8,
    XdfStream = 16,
    BrainFlowBoard = 32,
    Axes = 64,
}
