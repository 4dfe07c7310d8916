using System.Numerics;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>The logarithm of each column's variance.</summary>
internal sealed class LogPower(Shape input) : ChannelStage(input, 1, 0)
{
    public const string Id = "log-power";
    private const float Floor = 1e-4f;

    public override string Name => Id;

    public override long Operations => 2L * Input.Length;

    public static Stage Read(ModelReader _, Shape input) => new LogPower(input);

    public override void Write(ModelWriter writer)
    {
    }

    protected override void Describe(ReadOnlySpan<Vector<float>> signal, Span<Vector<float>> result, Span<Vector<float>> space) =>
        result[0] = Vector.Log(Lanes.MeanSquare(signal, Lanes.Mean(signal)) + new Vector<float>(Floor));
}
