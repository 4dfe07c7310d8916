using System.Runtime.InteropServices;
using System.Text;

namespace Edge.Core.Stages;

/// <summary>Writes the few kinds of value that a model file is made of. <see cref="ModelReader"/> is its mirror.</summary>
internal sealed class ModelWriter
{
    /// <summary>Arrays start at a multiple of this from the start of the file.</summary>
    public const int Alignment = 32;

    private readonly List<byte> _bytes = [];

    public int Length => _bytes.Count;

    public ModelWriter Int(int value) => Raw([value]);

    public ModelWriter Float(float value) => Raw([value]);

    public ModelWriter Double(double value) => Raw([value]);

    public ModelWriter Flag(bool value) => Int(value ? 1 : 0);

    public ModelWriter Text(string value)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(value);
        return Int(bytes.Length).Raw<byte>(bytes).Pad(sizeof(int));
    }

    public ModelWriter Texts(IReadOnlyList<string> values) => values.Aggregate(Int(values.Count), (writer, value) => writer.Text(value));

    public ModelWriter Array<T>(ReadOnlySpan<T> values)
        where T : unmanaged => Int(values.Length).Pad(Alignment).Raw(values).Pad(sizeof(int));

    public ModelWriter Range((int Start, int End) range) => Int(range.Start).Int(range.End);

    public ModelWriter Ranges((int Start, int End)[] ranges) =>
        ranges.Aggregate(Int(ranges.Length), (writer, range) => writer.Range(range));

    public ModelWriter Stage(Stage stage)
    {
        stage.Write(Text(stage.Name));
        return this;
    }

    public ModelWriter Stages(IReadOnlyList<Stage> stages) => stages.Aggregate(Int(stages.Count), (writer, stage) => writer.Stage(stage));

    public ModelWriter Raw<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        _bytes.AddRange(MemoryMarshal.AsBytes(values));
        return this;
    }

    public byte[] ToArray() => [.. _bytes];

    private ModelWriter Pad(int multiple) => Raw<byte>(new byte[-_bytes.Count & (multiple - 1)]);
}
