namespace Edge.Recordings;

/// <summary>What a file may leave unsaid. An error or warning names the flag when one is needed.</summary>
public sealed record ReadOptions
{
    /// <summary>Samples per second, for files whose header has none (<c>--rate</c>).</summary>
    public double? Rate { get; init; }

    /// <summary>Names for all channels, or for the EEG channels, in file order (<c>--channel-names</c>).</summary>
    public IReadOnlyList<string>? ChannelNames { get; init; }

    /// <summary>
    /// The unit of the stored voltages, whatever the file says: V, mV, uV, nV, or a step such as "0.5uV" (<c>--unit</c>).
    /// </summary>
    public string? Unit { get; init; }

    /// <summary>A table of events to use in place of the file's own (<c>--events-file</c>).</summary>
    public string? EventsFile { get; init; }

    /// <summary>The only channels to read, in this order (<c>--pick</c>).</summary>
    public IReadOnlyList<string>? Pick { get; init; }

    /// <summary>The ADS1299's gain, for files of raw codes (<c>--adc-gain</c>).</summary>
    public double? AdcGain { get; init; }

    /// <summary>Whether each row of a table or matrix is a channel (<c>--channels-in</c>).</summary>
    public bool? ChannelsInRows { get; init; }

    /// <summary>The dimensions of an array, in its order: "trials", "channels", "samples" or "classes" (<c>--axes</c>).</summary>
    public IReadOnlyList<string>? Axes { get; init; }

    /// <summary>The column, channel, variable or stream that holds the markers (<c>--marker-column</c>).</summary>
    public string? MarkerColumn { get; init; }

    /// <summary>The array to read from a MATLAB or NumPy file, or the sheet of a workbook (<c>--variable</c>).</summary>
    public string? Variable { get; init; }

    /// <summary>The name or number of the stream to read from an XDF file (<c>--xdf-stream</c>).</summary>
    public string? XdfStream { get; init; }

    /// <summary>The name or id of the board that a BrainFlow file came from (<c>--brainflow-board</c>).</summary>
    public string? BrainFlowBoard { get; init; }

    /// <summary>For datasets, the column of the manifest or of participants.tsv that holds the class (<c>--label-column</c>).</summary>
    internal string? LabelColumn { get; init; }

    /// <summary>Whether the options are meant for files of several formats, so that one with no use here is only noted.</summary>
    internal bool ToleratesUnused { get; init; }
}
