namespace Edge.Core.Stages;

/// <summary>Stages side by side on one input, their outputs joined into one vector.</summary>
internal sealed class Branches(params Stage[] branches)
    : Stage(branches[0].Input, Shape.Vector(branches.Sum(branch => branch.Output.Length)))
{
    public const string Id = "branches";

    public override string Name => Id;

    public override int Scratch { get; } = branches.Max(branch => branch.Scratch);

    public override long Operations => branches.Sum(branch => branch.Operations);

    public override IReadOnlyList<Stage> Parts => branches;

    public static Stage Read(ModelReader reader, Shape input) =>
        new Branches([.. Enumerable.Range(0, reader.Int(1, 1024)).Select(_ => reader.Stage(input))]);

    public override void Write(ModelWriter writer) => writer.Stages(branches);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        foreach (Stage branch in branches)
        {
            branch.Apply(input, output[..branch.Output.Length], scratch);
            output = output[branch.Output.Length..];
        }
    }
}
