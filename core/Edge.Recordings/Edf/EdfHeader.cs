using System.Globalization;
using Edge.Core.Files;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Edf;

/// <summary>One signal of an EDF file. A stored code means <c>code × Step + Offset</c>, in <c>Unit</c>.</summary>
internal sealed record EdfSignal(string Label, string Unit, int Samples, int ByteOffset)
{
    public double Step { get; init; } = 1;

    public double Offset { get; init; }

    public double Rail { get; init; } = double.PositiveInfinity;

    /// <summary>What Edge's writer noted about it; null in other files.</summary>
    public SignalNote? Note { get; init; }

    public bool IsAnnotations => Label is "EDF Annotations" or "BDF Annotations";

    public bool HasSamples => !IsAnnotations && Samples > 0;
}

/// <summary>The header of an EDF, EDF+, BDF or BDF+ file (Kemp et al. 1992; Kemp and Olivan 2003), read leniently.</summary>
internal sealed class EdfHeader
{
    public const int BlockBytes = 256;
    public const int ReservedAt = 192;
    public const int RecordCountAt = 236;

    /// <summary>The patient field of a file that the synthetic wearer made.</summary>
    public const string SyntheticPatient = "X X X Edge_synthetic_wearer";

    private const double BioSemiRail = 262_144;

    private readonly ReadContext _context;
    private readonly FileStream _file;
    private readonly byte[] _bytes = new byte[BlockBytes];
    private byte[] _loaded = [];

    public EdfHeader(ReadContext context, FileStream file)
    {
        _context = context;
        _file = file;
        RandomAccess.Read(file.SafeFileHandle, _bytes, 0);
        double count = file.Length < BlockBytes ? throw context.Damaged("ends inside its header") : Number(252, 4, "number of signals");
        context.CheckSize(count, 0);
        _bytes = new byte[((int)count + 1) * BlockBytes];
        if (RandomAccess.Read(file.SafeFileHandle, _bytes, 0) < _bytes.Length)
        {
            throw context.Damaged("ends inside its header");
        }

        string variant = Text(ReservedAt, 5);
        bool hasVersion = HasVersion(_bytes);
        SampleBytes = _bytes[0] == 0xFF || (!hasVersion && variant is "24BIT" or "BDF+C" or "BDF+D") ? 3 : 2;
        string family = SampleBytes == 3 ? "BDF" : "EDF";
        if (!hasVersion)
        {
            context.Warn($"The version field holds {ReadContext.Quote(Text(0, 8))}, but the rest of the header is {family}'s.");
        }

        RecordSeconds = Number(244, 8, "record duration");
        Format = variant is "EDF+C" or "EDF+D" or "BDF+C" or "BDF+D" ? variant : family;
        Signals = new EdfSignal[(int)count];
        for (int i = 0; i < Signals.Length; i++)
        {
            Signals[i] = ReadSignal(i);
            RecordBytes += Signals[i].Samples * SampleBytes;
        }

        Records = CountRecords(file.Length);
    }

    public string Format { get; }

    public bool IsSynthetic => Text(8, 80) == SyntheticPatient;

    public int SampleBytes { get; }

    public int RecordBytes { get; }

    public double RecordSeconds { get; }

    /// <summary>The whole records that the file holds, whatever the header claims.</summary>
    public long Records { get; }

    public EdfSignal[] Signals { get; }

    public DateTime? StartTime
    {
        get
        {
            int Part(int at) => int.TryParse(Text(at, 2), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1;
            int day = Part(168), month = Part(171), year = Part(174) + (Part(174) < 85 ? 2000 : 1900);
            bool valid = month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) && Text(88, 11) != "Startdate X";
            return valid ? new DateTime(year, month, day) + new TimeSpan(Part(176), Part(179), Part(182)) : null;
        }
    }

    /// <summary>By the version, or since some programs misuse that field, by a header size that suits the number of signals.</summary>
    public static bool Matches(ReadOnlySpan<byte> start)
    {
        static double Field(ReadOnlySpan<byte> bytes) =>
            Numbers.TryParse(ReadContext.Printable(TextFile.DecodeField(bytes)), out double value) ? value : double.NaN;
        bool isLines = start is not [0xFF, ..] && start[..Math.Min(start.Length, BlockBytes)].ContainsAny("\r\n"u8);
        bool sizesAgree = start.Length >= BlockBytes && Field(start[184..192]) == (Field(start[252..256]) + 1) * BlockBytes;
        return !isLines && (HasVersion(start) || sizesAgree);
    }

