using System.Runtime.InteropServices;
using Edge.Core;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Arrays;

/// <summary>A MATLAB or NumPy value: numbers, text, cells or structures. Kinds that hold no EEG, such as objects, read as empty.</summary>
internal sealed class StoredArray
{
    public static StoredArray Empty { get; } = new();

    public int[] Dimensions { get; init; } = [0, 0];

    /// <summary>The number of elements.</summary>
    public int Count { get; init; }

    /// <summary>How real numbers are stored in <see cref="Bytes"/>; null for other values.</summary>
    public NumberFormat? Format { get; init; }

    public ReadOnlyMemory<byte> Bytes { get; init; }

    /// <summary>Whether the last dimension runs fastest, as is usual in NumPy, and not the first.</summary>
    public bool IsRowMajor { get; init; }

    /// <summary>The rows of a character array.</summary>
    public string[] Lines { get; init; } = [];

    public string[] Fields { get; init; } = [];

    /// <summary>The cells; or for structures, the fields of the first, then of the second, and so on.</summary>
    public StoredArray[] Items { get; init; } = [];

    public string Text => Lines.Length > 0 ? Lines[0] : "";

    /// <summary>The value of a single number; NaN for anything else.</summary>
    public double Number => Format is not null && Count == 1 ? At(0) : double.NaN;

    /// <summary>Whether it is numbers that spread over two dimensions or more.</summary>
    public bool IsMatrix => Format is not null && !Dimensions.Contains(Count);

    public bool IsCell => Items.Length > 0 && Fields.Length == 0;

    /// <summary>How many numbers, lines or cells it lists.</summary>
    public int Length => Lines.Length > 0 ? Lines.Length : Count;

    /// <summary>Such as "3×60".</summary>
    public string Size => string.Join('×', Array.ConvertAll(Dimensions, size => $"{size}"));

    /// <summary>A field of one of the structures; empty if there is none.</summary>
    public StoredArray this[string field, int element = 0] =>
        Array.IndexOf(Fields, field) is >= 0 and int index && element < Count ? Items[(element * Fields.Length) + index] : Empty;

    public static InputException TooIntricate(ReadContext context) => context.Error(
        $"nests deeper than {Limits.MatlabDepth} or has over {Limits.MatlabParts:N0} parts", "Save only the matrix of samples.");

    /// <summary>One structure, such as a file with its variables.</summary>
    public static StoredArray OfFields(string[] names, StoredArray[] values) =>
        new() { Dimensions = [1, 1], Count = 1, Fields = names, Items = values };

    public static StoredArray OfNumbers(int count, Func<int, double> numberAt)
    {
        byte[] bytes = new byte[count * sizeof(double)];
        Span<double> numbers = MemoryMarshal.Cast<byte, double>(bytes.AsSpan());
        for (int i = 0; i < count; i++)
        {
            numbers[i] = numberAt(i);
        }

        return new StoredArray { Dimensions = [count, 1], Count = count, Format = new NumberFormat(NumberType.Double), Bytes = bytes };
    }

    /// <summary>The text of a character array, whose characters are stored down its columns.</summary>
    public static StoredArray OfText(int[] dimensions, int count, Func<int, char> characterAt)
    {
        // Only lists of names matter here, so taller arrays are cut.
        string[] lines = new string[Math.Min(dimensions[0], Limits.Channels + 1)];
        char[] line = new char[count / dimensions[0]];
        for (int row = 0; row < lines.Length; row++)
        {
            for (int i = 0; i < line.Length; i++)
            {
                line[i] = characterAt(row + (i * dimensions[0]));
            }

            lines[row] = ReadContext.Printable(line);
        }

        return new StoredArray { Dimensions = dimensions, Count = count, Lines = lines };
    }

    /// <summary>One element of an array of numbers.</summary>
    public double At(int index) => Format!.Read(Bytes.Span, index);

    public double At(int row, int column) => At((row * Stride(0)) + (column * Stride(1)));

    /// <summary>One entry of a list as a name: its text, or its number in digits. Empty if it is neither.</summary>
    public string Label(int index) => true switch
    {
        _ when Format is not null => double.IsFinite(At(index)) ? EventList.Code(At(index)) : "",
        _ when Lines.Length > 0 => Lines[index],
        _ when IsCell => Items[index].Length == 1 ? Items[index].Label(0) : "",
        _ => this["labels", index].Text,
    };

    /// <summary>How many elements lie between neighbours along a dimension.</summary>
    public int Stride(int dimension)
    {
        int stride = 1;
        foreach (int size in IsRowMajor ? Dimensions.AsSpan(dimension + 1) : Dimensions.AsSpan(0, dimension))
        {
            stride *= size;
        }

        return stride;
    }

    public float[] ToFloats()
    {
        float[] values = new float[Format is null ? 0 : Count];
        Format?.Read(Bytes.Span, values);
        return values;
    }
}
