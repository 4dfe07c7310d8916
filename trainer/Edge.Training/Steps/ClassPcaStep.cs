using System.ComponentModel.DataAnnotations;
using Edge.Core.Scoring;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Training.Steps;

/// <summary>Class-dependent PCA: projects onto each class's own leading principal axes, and joins the projections.</summary>
[Named("class-pca")]
internal sealed class ClassPcaStep : Step
{
    /// <summary>The share of each class's variance to keep.</summary>
    [Range(0.1, 1)]
    public double Variance { get; init; } = 0.95;

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Features, this, context);

        // The axes counted on all training trials set the width for the inner folds too.
        int[] counts = [.. context.ByClass(context.Rows).Select(members =>
        {
            double[] variances = Axes(flow.Table, members).Values;
            double sum = 0;
            double wanted = Variance * variances.Sum();
            return Math.Min(variances.Length, 1 + variances.Count(variance => (sum += variance) < wanted));
        })];
        Flow projected = flow.ThenFit(context, readsLabels: true, fit: (table, rows) =>
        {
            Vector<double>[] axes =
                [.. context.ByClass(rows).SelectMany((members, k) => Axes(table, members).Vectors.EnumerateColumns().Take(counts[k]))];
            return Linear.Of(table.Shape, axes.Length, (feature, axis) => axes[axis][feature]);
        });
        var names = context.Set.Classes.SelectMany((name, k) => Enumerable.Range(1, counts[k]).Select(axis => $"{name} axis {axis}"));
        return projected with { Layout = flow.Layout.As(DataKind.Features, names) };
    }

    private static (double[] Values, Matrix<double> Vectors) Axes(Table table, int[] members)
    {
        ReadOnlyMemory<float>[] rows = table.Rows(members);
        return Matrices.Eigen(Matrices.SecondMoment(Matrices.Centred(rows, Matrices.Mean(rows))));
    }
}
