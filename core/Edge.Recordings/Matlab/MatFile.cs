using System.IO.Compression;
using Edge.Core.Files;
using Edge.Recordings.Arrays;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Matlab;

/// <summary>Parses a MATLAB level 5 file (<c>save -v6</c> or <c>-v7</c>), in either byte order, trusting none of its sizes.</summary>
internal sealed class MatFile
{
    private const int HeaderBytes = 128;
    private const int Matrix = 14, Compressed = 15, Utf8 = 16;
    private const int CellClass = 1, StructClass = 2, CharClass = 4, FirstNumericClass = 6, LastNumericClass = 15, ComplexFlag = 0x800;

    private readonly ReadContext _context;
    private readonly NumberFormat?[] _formats;
    private readonly NumberFormat _word;
    private readonly long _fileBytes;
    private long _inflated;
    private int _arrays;

    private MatFile(ReadContext context, bool isBigEndian, long fileBytes)
    {
        NumberFormat Of(NumberType type) => new(type, isBigEndian);
        _context = context;
        _word = Of(NumberType.UInt32);
        _fileBytes = fileBytes;

        // By the number that the format gives each type.
        _formats =
        [
            null, Of(NumberType.Int8), Of(NumberType.UInt8), Of(NumberType.Int16), Of(NumberType.UInt16), Of(NumberType.Int32), _word,
            Of(NumberType.Single), null, Of(NumberType.Double), null, null, Of(NumberType.Int64), Of(NumberType.UInt64), null, null,
            Of(NumberType.UInt8), Of(NumberType.UInt16), _word,
        ];
    }

    public static bool Matches(ReadOnlySpan<byte> start) =>
        start.StartsWith("MATLAB "u8) && start[..Math.Min(start.Length, 24)].IndexOf("MAT-file"u8) > 0;

    /// <summary>The file's variables, as the fields of one structure.</summary>
    public static StoredArray Read(ReadContext context)
    {
        using FileStream file = TextFile.OpenRead(context.Path);
        byte[] header = new byte[HeaderBytes];
        file.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false);
        if (header is [.., 0, 2, (byte)'I', (byte)'M'] || header.AsSpan().StartsWith("MATLAB 7.3"u8))
        {
            return HeavyReaders.AreIncluded ? Hdf5MatFile.Read(context, file) : throw HeavyReaders.Missing(context, "MATLAB 7.3");
        }

        if (file.Length > Limits.InflatedBytes || header is not ([.., (byte)'I', (byte)'M'] or [.., (byte)'M', (byte)'I']))
        {
            throw file.Length > HeaderBytes && header[^1] is (byte)'I' or (byte)'M'
                ? context.Error("is over the limit of 1 GB", "Split it, or export it as EDF or BDF, which are streamed.")
                : context.Damaged("has no valid MATLAB header");
        }

