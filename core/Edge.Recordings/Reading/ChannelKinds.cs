using Edge.Core.Signal;

namespace Edge.Recordings.Reading;

/// <summary>Tells what a channel measures from its name.</summary>
internal static class ChannelKinds
{
    private static readonly string[] Regions =
        "FP AF F FC FT C T CP TP P PO O I N A M AFP AFF FFC FFT FCC FTT CCP TTP CPP TPP PPO POO OI CB".Split(' ');

    private static readonly string[] OtherPrefixes =
        ("ACC GYR MAGN AUX TRIG STIM MARK EVENT STATUS RESP TEMP GSR EDA PPG PLETH PULSE SPO SAO BATT ANALOG DIGITAL MISC PHOTO ERGO " +
        "COUNTER INTERPOLATED QUALITY IMPEDANCE TIME SYNC SNORE FLOW THOR ABD").Split(' ');

    private static readonly string[] OtherWords =
        "STI DIG DC REF GND CQ RAWCQ EQ HSI HR X Y Z AX AY AZ GX GY GZ TTL DIN ERG DELTA THETA ALPHA BETA GAMMA".Split(' ');

    /// <summary>The kind that the name itself shows; null if it shows none.</summary>
    public static ChannelKind? Of(string name)
    {
        string upper = name.ToUpperInvariant();
        string[] words = upper.Split([' ', '_', '-', '.', ':', '/', '(', '['], StringSplitOptions.RemoveEmptyEntries);
        bool Has(string part) => upper.Contains(part, StringComparison.Ordinal);
        bool IsOther(string word) =>
            OtherWords.Contains(word.TrimEnd("0123456789".ToCharArray())) ||
            OtherPrefixes.Any(prefix => word.StartsWith(prefix, StringComparison.Ordinal));

        return true switch
        {
            _ when Has("EOG") || words is ["LOC" or "ROC", ..] => ChannelKind.Eog,
            _ when Has("ECG") || Has("EKG") => ChannelKind.Ecg,
            _ when Has("EMG") || Has("CHIN") => ChannelKind.Emg,
            _ when IsElectrode(name) => ChannelKind.Eeg,
            _ when words.Any(IsOther) => ChannelKind.Other,
            _ when Has("EEG") || IsNumbered(upper) => ChannelKind.Eeg,
            _ => null,
        };
    }

    /// <summary>The kind for a type as BIDS, EEGLAB and XDF write it; null for none.</summary>
    public static ChannelKind? OfType(string type) => type.Trim().ToUpperInvariant() switch
    {
        "" or "N/A" or "EXG" => null,
        "EEG" or "ECOG" or "SEEG" => ChannelKind.Eeg,
        "EOG" or "HEOG" or "VEOG" => ChannelKind.Eog,
        "ECG" or "EKG" => ChannelKind.Ecg,
        "EMG" => ChannelKind.Emg,
        _ => ChannelKind.Other,
    };

    /// <summary>Whether the name is a site of the 10-5 system.</summary>
    public static bool IsElectrode(string name)
    {
        ReadOnlySpan<char> site = ChannelNames.Canonical(name);
        site = site.EndsWith('H') ? site[..^1] : site;
        ReadOnlySpan<char> region = site.EndsWith('Z') ? site[..^1] : site.TrimEnd("0123456789");
        return site.Length - region.Length is 1 or 2 && Regions.Contains(region.ToString());
    }

    // "B17", "E128", "ch 3", "Channel_4". BioSemi's EXG inputs are for anything but the scalp.
    private static bool IsNumbered(string upper)
    {
        ReadOnlySpan<char> stem = upper.AsSpan().TrimEnd("0123456789");
        return stem.Length < upper.Length && stem.TrimEnd(" _-") is [] or [>= 'A' and <= 'Z'] or "CH" or "CHAN" or "CHANNEL";
    }
}
