using System.ComponentModel.DataAnnotations;
using System.Numerics.Tensors;
using Edge.Core;
using Edge.Core.Numerics;
using Edge.Core.Scoring;
using Edge.Core.Stages;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Classifiers;

/// <summary>Gaussian classes with equal priors and shrunk covariances.</summary>
internal abstract class Discriminant : Classifier
{
    private const int MaxFeatures = 4096;

    /// <summary>Towards a multiple of the identity. Unset, Ledoit and Wolf's formula decides.</summary>
    [Range(0.0, 1)]
    public double? Shrinkage { get; init; }

    public sealed override Fitted Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);
        return flow.Shape.Length <= MaxFeatures
            ? new Fitted(Fit(flow.Table, context.Rows), context.HeldOut(flow, Fit))
            : throw new InputException(
                context.Recipe,
                $"gives a discriminant {flow.Shape.Length} features, over its {MaxFeatures}",
                "Use fewer --channels, or 'logistic'.");

        Stage Fit(Table table, int[] rows)
        {
            ReadOnlyMemory<float>[][] classes = [.. context.ByClass(rows).Select(table.Rows)];
            float[][] means = [.. classes.Select(Matrices.Mean)];
            return Build(table.Shape, means, [.. classes.Select((members, k) => Matrices.Centred(members, means[k]))]);
        }
    }

    protected abstract Stage Build(Shape input, float[][] means, ReadOnlyMemory<float>[][] centred);

    /// <summary>L, with Σ = L Lᵀ.</summary>
    protected double[] Factor(IReadOnlyList<ReadOnlyMemory<float>> centred)
    {
        double[] factor = Matrices.ShrunkCovariance(centred, Shrinkage).ToRowMajorArray();
        Cholesky.Factor(factor, centred[0].Length);
        return factor;
    }

    /// <summary>L⁻¹ x.</summary>
    protected static double[] Whiten(double[] factor, IEnumerable<float> x)
    {
        double[] white = [.. x.Select(value => (double)value)];
        Cholesky.Forward(factor, white);
        return white;
    }
}

/// <summary>One covariance for all classes: score_k = μ_kᵀ Σ⁻¹ x − ½ μ_kᵀ Σ⁻¹ μ_k.</summary>
[Named("lda")]
internal sealed class LdaClassifier : Discriminant
{
    protected override Stage Build(Shape input, float[][] means, ReadOnlyMemory<float>[][] centred)
    {
        double[] factor = Factor([.. centred.SelectMany(members => members)]);
        double[][] weights = Array.ConvertAll(means, mean => Whiten(factor, mean));
        double[] biases = Array.ConvertAll(weights, white => -TensorPrimitives.SumOfSquares<double>(white) / 2);
        Array.ForEach(weights, white => Cholesky.Backward(factor, white));
        return Linear.Of(input, means.Length, (j, k) => weights[k][j], k => biases[k]);
    }
}

/// <summary>A covariance per class: score_k = −½ ‖L_k⁻¹ (x − μ_k)‖² − ln det L_k.</summary>
[Named("qda")]
internal sealed class QdaClassifier : Discriminant
{
    protected override Stage Build(Shape input, float[][] means, ReadOnlyMemory<float>[][] centred)
    {
        int[] features = [.. Enumerable.Range(0, input.Length)];
        double[][] factors = Array.ConvertAll(centred, Factor);
        var distances = new Branches([.. factors.Select((factor, k) =>
        {
            double[][] columns = Array.ConvertAll(features, j => Whiten(factor, features.Select(i => i == j ? 1f : 0)));
            double[] centre = Whiten(factor, means[k]);
            return new Chain(input, Linear.Of(input, input.Length, (j, i) => columns[j][i], i => -centre[i]), new SquaredLength(input));
        })]);
        return new Chain(input, distances, Linear.Of(
            distances.Output, means.Length, (j, k) => j == k ? -0.5 : 0,
            k => -features.Sum(i => Math.Log(factors[k][(i * input.Length) + i]))));
    }
}
