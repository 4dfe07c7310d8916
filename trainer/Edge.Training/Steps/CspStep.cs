using System.ComponentModel.DataAnnotations;
using Edge.Core.Scoring;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Training.Steps;

/// <summary>
/// Common spatial patterns (Ramoser et al. 2000): the filters w at both extremes of wᵀ A w / wᵀ (A + B) w, where A and B are two
/// classes' mean covariances. With more classes, each stands against the rest in turn. 'log-power' usually follows.
/// </summary>
[Named("csp")]
internal sealed class CspStep : Step
{
    /// <summary>Filters from each extreme.</summary>
    [Range(1, 16)]
    public int Pairs { get; init; } = 2;

    /// <summary>The filters as columns, from the extremes inwards by turns, each with wᵀ (A + B) w = 1.</summary>
    public static IEnumerable<Vector<double>> Filters(Matrix<double> own, Matrix<double> others, int pairs)
    {
        Matrix<double> vectors = Matrices.GeneralisedEigenvectors(own, own + others);
        int size = vectors.ColumnCount;
        return Enumerable.Range(0, Math.Min(2 * pairs, size)).Select(i => vectors.Column(i % 2 == 0 ? i / 2 : size - 1 - (i / 2)));
    }

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        CovarianceStep.CheckSize(flow, context);
        Flow filtered = flow.ThenFit(context, (table, rows) => Fit(table, rows, context), readsLabels: true);
        return filtered with
        {
            Layout = flow.Layout.As(DataKind.Signal, Enumerable.Range(1, filtered.Shape.Columns).Select(i => $"pattern {i}")),
        };
    }

    private Linear Fit(Table signal, int[] rows, FitContext context)
    {
        Table covariances = CovarianceStep.Of(signal);
        Matrix<double>[] means =
            [.. context.ByClass(rows).Select(members => Matrices.Of(Matrices.Mean(covariances.Rows(members)), signal.Shape.Columns))];
        Matrix<double> total = means.Aggregate((sum, next) => sum + next);
        IEnumerable<Matrix<double>> sides = means.Length == 2 ? means[..1] : means;
        Vector<double>[] filters = [.. sides.SelectMany(own => Filters(own, (total - own) / (means.Length - 1), Pairs))];
        return Linear.Of(signal.Shape, filters.Length, (channel, filter) => filters[filter][channel]);
    }
}