        byte[] bytes = new byte[file.Length - HeaderBytes];
        file.ReadExactly(bytes);
        return new MatFile(context, header[^1] == 'I', file.Length).ReadVariables(bytes);
    }

    private StoredArray ReadVariables(ArraySegment<byte> rest)
    {
        List<string> names = [];
        List<StoredArray> values = [];
        while (rest.Count >= 8)
        {
            ArraySegment<byte> body = Element(ref rest, out int type);
            if (type is Matrix or Compressed)
            {
                values.Add(ReadArray(type == Compressed ? Inflate(body) : body, 0, out string name));
                names.Add(name);
            }
        }

        return StoredArray.OfFields([.. names], [.. values]);
    }

    // A tag of type and size, then the data, padded to 8 bytes. Up to 4 bytes of data share the tag.
    private ArraySegment<byte> Element(ref ArraySegment<byte> rest, out int type)
    {
        long first = rest.Count >= 8 ? (long)_word.Read(rest, 0) : throw _context.Damaged("ends inside a variable");
        bool isSmall = first >> 16 != 0;
        long size = isSmall ? first >> 16 : (long)_word.Read(rest, 1);
        if (size > (isSmall ? 4 : rest.Count - 8))
        {
            throw _context.Damaged($"claims {size:N0} bytes for a value, and has {rest.Count - 8:N0} left");
        }

        type = (int)(first & 0xFFFF);
        ArraySegment<byte> body = rest.Slice(isSmall ? 4 : 8, (int)size);
        rest = rest[(int)Math.Min(rest.Count, isSmall ? 8 : 8 + (type == Compressed ? size : (size + 7) & ~7))..];
        return body;
    }

    private byte[] Inflate(ArraySegment<byte> packed)
    {
        try
        {
            using var stream = new ZLibStream(new MemoryStream(packed.Array!, packed.Offset, packed.Count), CompressionMode.Decompress);
            Span<byte> tag = stackalloc byte[8];
            stream.ReadExactly(tag);
            long size = (long)_word.Read(tag, 1);
            _inflated += size;
            if (Limits.SwellsTooFar(_inflated, _fileBytes))
            {
                throw _context.Error("unpacks to over 1 GB or a hundred times its size", "If it is a true recording, save it with -v6.");
            }

            byte[] bytes = new byte[size];
            stream.ReadExactly(bytes);

            // Reading on to the end checks the checksum.
            stream.ReadByte();
            return bytes;
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            throw _context.Damaged("its compressed data is corrupt");
        }
    }

    private StoredArray ReadArray(ArraySegment<byte> rest, int depth, out string name)
    {
        name = "";
        if (depth > Limits.MatlabDepth || ++_arrays > Limits.MatlabParts)
        {
            throw StoredArray.TooIntricate(_context);
        }

        int flags = rest.Count > 0 && Integers(Element(ref rest, out _)) is [int first, ..] ? first : 0;
        int kind = flags & 0xFF;
        if (kind is 0 or > LastNumericClass)
        {
            return StoredArray.Empty;
        }

        int[] dimensions = Integers(Element(ref rest, out _));
        name = ReadContext.Printable(TextFile.DecodeField(Element(ref rest, out _)));
        double count = dimensions.Length < 2 ? -1 : 1;
        foreach (int dimension in dimensions)
        {
            count = dimension < 0 || count < 0 ? -1 : count * dimension;
        }

        if (kind is not (CellClass or StructClass or CharClass or >= FirstNumericClass) || (flags & ComplexFlag) != 0 || count == 0)
        {
            return StoredArray.Empty;
        }

        // Every element takes at least a byte, but for structures with no fields.
        if (count < 0 || count > Math.Max(rest.Count, 1))
        {
            return kind == StructClass && rest.Count <= 16
                ? StoredArray.Empty
                : throw _context.Damaged($"claims {count:N0} values in {rest.Count:N0} bytes");
        }

        return kind is CellClass or StructClass
            ? ReadItems(rest, dimensions, (int)count, kind == StructClass, depth)
            : ReadValues(rest, dimensions, (int)count, kind == CharClass);
    }

    private StoredArray ReadItems(ArraySegment<byte> rest, int[] dimensions, int count, bool isStruct, int depth)
    {
        List<string> fields = [];
        if (isStruct)
        {
            int width = Integers(Element(ref rest, out _)) is [> 0 and int stated] ? stated : int.MaxValue;
            ReadOnlySpan<byte> names = Element(ref rest, out _);
            for (; names.Length >= width && fields.Count <= Limits.MatlabParts; names = names[width..])
            {
                fields.Add(ReadContext.Printable(TextFile.DecodeField(names[..width].TrimEnd((byte)0))));
            }
        }

        List<StoredArray> items = [];
        while (items.Count < (isStruct ? (long)count * fields.Count : count))
        {
            items.Add(ReadArray(Element(ref rest, out _), depth + 1, out _));
        }

        return new StoredArray { Dimensions = dimensions, Count = count, Fields = [.. fields], Items = [.. items] };
    }

    private StoredArray ReadValues(ArraySegment<byte> rest, int[] dimensions, int count, bool isText)
    {
        ArraySegment<byte> bytes = Element(ref rest, out int type);
        if (type >= _formats.Length || _formats[type] is not { } format || bytes.Count / format.Size < count)
        {
            return isText ? StoredArray.Empty : throw _context.Damaged($"claims {count:N0} values in {bytes.Count:N0} bytes");
        }

        if (!isText)
        {
            return new StoredArray { Dimensions = dimensions, Count = count, Format = format, Bytes = bytes };
        }

        string? decoded = type == Utf8 ? TextFile.DecodeField(bytes) : null;
        return StoredArray.OfText(dimensions, decoded?.Length ?? count, at => decoded?[at] ?? (char)format.Read(bytes, at));
    }

    private int[] Integers(ArraySegment<byte> bytes)
    {
        int[] values = new int[Math.Min(bytes.Count / 4, Limits.MatlabDepth)];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (int)(long)_word.Read(bytes, i);
        }

        return values;
    }
}
