using System.ComponentModel.DataAnnotations;
using System.Numerics.Tensors;
using Edge.Core.Features;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Steps;

/// <summary>Gives each feature mean 0 and deviation 1 over the training trials.</summary>
[Named("standardise")]
internal sealed class StandardiseStep : Step
{
    /// <summary>If set, the result is tanh(z / squash), which keeps outliers from ruling the fit.</summary>
    [Range(0.1, 100)]
    public double? Squash { get; init; }

    /// <summary>Divides by the root of the number of features, for kernels whose width is fixed.</summary>
    public bool UnitLength { get; init; }

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);
        return flow.ThenFit(context, Fit);
    }

    private Scale Fit(Table table, int[] rows)
    {
        ReadOnlyMemory<float>[] values = table.Rows(rows);
        float[] mean = Matrices.Mean(values), squares = new float[mean.Length], offset = new float[mean.Length];
        foreach (ReadOnlyMemory<float> row in values)
        {
            TensorPrimitives.Subtract(row.Span, mean, offset);
            TensorPrimitives.MultiplyAdd(offset, offset, squares, squares);
        }

        double divisor = (Squash ?? 1) * (UnitLength ? Math.Sqrt(mean.Length) : 1);
        return new Scale(
            table.Shape, mean, [.. squares.Select((sum, j) => Gain(Math.Sqrt(sum / rows.Length), mean[j]))], Squash is not null);

        // A feature that varies only by rounding is switched off.
        float Gain(double deviation, double centre) =>
            deviation > (1e-5 * Math.Abs(centre)) + 1e-20 ? (float)(1 / (deviation * divisor)) : 0;
    }
}
