using System.ComponentModel.DataAnnotations;
using System.Numerics.Tensors;
using Edge.Core.Features;
using Edge.Core.Numerics;
using Edge.Core.Scoring;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Training.Steps;

/// <summary>Canonical correlations with each flicker frequency and its harmonics: as stated, or as the training spectra show.</summary>
[Named("flicker")]
internal sealed class FlickerStep : Step
{
    [Range(1, 8)]
    public int Harmonics { get; init; } = 2;

    [Range(FlickerCorrelation.MinRidge, 1)]
    public double Ridge { get; init; } = FlickerLines.DefaultRidge;

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        CovarianceStep.CheckSize(flow, context);
        double rate = flow.Layout.Rate;
        double[] stated = FlickerLines.Stated(context, Harmonics, rate);
        if (stated.Length > 0)
        {
            Layout layout = flow.Layout.As(DataKind.Features, stated.Select(hertz => $"correlation at {hertz:0.##} Hz"));
            return flow.Then((this, string.Join(' ', stated)), FlickerLines.Correlation(flow.Shape, stated, rate, Ridge), layout);
        }

        double[] found = FlickerLines.Search(flow.Table, context.Rows, context, rate);
        context.Findings.Add(new Choice("Lines in the training spectra, two for each class", $"{string.Join(", ", found)} Hz"));
        Flow searched = flow.ThenFit(
            context,
            (table, rows) => FlickerLines.Correlation(table.Shape, FlickerLines.Search(table, rows, context, rate), rate, Ridge),
            readsLabels: true);
        return searched with { Layout = flow.Layout.As(DataKind.Features, found.Select((_, i) => $"correlation at line {i + 1}")) };
    }
}

/// <summary>
/// The spatial filters in which flicker shows best. With z a window's Fourier coefficients at a line, they maximise wᵀ A w / wᵀ B w:
/// A sums Re(z zᴴ) over the class that has that line, and B over the other classes.
/// </summary>
[Named("flicker-filters")]
internal sealed class FlickerFiltersStep : Step
{
    private const int WindowsPerClass = 200;
    private const double Shrinkage = 0.02;

    [Range(1, 16)]
    public int Filters { get; init; } = 2;

    [Range(1, 8)]
    public int Harmonics { get; init; } = 2;

    public override Flow Fit(Flow flow, FitContext context)
    {
        flow.Expect(DataKind.Signal, this, context);
        int count = Math.Min(Filters, flow.Shape.Columns);
        return flow.ThenFit(context, (table, rows) => Fit(table, rows, count, flow.Layout.Rate, context), readsLabels: true) with
        {
            Layout = flow.Layout.As(DataKind.Signal, Enumerable.Range(1, count).Select(i => $"filter {i}")),
        };
    }

    private static Matrix<double> Sum(IEnumerable<Matrix<double>> matrices) => matrices.Aggregate((sum, next) => sum + next);

    /// <summary>For each line, the mean of Re(z zᴴ) over some windows, each scaled to unit power.</summary>
    private static Matrix<double>[] LineCovariances(Table table, int[] rows, float[] waves, int lines)
    {
        (int length, int channels) = table.Shape;
        int stride = PaddedMatrix.Stride(channels), waveStride = waves.Length / length;
        float[] signal = new float[length * stride], tones = new float[waveStride * stride];
        List<ReadOnlyMemory<float>>[] coefficients = [.. Enumerable.Range(0, lines).Select(_ => new List<ReadOnlyMemory<float>>())];
        foreach (ReadOnlyMemory<float> window in table.Rows(rows))
        {
            PaddedMatrix.Pad(window.Span, channels, signal, stride);
            PaddedMatrix.TransposeTimes(waves, waveStride, signal, stride, length, tones);
            float size = TensorPrimitives.Norm(signal) + 1e-20f;
            for (int wave = 0; wave < 2 * lines; wave++)
            {
                coefficients[wave / 2].Add(Array.ConvertAll(tones[(wave * stride)..((wave * stride) + channels)], value => value / size));
            }
        }

        return Array.ConvertAll(coefficients, Matrices.SecondMoment);
    }

    private Linear Fit(Table table, int[] rows, int count, double rate, FitContext context)
    {
        double[] stated = FlickerLines.Stated(context, Harmonics, rate);
        double[] lines = stated.Length > 0 ? stated : FlickerLines.Search(table, rows, context, rate);
        float[] waves = FlickerCorrelation.Waves(table.Shape.Rows, [.. lines.Select(hertz => Math.Tau * hertz / rate)]);
        Matrix<double>[][] byClass =
            [.. context.ByClass(rows).Select(members => LineCovariances(table, members.Evenly(WindowsPerClass), waves, lines.Length))];
        List<Matrix<double>> signals = [], noises = [];
        for (int line = 0; line < lines.Length; line++)
        {
            Matrix<double>[] classes = [.. byClass.Select(covariances => covariances[line])];
            Matrix<double> whitener = Matrices.InverseRoot(Sum(classes));
            int owner = classes.IndexOfMax(own => (whitener * own * whitener).Trace());
            Matrix<double> others = Sum(classes.Where((_, k) => k != owner));
            signals.Add(classes[owner] / (others.Trace() + 1e-30));
            noises.Add(others / (others.Trace() + 1e-30));
        }

        Matrix<double> filters = Matrices.GeneralisedEigenvectors(Sum(signals), Matrices.Shrunk(Sum(noises), Shrinkage));
        return Linear.Of(table.Shape, count, (channel, filter) => filters[channel, filter] / filters.Column(filter).L2Norm());
    }
}
