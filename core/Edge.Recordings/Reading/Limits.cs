namespace Edge.Recordings.Reading;

/// <summary>The sizes past which a file is refused. docs/your-data.md lists them.</summary>
internal static class Limits
{
    public const int Channels = 1024;
    public const int Events = 2_000_000;
    public const int Segments = 2_000_000;
    public const double MinRate = 0.01;
    public const double MaxRate = 1_000_000;

    /// <summary>Slower recordings open, but hold no EEG to train on.</summary>
    public const double MinEegRate = 20;

    /// <summary>From the first sample to the last, gaps included: 31 days.</summary>
    public const double Seconds = 31 * 86_400;

    /// <summary>Samples times channels, in the formats that are loaded whole: 1 GB of floats.</summary>
    public const int Values = 1 << 28;

    public const int RecordBytes = 256 << 20;
    public const int LineLength = 32 << 20;
    public const int TableBytes = 64 << 20;
    public const int InflatedBytes = 1 << 30;
    public const int SheetCells = 32 << 20;
    public const int SheetCharacters = 256 << 20;
    public const int MatlabDepth = 32;
    public const int MatlabParts = 2_000_000;

    /// <summary>EEG compresses a few times over; only a file made to exhaust memory does so a hundredfold.</summary>
    public static bool SwellsTooFar(long inflated, long compressed) => inflated > Math.Min(InflatedBytes, (16 << 20) + (100 * compressed));
}
