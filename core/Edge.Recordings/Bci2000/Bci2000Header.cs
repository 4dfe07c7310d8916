using System.Text;
using Edge.Core;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Bci2000;

/// <summary>A variable that BCI2000 stores with every sample, as some bits of the state vector, lowest first.</summary>
internal sealed record Bci2000State(string Name, int FirstBit, int Bits)
{
    public double Read(ReadOnlySpan<byte> vector)
    {
        ulong value = 0;
        for (int bit = 0; bit < Bits; bit++)
        {
            value |= (ulong)((vector[(FirstBit + bit) / 8] >> ((FirstBit + bit) % 8)) & 1) << bit;
        }

        return value;
    }
}

/// <summary>The text at the start of a BCI2000 file, versions 1.0 and 1.1: a line of sizes, then the states, then the parameters.</summary>
internal sealed class Bci2000Header
{
    private const int MaxFirstLine = 256;
    private const int MaxStateBits = 64;
    private const int MaxVectorBytes = 1 << 16;

    private readonly ReadContext _context;
    private readonly Dictionary<string, string[]> _parameters = new(StringComparer.OrdinalIgnoreCase);

    public Bci2000Header(ReadContext context, FileStream file)
    {
        _context = context;
        string[] first = Words(ReadText(file, (int)Math.Min(MaxFirstLine, file.Length)).Split('\n')[0]);
        string? Field(string name) =>
            first.SkipWhile(word => !word.StartsWith(name, StringComparison.OrdinalIgnoreCase)).ElementAtOrDefault(1);
        int Size(string name, long max) => int.TryParse(Field(name), out int size) && size >= 0 && size <= max
            ? size
            : throw context.Damaged($"its first line has no valid {name}");
        Bytes = Size("HeaderLen", Math.Min(file.Length, Limits.TableBytes));
        Channels = Size("SourceCh", int.MaxValue);
        VectorBytes = Size("StatevectorLen", MaxVectorBytes);
        context.CheckSize(Channels, 0);
        Format = new NumberFormat(Field("DataFormat") switch
        {
            null or "int16" => NumberType.Int16,
            "int32" => NumberType.Int32,
            "float32" => NumberType.Single,
            string other => throw context.Damaged($"stores its samples as {ReadContext.Quote(other)}, which BCI2000 does not define"),
        });
        string section = "";
        foreach (string line in ReadText(file, Bytes).Split('\n'))
        {
            section = line.StartsWith('[') ? TextTable.Key(line) : section;
            ReadLine(section, line);
        }
    }

    public int Bytes { get; }

    public int Channels { get; }

    public int VectorBytes { get; }

    public NumberFormat Format { get; }

    public List<Bci2000State> States { get; } = [];

    /// <summary>Hertz, from "256", "256Hz" or "1.2kHz".</summary>
    public double? Rate => _parameters.GetValueOrDefault("SamplingRate") is [string text, ..]
        && Numbers.TryParse(text.AsSpan().TrimEnd("kHhz"), out double rate)
            ? rate * (text.Contains('k') ? 1000 : 1)
            : null;

    public string[] ChannelNames => [.. List("ChannelNames").Select(name => name == "%" ? "" : Uri.UnescapeDataString(name))];

    public static bool Matches(ReadOnlySpan<byte> start) => start.StartsWith("BCI2000V="u8) || start.StartsWith("HeaderLen="u8);

    /// <summary>Microvolts per count for each channel, from "0.1" or "0.1muV"; null if the file does not state them.</summary>
    public double[]? Gains() => PerChannel("SourceChGain", text => Numbers.TryParse(text, out double gain) ? gain : Units.ParseStep(text));

    /// <summary>The count that means zero, for each channel.</summary>
    public double[]? Offsets() => PerChannel("SourceChOffset", text => Numbers.TryParse(text, out double offset) ? offset : null);

    private static string[] Words(string line) => line.Split([' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries);

    private static string ReadText(FileStream file, int length)
    {
        byte[] bytes = new byte[length];
        file.Position = 0;
        file.ReadExactly(bytes);
        return Encoding.Latin1.GetString(bytes);
    }

    // A state is "Name Bits Value Byte Bit". A parameter is "Section Type Name= Value Default Low High // Comment".
    private void ReadLine(string section, string line)
    {
        if (section == "statevectordefinition" && Words(line) is [not "[" and var name, var bits, _, var atByte, var atBit])
        {
            int Whole(string text) => ushort.TryParse(text, out ushort value) ? value : throw Outside(name);
            int first = (8 * Whole(atByte)) + Whole(atBit);
            States.Add(first + Whole(bits) <= 8 * VectorBytes
                ? new Bci2000State(ReadContext.Printable(name), first, Math.Min(Whole(bits), MaxStateBits))
                : throw Outside(name));
        }
        else if (section == "parameterdefinition" && line.Split('=', 2) is [var left, var values] && Words(left) is [_, _, var key])
        {
            _parameters.TryAdd(key, [.. Words(values).TakeWhile(word => word != "//")]);
        }
    }

    private InputException Outside(string state) => _context.Damaged($"its state {ReadContext.Quote(state)} lies outside the state vector");

    // A list starts with its length, or with a label for each entry between brackets.
    private string[] List(string name)
    {
        string[] words = _parameters.GetValueOrDefault(name) ?? [];
        int close = words is ["{" or "[", ..] ? Array.FindIndex(words, word => word is "}" or "]") : 0;
        int count = close > 0 ? close - 1 : int.TryParse(words.FirstOrDefault(), out int stated) ? stated : 0;
        return [.. words.Skip(close + 1).Take(count)];
    }

    private double[]? PerChannel(string name, Func<string, double?> parse)
    {
        string[] list = List(name);
        double Value(int channel) => parse(list.ElementAtOrDefault(channel) ?? "")
            ?? throw _context.Damaged($"its {name} has no number for channel {channel + 1}");
        return list is [] or ["auto", ..] ? null : [.. Enumerable.Range(0, Channels).Select(Value)];
    }
}
