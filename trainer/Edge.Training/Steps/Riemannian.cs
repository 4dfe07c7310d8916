using System.ComponentModel.DataAnnotations;
using Edge.Core;
using Edge.Core.Features;
using Edge.Core.Scoring;
using Edge.Core.Stages;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;
using Edge.Training.Windows;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Edge.Training.Steps;

/// <inheritdoc cref="Covariance"/>
[Named("covariance")]
internal sealed class CovarianceStep : Step
{
    /// <summary>Every step that wants a signal's covariances shares them.</summary>
    public static Table Of(Table signal) => signal.MapShared(Covariance.Id, new Covariance(signal.Shape, []));

    public static void CheckSize(Flow flow, FitContext context)
    {
        if (flow.Shape.Columns > Covariance.MaxSize)
        {
            throw new InputException(
                context.Recipe,
                $"asks for the covariance of {flow.Shape.Columns} signals",
                "Put it inside 'each-band', or use fewer --channels.");
        }
    }

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        CheckSize(flow, context);
        return flow.Then(Covariance.Id, new Covariance(flow.Shape, []), flow.Layout.As(DataKind.Covariance, flow.Layout.Names));
    }
}

/// <inheritdoc cref="TangentMap"/>
[Named("tangent")]
internal sealed class TangentStep : Step
{
    // The mean is only the point where the space is flattened; more matrices than this do not move the features.
    private const int MaxMatrices = 128;

    // The guard starts this many deviations above the loudest class's median, and is silent this much further on, in natural logarithms.
    private const double GuardDeviations = 2;
    private const float GuardWidth = 0.5f;
    private const int GuardMatricesPerClass = 100, GuardMatricesPerPerson = 20, GuardPeople = 20;

    // A few people are far louder than the rest, so the guard must also suit this share of the people.
    private const double GuardedPeople = 0.9;

    // Of a normal distribution, this share lies over one deviation below the median.
    private const double OneDeviationBelow = 0.16;

    /// <inheritdoc cref="GuardedTangentMap"/>
    public bool Guard { get; init; }

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Covariance, this, context);
        string[] names = flow.Layout.Names;
        return flow.ThenFit(context, (table, rows) => Fit(table, rows, context)) with
        {
            Layout = flow.Layout.As(
                DataKind.Features,
                names.SelectMany((name, i) => names[i..].Select(other => other == name ? $"{name} power" : $"{name} with {other}"))),
        };
    }

    private Stage Fit(Table table, int[] rows, FitContext context)
    {
        TangentMap map = RiemannMean.Map(table.Rows(rows.Evenly(MaxMatrices)), table.Shape);
        if (!Guard)
        {
            return map;
        }

        // Each class counts alone, so that one which is loud by nature, such as closed eyes, is not silenced. One limit that all classes
        // share tells an inner fold too little of its labels to be worth a fit for each.
        float[] scratch = new float[map.Scratch];
        double limit = context.ByClass(rows).Where(own => own.Length > 0).Max(own => Limit(own.Evenly(GuardMatricesPerClass)));
        int[][] people = [.. rows.GroupBy(i => context.Set.Trials[i].Subject).Select(own => own.ToArray())];
        if (people.Length > 1)
        {
            IEnumerable<double> limits = people.Evenly(GuardPeople).Select(own => Limit(own.Evenly(GuardMatricesPerPerson)));
            limit = Math.Max(limit, limits.Quantile(GuardedPeople));
        }

        return new GuardedTangentMap(map, (float)limit, GuardWidth);

        // The deviation is taken from the quiet side, which artefacts in the training data do not reach.
        double Limit(int[] own)
        {
            double[] loudness = [.. own.Select(i => GuardedTangentMap.Loudness(map.Whiten(table[i].Span, scratch)))];
            double median = loudness.Median();
            return median + (GuardDeviations * (median - loudness.Quantile(OneDeviationBelow)));
        }
    }
}

/// <summary>
/// xDAWN (Rivet et al. 2009): for each class, the spatial filters w that maximise the variance of its average response over that of all
/// signal, wᵀ A w / wᵀ B w. The result is the covariance of the filtered epoch with the filtered averages (Barachant and Congedo 2014).
/// </summary>
[Named("xdawn")]
internal sealed class XdawnStep : Step
{
    private const int MaxSamples = 20_000;

    /// <summary>Per class.</summary>
    [Range(1, 16)]
    public int Filters { get; init; } = 2;

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        int filters = Math.Min(Math.Min(Filters, flow.Shape.Columns), Covariance.MaxSize / (2 * context.Classes));
        string[] names = [.. context.Set.Classes.SelectMany(name => Enumerable.Range(1, filters).Select(i => $"{name} {i}"))];
        return flow.ThenFit(context, (table, rows) => Fit(table, rows, filters, context), readsLabels: true) with
        {
            Layout = flow.Layout.As(
                DataKind.Covariance, [.. names.Select(name => $"template {name}"), .. names.Select(name => $"filter {name}")]),
        };
    }

    private static Chain Fit(Table table, int[] rows, int count, FitContext context)
    {
        int channels = table.Shape.Columns;
        Matrix<double> whitener = Matrices.InverseRoot(Matrices.ShrunkCovariance(SignalSamples.Centred(table, rows, MaxSamples), 1e-3));
        List<Vector<double>> filters = [], templates = [];
        foreach (int[] members in context.ByClass(rows))
        {
            Matrix<double> average = Matrices.Of(Matrices.Mean(table.Rows(members)), channels), white = average * whitener;
            white -= Vector<double>.Build.Dense(white.RowCount, 1.0 / white.RowCount).OuterProduct(white.ColumnSums());
            foreach (Vector<double> direction in Matrices.Eigen(white.TransposeThisAndMultiply(white)).Vectors.EnumerateColumns()
                .Take(count))
            {
                filters.Add(whitener * direction);
                templates.Add(average * filters[^1]);
            }
        }

        Linear spatial = Linear.Of(table.Shape, filters.Count, (channel, filter) => filters[filter][channel]);
        return new Chain(
            table.Shape, spatial, new Covariance(spatial.Output, Matrix<double>.Build.DenseOfColumnVectors(templates).ToFloats()));
    }
}
