using System.Numerics;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>
/// A stage that gives each column the same few features, for a vector of columns at once. The output runs column by column.
/// </summary>
/// <param name="input">Samples by columns.</param>
/// <param name="features">Per column.</param>
/// <param name="workspace">The vectors of working memory that <see cref="Describe"/> needs.</param>
internal abstract class ChannelStage(Shape input, int features, int workspace) : Stage(input, Shape.Vector(input.Columns * features))
{
    public sealed override int Scratch => (Input.Rows + features + workspace) * Lanes.Count;

    public sealed override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        Span<Vector<float>> space = Lanes.Of(scratch), signal = space[..Input.Rows], result = space.Slice(Input.Rows, features);
        for (int first = 0; first < Input.Columns; first += Lanes.Count)
        {
            Lanes.Gather(input, Input.Columns, first, signal);
            Describe(signal, result, space[(Input.Rows + features)..]);
            for (int feature = 0; feature < features; feature++)
            {
                Lanes.Scatter(result[feature], output, features, first, feature);
            }
        }
    }

    protected abstract void Describe(ReadOnlySpan<Vector<float>> signal, Span<Vector<float>> result, Span<Vector<float>> space);
}