    public long PositionOf(long record) => _bytes.Length + (record * RecordBytes);

    /// <summary>One signal's bytes in one record, valid until the next call.</summary>
    public ReadOnlySpan<byte> Load(long record, EdfSignal signal)
    {
        int length = signal.Samples * SampleBytes;
        _loaded = _loaded.Length < length ? new byte[length] : _loaded;
        return _loaded.AsSpan(
            0, RandomAccess.Read(_file.SafeFileHandle, _loaded.AsSpan(0, length), PositionOf(record) + signal.ByteOffset));
    }

    /// <summary>The stored code at a position in a signal's bytes.</summary>
    public int Code(ReadOnlySpan<byte> bytes, int sample) => SampleBytes == 3
        ? bytes[3 * sample] | (bytes[(3 * sample) + 1] << 8) | ((sbyte)bytes[(3 * sample) + 2] << 16)
        : bytes[2 * sample] | ((sbyte)bytes[(2 * sample) + 1] << 8);

    private static bool HasVersion(ReadOnlySpan<byte> start) =>
        (start is [0xFF, ..] && start[1..].StartsWith("BIOSEMI"u8)) || start.StartsWith("0       "u8);

    private EdfSignal ReadSignal(int index)
    {
        // Each field is stored for all signals in turn; `before` is the width of the fields ahead of it.
        int At(int before, int width) => BlockBytes + (before * Signals.Length) + (index * width);
        string label = Text(At(0, 16), 16);
        double samples = Number(At(216, 8), 8, $"sample count of {ReadContext.Quote(label)}");
        if (samples < 0 || !double.IsInteger(samples) || RecordBytes + (samples * SampleBytes) > Limits.RecordBytes)
        {
            throw _context.Damaged($"claims {samples:N0} samples of {ReadContext.Quote(label)} in a record, which may hold up to 256 MB");
        }

        var signal = new EdfSignal(label, Text(At(96, 8), 8), (int)samples, RecordBytes);
        if (signal.IsAnnotations)
        {
            return signal;
        }

        double Bound(int before, string name) => Number(At(before, 8), 8, $"{name} of {ReadContext.Quote(label)}");
        double low = Bound(104, "physical minimum"), high = Bound(112, "physical maximum");
        double lowCode = Bound(120, "digital minimum"), highCode = Bound(128, "digital maximum");
        double step = (high - low) / (highCode - lowCode);
        if (step == 0 || !(Math.Abs(step) < 1e18 && Math.Abs(low - (lowCode * step)) < 1e24))
        {
            _context.Warn($"Channel {ReadContext.Quote(label)} has no usable range, so its stored codes are read unscaled.");
            return signal;
        }

        // Another program may have rescaled the samples and kept the note.
        if (SignalNote.Parse(Text(At(16, 80), 80)) is { } note && Math.Abs(note.Step - step) < 1e-3 * step)
        {
            return signal with { Step = note.Step, Rail = note.Rail, Note = note };
        }

        bool isBioSemi = SampleBytes == 3 && low == -BioSemiRail && lowCode == -SignalNote.FullScaleCode;
        return signal with { Step = step, Offset = low - (lowCode * step), Rail = isBioSemi ? BioSemiRail : double.PositiveInfinity };
    }

    private long CountRecords(long length)
    {
        long whole = RecordBytes == 0 ? 0 : (length - _bytes.Length) / RecordBytes;
        if (whole == 0)
        {
            throw _context.Damaged($"holds no whole data record (its header says that one takes {RecordBytes:N0} bytes)");
        }

        if (Numbers.TryParse(Text(RecordCountAt, 8), out double claimed) && claimed >= 0 && claimed != whole)
        {
            _context.Warn($"The header counts {claimed:N0} records but the file holds {whole:N0} whole ones, which were read.");
        }
        else if (PositionOf(whole) < length)
        {
            _context.Warn("The last record is cut short and was left out.");
        }

        return whole;
    }

    private string Text(int at, int width) => ReadContext.Printable(TextFile.DecodeField(_bytes.AsSpan(at, width)));

    private double Number(int at, int width, string name) => Numbers.TryParse(Text(at, width), out double value)
        ? value
        : throw _context.Damaged($"its header has {ReadContext.Quote(Text(at, width))} as the {name}");
}
