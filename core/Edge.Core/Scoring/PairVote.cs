using Edge.Core.Stages;

namespace Edge.Core.Scoring;

/// <summary>
/// Majority vote of one-versus-one margins, given for (0, 1), (0, 2) … (1, 2) …; a positive margin favours the first of a pair.
/// A class's summed margin s adds s / (3 (1 + |s|)), which breaks ties and can never outweigh a vote.
/// </summary>
internal sealed class PairVote(int classes) : Stage(Shape.Vector(classes * (classes - 1) / 2), Shape.Vector(classes))
{
    public const string Id = "pair-vote";

    public override string Name => Id;

    public override int Scratch => classes;

    public override long Operations => 4L * Input.Length;

    public static Stage Read(ModelReader reader, Shape input)
    {
        var vote = new PairVote(reader.Int(2, 64));
        ModelReader.Require(vote.Input == input, "a vote needs one margin per pair of classes");
        return vote;
    }

    public override void Write(ModelWriter writer) => writer.Int(classes);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        output.Clear();
        scratch[..classes].Clear();
        int pair = 0;
        for (int i = 0; i < classes; i++)
        {
            for (int j = i + 1; j < classes; j++)
            {
                float margin = input[pair++];
                output[margin > 0 ? i : j]++;
                scratch[i] += margin;
                scratch[j] -= margin;
            }

            output[i] += scratch[i] / (3 * (1 + MathF.Abs(scratch[i])));
        }
    }
}
