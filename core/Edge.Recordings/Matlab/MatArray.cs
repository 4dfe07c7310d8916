using Edge.Core;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Matlab;

/// <summary>A MATLAB value: numbers, text, cells or structures. Kinds that hold no EEG, such as objects, read as empty.</summary>
internal sealed class MatArray
{
    public static MatArray Empty { get; } = new();

    public int[] Dimensions { get; init; } = [0, 0];

    /// <summary>The number of elements.</summary>
    public int Count { get; init; }

    /// <summary>How real numbers are stored in <see cref="Bytes"/>, first dimension fastest; null for other values.</summary>
    public NumberFormat? Format { get; init; }

    public ReadOnlyMemory<byte> Bytes { get; init; }

    /// <summary>The rows of a character array.</summary>
    public string[] Lines { get; init; } = [];

    public string[] Fields { get; init; } = [];

    /// <summary>The cells; or for structures, the fields of the first, then of the second, and so on.</summary>
    public MatArray[] Items { get; init; } = [];

    public string Text => Lines.Length > 0 ? Lines[0] : "";

    /// <summary>The value of a single number; NaN for anything else.</summary>
    public double Number => Format is not null && Count == 1 ? At(0) : double.NaN;

    /// <summary>A field of one of the structures; empty if there is none.</summary>
    public MatArray this[string field, int element = 0] =>
        Array.IndexOf(Fields, field) is >= 0 and int index && element < Count ? Items[(element * Fields.Length) + index] : Empty;

    public static InputException TooIntricate(ReadContext context) => context.Error(
        $"nests deeper than {Limits.MatlabDepth} or has over {Limits.MatlabParts:N0} parts", "Save only the matrix of samples.");

    /// <summary>The text of a character array, whose characters are stored down its columns.</summary>
    public static MatArray OfText(int[] dimensions, int count, Func<int, char> characterAt)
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

        return new MatArray { Dimensions = dimensions, Count = count, Lines = lines };
    }

    /// <summary>One element of an array of numbers.</summary>
    public double At(int index) => Format!.Read(Bytes.Span, index);

    public float[] ToFloats()
    {
        float[] values = new float[Format is null ? 0 : Count];
        Format?.Read(Bytes.Span, values);
        return values;
    }
}
