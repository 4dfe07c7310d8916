using System.Buffers.Binary;

namespace Edge.Recordings.Reading;

internal enum NumberType
{
    Int8,
    UInt8,
    Int16,
    UInt16,
    Int24,
    UInt24,
    Int32,
    UInt32,
    Int64,
    UInt64,
    Half,
    Single,
    Double,
}

/// <summary>How a binary file stores a number.</summary>
internal sealed record NumberFormat(NumberType Type, bool IsBigEndian = false)
{
    public int Size { get; } = Type switch
    {
        NumberType.Int8 or NumberType.UInt8 => 1,
        NumberType.Int16 or NumberType.UInt16 or NumberType.Half => 2,
        NumberType.Int24 or NumberType.UInt24 => 3,
        NumberType.Int32 or NumberType.UInt32 or NumberType.Single => 4,
        _ => 8,
    };

    /// <summary>The number at a position, counted in numbers.</summary>
    public double Read(ReadOnlySpan<byte> bytes, int index)
    {
        bytes = bytes.Slice(index * Size, Size);
        ulong bits = Size switch
        {
            1 => bytes[0],
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            3 => BinaryPrimitives.ReadUInt16LittleEndian(bytes) | ((uint)bytes[2] << 16),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        };
        bits = IsBigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> (64 - (8 * Size)) : bits;
        return Type switch
        {
            NumberType.Int8 => (sbyte)bits,
            NumberType.Int16 => (short)bits,
            NumberType.Int24 => (int)bits << 8 >> 8,
            NumberType.Int32 => (int)bits,
            NumberType.Int64 => (long)bits,
            NumberType.Half => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            NumberType.Single => BitConverter.UInt32BitsToSingle((uint)bits),
            NumberType.Double => BitConverter.UInt64BitsToDouble(bits),
            _ => (double)bits,
        };
    }

    public void Read(ReadOnlySpan<byte> bytes, Span<float> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (float)Read(bytes, i);
        }
    }
}
