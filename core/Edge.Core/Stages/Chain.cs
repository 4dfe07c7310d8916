namespace Edge.Core.Stages;

/// <summary>Stages in series. With none, it passes its input on.</summary>
internal sealed class Chain : Stage
{
    public const string Id = "chain";
    private readonly Stage[] _stages;
    private readonly int _relay;

    public Chain(Shape input, params IEnumerable<Stage> stages)
        : this(input, stages.SelectMany(stage => stage is Chain ? stage.Parts : [stage]).ToArray())
    {
    }

    private Chain(Shape input, Stage[] stages)
        : base(input, stages.Length == 0 ? input : stages[^1].Output)
    {
        _stages = stages;
        for (int i = 0; i < stages.Length - 1; i++)
        {
            _relay = Math.Max(_relay, Aligned(stages[i].Output.Length));
            Scratch = Math.Max(Scratch, stages[i].Scratch);
        }

        Scratch = checked((2 * _relay) + Math.Max(Scratch, stages.Length == 0 ? 0 : stages[^1].Scratch));
    }

    public override string Name => Id;

    public override int Scratch { get; }

    public override long Operations => _stages.Sum(stage => stage.Operations);

    public override IReadOnlyList<Stage> Parts => _stages;

    public static Stage Read(ModelReader reader, Shape input)
    {
        var stages = new Stage[reader.Int(0, 64)];
        for (int i = 0; i < stages.Length; i++)
        {
            stages[i] = reader.Stage(i == 0 ? input : stages[i - 1].Output);
        }

        return new Chain(input, stages);
    }

    public override void Write(ModelWriter writer) => writer.Stages(_stages);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        if (_stages.Length == 0)
        {
            input.CopyTo(output);
        }

        // Results alternate between two relay buffers, so the need is that of the widest stage, not of all.
        for (int i = 0; i < _stages.Length; i++)
        {
            Span<float> result = i == _stages.Length - 1 ? output : scratch.Slice((i & 1) * _relay, _stages[i].Output.Length);
            _stages[i].Apply(input, result, scratch[(2 * _relay)..]);
            input = result;
        }
    }

    private static int Aligned(int floats) => (floats + 15) & ~15;
}
