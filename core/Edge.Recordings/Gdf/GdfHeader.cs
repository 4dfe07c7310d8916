using System.Buffers.Binary;
using Edge.Core.Files;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Gdf;

/// <summary>One signal of a GDF file. A stored number means <c>number × Step + Offset</c>, in <c>Unit</c>.</summary>
internal sealed record GdfSignal(string Label, string Unit, int Samples, NumberFormat Format, int ByteOffset, double Step, double Offset);

/// <summary>The header of a GDF 1 or 2 file (Schlögl 2006), which is EDF's with binary numbers.</summary>
internal sealed class GdfHeader
{
    private const int BlockBytes = 256;
    private const int VoltCode = 4256, PrefixBits = 31;

    private readonly ReadContext _context;
    private readonly byte[] _bytes = new byte[BlockBytes];

    public GdfHeader(ReadContext context, FileStream file)
    {
        _context = context;
        if (file.ReadAtLeast(_bytes, BlockBytes, throwOnEndOfStream: false) < BlockBytes
            || !Numbers.TryParse(Text(4, 4), out double version))
        {
            throw context.Damaged("ends inside its header, or has no version");
        }

        Version = version < 3 ? version : throw context.Error($"is GDF {version}, and Edge reads 1 and 2", "Convert it with save2gdf.");
        double count = Number(252, IsFirstVersion ? NumberType.UInt32 : NumberType.UInt16);
        context.CheckSize(count, 0);
        double size = IsFirstVersion ? Number(184, NumberType.Int64) : Number(184, NumberType.UInt16) * BlockBytes;
        if (size < (count + 1) * BlockBytes || size > Math.Min(file.Length, Limits.TableBytes))
        {
            throw context.Damaged($"claims a header of {size:N0} bytes for {count} signals");
        }

        Array.Resize(ref _bytes, (int)size);
        file.ReadExactly(_bytes.AsSpan(BlockBytes));
        RecordSeconds = Version < 2.21 ? Number(244, NumberType.UInt32) / Number(248, NumberType.UInt32) : Number(244, NumberType.Double);
        ClaimedRecords = Number(236, NumberType.Int64);
        Signals = new GdfSignal[(int)count];
        for (int i = 0; i < Signals.Length; i++)
        {
            Signals[i] = ReadSignal(i);
            RecordBytes += Signals[i].Samples * Signals[i].Format.Size;
        }
    }

    public double Version { get; }

    public int Bytes => _bytes.Length;

    public int RecordBytes { get; }

    public double RecordSeconds { get; }

    /// <summary>−1 in a file whose recording never ended.</summary>
    public double ClaimedRecords { get; }

    public GdfSignal[] Signals { get; }

    private bool IsFirstVersion => Version < 1.9;

    public static bool Matches(ReadOnlySpan<byte> start) => start.StartsWith("GDF "u8) && start is [_, _, _, _, _, (byte)'.', ..];

    /// <summary>The texts of the file's own event codes, from 1. They are the entry tagged 1 after the signals.</summary>
    public string[] EventTexts()
    {
        ReadOnlySpan<byte> rest = _bytes.AsSpan((Signals.Length + 1) * BlockBytes);
        while (!IsFirstVersion && rest.Length >= 4 && rest[0] != 0)
        {
            int length = (int)Math.Min(BinaryPrimitives.ReadUInt32LittleEndian(rest) >> 8, rest.Length - 4);
            if (rest[0] == 1)
            {
                return TextFile.DecodeField(rest.Slice(4, length)).TrimStart('\0').Split('\0', 257);
            }

            rest = rest[(4 + length)..];
        }

        return [];
    }

    private GdfSignal ReadSignal(int index)
    {
        // Each field is stored for all signals in turn; `before` is the width of the fields ahead of it.
        int At(int before, int width) => BlockBytes + (before * Signals.Length) + (index * width);
        string label = Text(At(0, 16), 16);
        double samples = Number(At(216, 4), NumberType.UInt32);
        NumberFormat format = FormatOf(Number(At(220, 4), NumberType.UInt32), label);
        if (RecordBytes + (samples * format.Size) > Limits.RecordBytes)
        {
            throw _context.Damaged($"claims {samples:N0} samples of {ReadContext.Quote(label)} in a record, which may hold up to 256 MB");
        }

        NumberType code = IsFirstVersion ? NumberType.Int64 : NumberType.Double;
        double low = Number(At(104, 8), NumberType.Double), lowCode = Number(At(120, 8), code);
        double step = (Number(At(112, 8), NumberType.Double) - low) / (Number(At(128, 8), code) - lowCode), offset = low - (lowCode * step);
        if (step == 0 || !double.IsFinite(offset))
        {
            _context.Warn($"Channel {ReadContext.Quote(label)} has no usable range, so its stored numbers are read unscaled.");
            step = 1;
            offset = 0;
        }

        string unit = IsFirstVersion ? Text(At(96, 8), 8) : Voltage((int)Number(At(102, 2), NumberType.UInt16)) ?? Text(At(96, 6), 6);
        return new GdfSignal(label, unit, (int)samples, format, RecordBytes, step, offset);
    }

    // The codes of ISO 11073-10101.
    private static string? Voltage(int code) => (code & ~PrefixBits, code & PrefixBits) switch
    {
        (VoltCode, 0) => "V",
        (VoltCode, 18) => "mV",
        (VoltCode, 19) => "uV",
        (VoltCode, 20) => "nV",
        _ => null,
    };

    private NumberFormat FormatOf(double type, string label) => new(type switch
    {
        0 or 1 => NumberType.Int8,
        2 => NumberType.UInt8,
        3 => NumberType.Int16,
        4 => NumberType.UInt16,
        5 => NumberType.Int32,
        6 => NumberType.UInt32,
        7 => NumberType.Int64,
        8 => NumberType.UInt64,
        16 => NumberType.Single,
        17 => NumberType.Double,
        279 => NumberType.Int24,
        535 => NumberType.UInt24,
        _ => throw _context.Error($"stores {ReadContext.Quote(label)} as GDF type {type}", "Convert it with save2gdf -f=BDF."),
    });

    private double Number(int at, NumberType type) => new NumberFormat(type).Read(_bytes.AsSpan(at), 0);

    private string Text(int at, int width)
    {
        ReadOnlySpan<byte> field = _bytes.AsSpan(at, width);
        return ReadContext.Printable(TextFile.DecodeField(field.IndexOf((byte)0) is >= 0 and int end ? field[..end] : field));
    }
}
