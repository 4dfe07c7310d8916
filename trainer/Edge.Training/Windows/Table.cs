using System.Collections.Concurrent;
using Edge.Core.Memory;
using Edge.Core.Stages;

namespace Edge.Training.Windows;

/// <summary>One value per trial: windows, or what stages make of them. Rows are computed on first use, from any thread.</summary>
internal sealed class Table
{
    // Keeping a filtered copy of every overlapping window would cost more memory than the time it saves.
    private const int WorthKeeping = 32;

    [ThreadStatic]
    private static AlignedArray<float> _scratch;

    private readonly Func<int, ReadOnlyMemory<float>> _row;
    private readonly ConcurrentDictionary<object, Table> _shared = new();

    public Table(Shape shape, int count, Func<int, ReadOnlyMemory<float>> row)
    {
        Shape = shape;
        Count = count;
        _row = row;
    }

    public Shape Shape { get; }

    public int Count { get; }

    public ReadOnlyMemory<float> this[int trial] => _row(trial);

    public static Table Join(Table[] parts)
    {
        var shape = Shape.Vector(parts.Sum(part => part.Shape.Length));
        return Kept(shape, parts[0].Count, trial =>
        {
            float[] joined = new float[shape.Length];
            int at = 0;
            foreach (Table part in parts)
            {
                part[trial].CopyTo(joined.AsMemory(at));
                at += part.Shape.Length;
            }

            return joined;
        });
    }

    public static float[] Apply(Stage stage, ReadOnlySpan<float> input)
    {
        if (_scratch.Length <= stage.Scratch)
        {
            _scratch = new AlignedArray<float>((2 * stage.Scratch) + 1);
        }

        float[] output = new float[stage.Output.Length];
        stage.Apply(input, output, _scratch.Span);
        return output;
    }

    /// <summary>A window with one channel's samples taken from another. Columns repeat the channels band by band.</summary>
    public static float[] WithChannelFrom(ReadOnlySpan<float> window, ReadOnlySpan<float> donor, int channel, int channels)
    {
        float[] swapped = window.ToArray();
        for (int i = channel; i < swapped.Length; i += channels)
        {
            swapped[i] = donor[i];
        }

        return swapped;
    }

    public ReadOnlyMemory<float>[] Rows(IEnumerable<int> trials) => [.. trials.Select(_row)];

    public Table Map(Stage stage) => stage.Output.Rows == 1 || stage.Operations >= (long)WorthKeeping * stage.Output.Length
        ? Kept(stage.Output, Count, trial => Apply(stage, this[trial].Span))
        : new Table(stage.Output, Count, trial => Apply(stage, this[trial].Span));

    /// <summary>
    /// The same table for every caller with this key. Only for stages with nothing fitted, which no fold can leak through.
    /// </summary>
    public Table MapShared(object key, Stage stage) => MapShared(key, () => stage);

    public Table MapShared(object key, Func<Stage> makeStage) => _shared.GetOrAdd(key, _ => Map(makeStage()));

    /// <summary>The same for what no stage computes.</summary>
    public Table MapShared(object key, Shape shape, Func<ReadOnlySpan<float>, float[]> describe) =>
        _shared.GetOrAdd(key, _ => Kept(shape, Count, trial => describe(this[trial].Span)));

    private static Table Kept(Shape shape, int count, Func<int, float[]> compute)
    {
        float[]?[] rows = new float[count][];
        return new Table(shape, count, trial => rows[trial] ??= compute(trial));
    }
}
