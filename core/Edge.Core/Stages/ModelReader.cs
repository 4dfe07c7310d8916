using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Edge.Core.Stages;

/// <summary>Reads a model's values, each within stated bounds, so that no file can make a stage misbehave later.</summary>
/// <param name="bytes">The whole file.</param>
/// <param name="position">Where to start.</param>
/// <param name="findStage">Gives the reader of the stage with a name.</param>
internal sealed class ModelReader(byte[] bytes, int position, Func<string, Func<ModelReader, Shape, Stage>> findStage)
{
    private const int MaxDepth = 16, MaxTextBytes = 1024, MaxScratch = 1 << 24;
    private const long MaxOperations = 2_000_000_000;
    private int _depth;

    public bool AtEnd => position == bytes.Length;

    public static void Require(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException(fault);
        }
    }

    public int Int(int min, int max)
    {
        int value = Take<int>(1)[0];
        return value >= min && value <= max
            ? value
            : throw new InvalidDataException($"{value} at byte {position - 4} is outside {min} to {max}");
    }

    public bool Flag() => Int(0, 1) == 1;

    public float Float(float min = float.MinValue, float max = float.MaxValue) => (float)Within(Take<float>(1)[0], min, max);

    public double Double(double min = double.MinValue, double max = double.MaxValue) => Within(Take<double>(1)[0], min, max);

    public string Text()
    {
        string text = Encoding.UTF8.GetString(Take<byte>(Int(0, MaxTextBytes)));
        Skip(sizeof(int));
        return text;
    }

    public string[] Texts(int min, int max) => [.. Enumerable.Range(0, Int(min, max)).Select(_ => Text())];

    public ReadOnlySpan<T> Array<T>(long min, long max)
        where T : unmanaged
    {
        Require(min <= int.MaxValue, "an array is too large");
        int count = Int((int)min, (int)Math.Min(max, int.MaxValue));
        Skip(ModelWriter.Alignment);
        ReadOnlySpan<T> values = Take<T>(count);
        Skip(sizeof(int));
        return values;
    }

    public float[] Floats(long count) => Floats(count, count);

    public float[] Floats(long min, long max)
    {
        float[] values = Array<float>(min, max).ToArray();
        Require(System.Array.TrueForAll(values, float.IsFinite), "a parameter is not a finite number");
        return values;
    }

    /// <summary>A non-empty range within 0 to <paramref name="limit"/>, its end excluded.</summary>
    public (int Start, int End) Range(int limit)
    {
        int start = Int(0, limit - 1);
        return (start, Int(start + 1, limit));
    }

    public (int Start, int End)[] Ranges(int limit)
    {
        var ranges = new (int Start, int End)[Int(1, 1024)];
        for (int i = 0; i < ranges.Length; i++)
        {
            ranges[i] = Range(limit);
        }

        return ranges;
    }

    public Stage Stage(Shape input)
    {
        Require(++_depth <= MaxDepth, "stages are nested too deeply");
        Stage stage = findStage(Text())(this, input);
        _depth--;
        bool fits = (long)stage.Output.Rows * stage.Output.Columns is > 0 and <= Shape.MaxValues
            && stage.Scratch is >= 0 and <= MaxScratch;
        Require(fits && stage.Operations <= MaxOperations, $"stage '{stage.Name}' is too large");
        return stage;
    }

    private double Within(double value, double min, double max) =>
        value >= min && value <= max ? value : throw new InvalidDataException($"{value} before byte {position} is out of range");

    private void Skip(int multiple) => Take<byte>(-position & (multiple - 1));

    private ReadOnlySpan<T> Take<T>(int count)
        where T : unmanaged
    {
        long length = (long)count * Unsafe.SizeOf<T>();
        Require(length <= bytes.Length - position, "a value runs past the end");
        position += (int)length;
        return MemoryMarshal.Cast<byte, T>(bytes.AsSpan(position - (int)length, (int)length));
    }
}
