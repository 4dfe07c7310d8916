using Edge.Core;
using Edge.Core.Signal;

namespace Edge.Recordings.Reading;

/// <summary>One file being opened: what the user said about it, and what there is to tell them.</summary>
internal sealed class ReadContext(string path, ReadOptions options)
{
    private ReadFlag _used;

    /// <summary>What people call the sample rate, in lower case and without punctuation.</summary>
    public static string[] RateKeys { get; } =
        ("rate ratehz samplerate sampleratehz samplingrate samplingratehz samplingfrequency fs srate sfreq fsample " +
        "samprate sampfreq samplefreq samplingfreq samplefrequency").Split(' ');

    public static NeededOption NeedsRate => new("--rate");

    public string Path => path;

    public ReadOptions Options => options;

    public List<string> Warnings { get; init; } = [];

    /// <summary>What a table beside the file says of its channels, by name.</summary>
    public Dictionary<string, StoredChannel> Declared { get; } = new(NameComparer.Instance);

    /// <summary>Whether some EEG channel was taken to be in microvolts without the file saying so.</summary>
    public bool AssumedUnit { get; set; }

    /// <summary>Microvolts per stored value of the EEG.</summary>
    public double EegScale { get; set; } = 1;

    /// <summary>Everything that <c>--marker-column</c> could have named.</summary>
    public List<string> MarkerPlaces { get; } = [];

    /// <summary>A piece of the file, short and printable enough for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) => $"'{Printable(text.Length > 40 ? $"{text[..40]}…" : text)}'";

    /// <summary>Text from a file, trimmed, with spaces for the control characters that a terminal would obey.</summary>
    public static string Printable(ReadOnlySpan<char> text)
    {
        char[] letters = text.ToArray();
        foreach (ref char letter in letters.AsSpan())
        {
            letter = char.IsControl(letter) || letter is '\uFEFF' or '\u200B' or '\u00A0' ? ' ' : letter;
        }

        return letters.AsSpan().Trim().ToString();
    }

    /// <summary>The first few of many names, for a message.</summary>
    public static string Some(IEnumerable<string> names)
    {
        string[] all = [.. names];
        return string.Join(", ", all.Take(12)) + (all.Length > 12 ? $" and {all.Length - 12} more" : "");
    }

    /// <summary>Notes that the file has a use for an option. One that is given and never used is refused.</summary>
    public void Use(ReadFlag flag) => _used |= flag;

    public bool HasUsed(ReadFlag flag) => (_used & flag) != 0;

    public InputException Error(string cause, string fix, params NeededOption[] needs) => new(path, cause, fix) { Needs = needs };

    public InputException Damaged(string cause, Exception? inner = null) =>
        new(path, cause, "The file is damaged or incomplete; copy or export it again.", inner);

    public void Warn(string warning)
    {
        if (Warnings.Count < 100 && !Warnings.Contains(warning))
        {
            Warnings.Add(warning);
        }
    }

    public void WarnOfCodePage() =>
        Warn("The text is not UTF-8 and was read as Windows-1252. If names or labels look wrong, save the file as UTF-8.");

    /// <summary>The rate that the header states, or else the flag's.</summary>
    public double Rate(double? stated)
    {
        double rate = stated ?? options.Rate
            ?? throw Error("does not state its sample rate", "Give it in Hz with --rate, or in a manifest column 'rate'.", NeedsRate);
        if (rate is not (>= Limits.MinRate and <= Limits.MaxRate))
        {
            throw Error($"has a sample rate of {rate:G6} Hz", "Edge reads rates from 0.01 Hz to 1 MHz; check the header, or --rate.");
        }

        if (options.Rate is double given && Math.Abs(given - rate) > 1e-4 * rate)
        {
            Warn($"The file states {rate:0.###} Hz, so the given rate of {given:0.###} Hz was not used.");
        }

        return rate;
    }

    public void CheckSize(double channels, double samples)
    {
        if (channels is not (>= 1 and <= Limits.Channels))
        {
            throw Error($"has {channels:0} channels", $"Edge reads from 1 to {Limits.Channels}; check the file, or export fewer channels.");
        }

        if (channels * samples > Limits.Values)
        {
            throw Error(
                $"holds or claims {channels * samples:N0} values, over the limit of {Limits.Values:N0} for this format",
                "Split it, or export it as EDF or BDF, which are streamed.");
        }
    }

    public void CheckEventCount(int count)
    {
        if (count > Limits.Events)
        {
            throw Error($"has more than {Limits.Events:N0} events", "Split it, or name the true marker column with --marker-column.");
        }
    }
}
