using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Edge.Core.Files;
using Edge.Recordings.Arrays;
using Edge.Recordings.Reading;

namespace Edge.Recordings.NumPy;

/// <summary>
/// Parses one array in the NPY format, versions 1 to 3: a magic string, the length of the header, the header as a Python dictionary, and
/// the values. Arrays of objects are pickles, which can run code, and are never unpacked.
/// </summary>
internal static partial class NpyFile
{
    private const int PreambleBytes = 10;
    private const int MaxHeaderBytes = 1 << 16;

    public static bool Matches(ReadOnlySpan<byte> start) => start is [0x93, ..] && start[1..].StartsWith("NUMPY"u8);

    public static StoredArray Read(ReadContext context)
    {
        using FileStream file = TextFile.OpenRead(context.Path);
        return TryRead(context, file, file.Length, out string unread)
            ?? throw context.Error($"holds {unread}, which Edge does not read", "Save a plain array of numbers, with allow_pickle=False.");
    }

    /// <summary>The array; null if it is of a kind that is not read.</summary>
    /// <param name="context">The file.</param>
    /// <param name="stream">The array's bytes.</param>
    /// <param name="length">How many those are.</param>
    /// <param name="unread">That kind, in words.</param>
    public static StoredArray? TryRead(ReadContext context, Stream stream, long length, out string unread)
    {
        string header = ReadHeader(context, stream, ref length);
        Match type = Descr().Match(header);
        char kind = type.Success ? type.Groups["kind"].Value[0] : 'V';
        int width = int.TryParse(type.Groups["width"].Value, out int stated) ? stated * (kind == 'U' ? 4 : 1) : 0;
        bool isBigEndian = type.Groups["order"].Value == ">", isText = kind is 'U' or 'S';
        unread = kind switch
        {
            'O' => "pickled Python objects",
            'V' => "records with named fields",
            _ => $"values of type {ReadContext.Quote(type.Groups["kind"].Value + type.Groups["width"].Value)}",
        };
        NumberType? number = TypeOf(kind, width);
        if (number is null && !isText)
        {
            return null;
        }

        int[] dimensions = ReadShape(context, header);
        double count = dimensions.Aggregate(1.0, (product, size) => product * size);
        byte[] bytes = ReadValues(context, stream, count * width, length);
        if (bytes.Length == 0)
        {
            return StoredArray.Empty;
        }

        bool isRowMajor = !FortranOrder().IsMatch(header);
        if (number is { } known)
        {
            var format = new NumberFormat(known, isBigEndian);
            return new StoredArray { Dimensions = dimensions, Count = (int)count, IsRowMajor = isRowMajor, Format = format, Bytes = bytes };
        }

        context.CheckEventCount((int)count);
        Encoding encoding = kind == 'U' ? new UTF32Encoding(isBigEndian, byteOrderMark: false) : Encoding.UTF8;
        string[] lines = [.. bytes.Chunk(width).Select(text => ReadContext.Printable(encoding.GetString(text)))];
        return new StoredArray { Dimensions = dimensions, Count = lines.Length, Lines = lines };
    }

    private static string ReadHeader(ReadContext context, Stream stream, ref long length)
    {
        Span<byte> start = stackalloc byte[PreambleBytes + 2];
        start.Clear();
        stream.ReadAtLeast(start[..PreambleBytes], PreambleBytes, throwOnEndOfStream: false);
        int version = Matches(start) ? start[6] : 0, extra = version == 1 ? 0 : 2;
        stream.ReadAtLeast(start.Slice(PreambleBytes, extra), extra, throwOnEndOfStream: false);
        uint size = BitConverter.ToUInt32(start[8..]);
        length -= PreambleBytes + extra + (long)size;
        if (version is < 1 or > 3 || size > MaxHeaderBytes || length < 0)
        {
            throw context.Damaged("has no valid NumPy header of version 1 to 3");
        }

        byte[] header = new byte[size];
        stream.ReadExactly(header);
        return Encoding.UTF8.GetString(header) is var text && Dictionary().IsMatch(text)
            ? text
            : throw context.Damaged("its NumPy header does not state a type and an order");
    }

    // As in MATLAB, a single number or a vector gets two dimensions.
    private static int[] ReadShape(ReadContext context, string header)
    {
        Match shape = Shape().Match(header);
        int[] sizes = [.. shape.Groups["size"].Captures.Select(size => int.Parse(size.Value, CultureInfo.InvariantCulture))];
        return shape.Success
            ? [.. sizes, .. Enumerable.Repeat(1, Math.Max(2 - sizes.Length, 0))]
            : throw context.Damaged("has no valid shape");
    }

    private static byte[] ReadValues(ReadContext context, Stream stream, double size, long left)
    {
        if (size > Limits.InflatedBytes)
        {
            throw context.Error($"claims {size:N0} bytes of values, over the limit of 1 GB", "Split it, or export it as EDF or BDF.");
        }

        if (size > left)
        {
            throw context.Damaged($"claims {size:N0} bytes of values, and has {left:N0}");
        }

        if (size < left)
        {
            context.Warn($"{left - size:N0} bytes follow the array, perhaps more arrays saved to one file. They were not read.");
        }

        byte[] bytes = new byte[(int)size];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static NumberType? TypeOf(char kind, int width) => (kind, width) switch
    {
        ('f', 2) => NumberType.Half,
        ('f', 4) => NumberType.Single,
        ('f', 8) => NumberType.Double,
        ('i', 1) => NumberType.Int8,
        ('i', 2) => NumberType.Int16,
        ('i', 4) => NumberType.Int32,
        ('i', 8) => NumberType.Int64,
        ('u' or 'b', 1) => NumberType.UInt8,
        ('u', 2) => NumberType.UInt16,
        ('u', 4) => NumberType.UInt32,
        ('u', 8) => NumberType.UInt64,
        _ => null,
    };

    [GeneratedRegex("""^(?=.*['"]descr['"])(?=.*['"]fortran_order['"]\s*:\s*(True|False))""", RegexOptions.Singleline)]
    private static partial Regex Dictionary();

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<order>[<>|=]?)(?<kind>[A-Za-z])(?<width>[0-9]{0,6})['"\[]""")]
    private static partial Regex Descr();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*True""")]
    private static partial Regex FortranOrder();

    // Python 2 wrote "(4L, 250L)".
    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?>\s*(?<size>[0-9]{1,9})L?\s*(,|(?=\)))){0,32}\s*\)""")]
    private static partial Regex Shape();
}
