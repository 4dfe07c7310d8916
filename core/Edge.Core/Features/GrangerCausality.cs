using System.Runtime.InteropServices;
using Edge.Core.Numerics;
using Edge.Core.Stages;

namespace Edge.Core.Features;

/// <summary>
/// Pairwise spectral Granger causality, averaged over a band given in radians per sample. For each pair i &lt; j in turn the
/// output holds i → j, then j → i.
/// </summary>
internal sealed class GrangerCausality(Shape input, int order, double low, double high)
    : Stage(input, Shape.Vector(input.Columns * (input.Columns - 1)))
{
    public const string Id = "granger";
    public const int MaxOrder = 32, MaxSignals = 32, Frequencies = 8;

    public override string Name => Id;

    public override int Scratch => 2 * (Correlations + Input.Length + PairAutoregression.Workspace(order));

    public override long Operations =>
        ((long)Correlations * Input.Rows) + ((long)Output.Length * order * ((order * order) + (8 * Frequencies)));

    private int Correlations => (order + 1) * Input.Columns * Input.Columns;

    public static Stage Read(ModelReader reader, Shape input)
    {
        ModelReader.Require(input.Columns <= MaxSignals, "causality is asked of too many signals");
        return new GrangerCausality(
            input, reader.Int(1, Math.Min(MaxOrder, input.Rows - 1)), reader.Double(0, Math.PI), reader.Double(0, Math.PI));
    }

    public override void Write(ModelWriter writer) => writer.Int(order).Double(low).Double(high);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output, Span<float> scratch)
    {
        Span<double> doubles = MemoryMarshal.Cast<float, double>(scratch), correlations = doubles[..Correlations],
            workspace = doubles[Correlations..];
        PairAutoregression.Correlate(input, Input.Columns, correlations, workspace);
        int at = 0;
        for (int i = 0; i < Input.Columns; i++)
        {
            for (int j = i + 1; j < Input.Columns; j++)
            {
                var pair = new PairAutoregression(correlations, Input.Columns, i, j, order, workspace);
                double forward = 0, back = 0;
                for (int step = 0; step < Frequencies; step++)
                {
                    (double yToX, double xToY) = pair.Causality(low + ((step + 0.5) * (high - low) / Frequencies));
                    forward = forward + xToY;
                    back = back + yToX;
                }

                output[at++] = (float)(forward / Frequencies);
                output[at++] = (float)(back / Frequencies);
            }
        }
    }
}
