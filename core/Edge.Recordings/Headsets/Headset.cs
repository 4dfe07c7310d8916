using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Headsets;

/// <summary>What is known of a program's table with a header. Columns go by their <see cref="TextTable.Key"/>, between spaces.</summary>
/// <param name="Format">Its name, for the user; null for a table of no known program.</param>
/// <param name="Signature">The columns that tell it.</param>
internal sealed record Headset(string? Format, string Signature)
{
    // The first that fits is taken.
    private static readonly Headset[] Known =
    [
        new("OpenViBE CSV", "epoch eventid") { JoinedEvents = "eventid eventdate eventduration" },
        new("Muse CSV", "tp9 af7 af8 tp10 rightaux") { Electrodes = 4, Unit = Units.Microvolts, Rail = 1000 },
        new("Muse CSV", "tp9 af7 af8 tp10") { Electrodes = 4, Unit = Units.Microvolts },
        new("Emotiv CSV", "eegcounter eeginterpolated") { Unit = Units.Microvolts },
        new("Emotiv CSV", "counter interpolated rawcq") { Unit = Units.Microvolts, Ignored = "timestamps timestampms" },
        new("Unicorn CSV", "eeg1 eeg8 batterylevel counter validationindicator") { Unit = Units.Microvolts, Rate = 250 },
    ];

    /// <summary>Any other table.</summary>
    public static Headset Unknown { get; } = new(null, "");

    /// <summary>How many columns are named after electrodes, if the signature alone would fit a full cap too.</summary>
    public int? Electrodes { get; private init; }

    /// <summary>The rate, where there is only one.</summary>
    public double? Rate { get; private init; }

    /// <summary>The unit of its EEG and auxiliary inputs.</summary>
    public string Unit { get; private init; } = "";

    public double Rail { get; private init; } = double.PositiveInfinity;

    /// <summary>Columns that are not what their names suggest.</summary>
    public string Ignored { get; private init; } = "";

    /// <summary>The columns of the codes, times and durations of a row's events, each joined by colons.</summary>
    public string JoinedEvents { get; private init; } = "";

    public static Headset Of(string[] names)
    {
        string[] keys = Array.ConvertAll(names, TextTable.Key);
        int electrodes = names.Count(ChannelKinds.IsElectrode);
        bool Fits(Headset headset) => headset.Signature.Split(' ').All(keys.Contains) && (headset.Electrodes ?? electrodes) == electrodes;
        return Array.Find(Known, Fits) ?? Unknown;
    }

    /// <summary>The position of a column in one of the lists above, or −1.</summary>
    public static int Find(string list, string heading) =>
        Array.IndexOf(list.Split(' ', StringSplitOptions.RemoveEmptyEntries), TextTable.Key(heading));
}
