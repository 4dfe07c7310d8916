using System.Numerics.Tensors;
using Edge.Core.Features;
using Edge.Core.Numerics;
using Edge.Core.Scoring;
using Edge.Core.Signal;
using Edge.Core.Stages;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Solvers;
using Edge.Training.Windows;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Training.Classifiers;

/// <summary>A filter that whitens trials, and the responses as they are after it.</summary>
/// <param name="Filter">From a window to whitened rows.</param>
/// <param name="Shared">The response that all targets share.</param>
/// <param name="Own">What each class adds to it.</param>
internal sealed record Templates(Stage Filter, float[] Shared, float[][] Own);

/// <summary>Fits <see cref="Templates"/> to trials of one layout. A trial counts the less, the noisier it is.</summary>
internal sealed class TemplateLearner
{
    // More electrodes than this are mixed down first, so that neither the fit nor a decision grows with the cap.
    private const int MaxComponents = 8, MixedHarmonics = 3;
    private const double MixShrinkage = 0.002;

    // Rows are dropped down to this many per cycle of the band's upper edge.
    private const double MinRowsPerCycle = 2.2;
    private const int MinRowsPerWeight = 20, Passes = 2;

    private readonly FlickerTarget?[] _targets;
    private readonly Shape _shape;
    private readonly Layout _layout;
    private readonly double _maxHertz, _memorySeconds;

    public TemplateLearner(Flow flow, FitContext context, double memorySeconds)
    {
        _targets = Array.ConvertAll(context.Set.Classes, name => FlickerNames.Parse(name));
        _shape = flow.Shape;
        _layout = flow.Layout;
        _maxHertz = context.Set.FrontEnd.Bands.Max(band => band.High);
        _memorySeconds = memorySeconds;
        Step = Math.Clamp((int)(_layout.Rate / (MinRowsPerCycle * _maxHertz)), 1, DelayFilter.MaxStep);
        if (DelayFilter.KeptRows(_shape.Rows, Step) < 2 * RowProducts.MinRows)
        {
            throw new CannotLearnException("its trials are too short for templates");
        }
    }

    /// <summary>A window's rows for each whitened one.</summary>
    public int Step { get; }

    /// <summary>Each class's frequency per whitened row.</summary>
    public float[] Radians => Array.ConvertAll(_targets, target => (float)(Math.Tau * (target?.Hertz ?? 0) * Step / _layout.Rate));

    public Templates Learn(ReadOnlyMemory<float>[] windows, int[] labels)
    {
        Stage mix = _shape.Columns > MaxComponents ? Mix(windows, labels) : new Chain(_shape);
        int channels = mix.Output.Columns;
        float[][] mixed = Array.ConvertAll(windows, window => Table.Apply(mix, window.Span));
        float[][] kept = Filtered(Matrices.Identity(channels));
        int rows = kept[0].Length / channels;
        int delays = Math.Min(
            Math.Min((int)Math.Round(_memorySeconds * _layout.Rate / Step), DelayFilter.MaxDelays),
            Math.Min(rows / 2, kept.Length * rows / (MinRowsPerWeight * channels)));

        Matrix<double> whitener = Matrices.Identity(channels);
        float[][] white = kept;
        for (int pass = 0; pass < Passes; pass++)
        {
            whitener = Autoregression.Whitener(Split(kept, labels, Weights(white)).Noise, channels, delays);
            white = Filtered(whitener);
        }

        (float[][] means, float[][] noise) = Split(white, labels, Weights(white));
        double[] times = [.. Enumerable.Range(delays, rows - delays).Select(t => TimeOf(_shape.Rows - 1 - ((rows - 1 - t) * Step)))];
        (Matrix<double> shared, Matrix<double>[] own) =
            new TemplateSolver(_targets, times, _maxHertz).Solve([.. means.Select(mean => Matrices.Of(mean, channels))], noise);

        // The components that carry most come first, so that a budget can drop the others.
        Matrix<double> order = Matrices.Eigen(own.Select(one => one.TransposeThisAndMultiply(one)).Aggregate((a, b) => a + b)).Vectors;
        return new Templates(
            new Chain(_shape, mix, new DelayFilter(mix.Output, Step, (whitener * order).ToFloats())),
            (shared * order).ToFloats(),
            [.. own.Select(one => (one * order).ToFloats())]);

        float[][] Filtered(Matrix<double> weights)
        {
            var filter = new DelayFilter(mix.Output, Step, weights.ToFloats());
            return Array.ConvertAll(mixed, trial => Table.Apply(filter, trial));
        }
    }

    /// <summary>One over a trial's power.</summary>
    public static float Weight(float[] trial) => 1 / ((TensorPrimitives.SumOfSquares(trial) / trial.Length) + 1e-12f);

    private static float[] Weights(float[][] trials) => Array.ConvertAll(trials, Weight);

    private double TimeOf(int row) => _layout.Start + (row / _layout.Rate);

    /// <summary>Each class's weighted mean, and each trial's difference from it, scaled to the noise that a mean still has.</summary>
    private (float[][] Means, float[][] Noise) Split(float[][] trials, int[] labels, float[] weights)
    {
        float[][] means = Array.ConvertAll(_targets, _ => new float[trials[0].Length]);
        Dictionary<int, float> totals = labels.Index().GroupBy(one => one.Item, one => weights[one.Index])
            .ToDictionary(own => own.Key, own => own.Sum());
        foreach ((int i, int k) in labels.Index())
        {
            TensorPrimitives.MultiplyAdd(trials[i], weights[i] / totals[k], means[k], means[k]);
        }

        // With one trial a class there are no differences, and the trials, which are mostly noise, stand in for them.
        int freedom = trials.Length - totals.Count;
        float scale = totals.Values.Average(total => 1 / total) * (freedom > 0 ? (float)trials.Length / freedom : 1);
        float[][] noise = Array.ConvertAll(trials, trial => new float[trial.Length]);
        foreach ((int i, int k) in labels.Index())
        {
            TensorPrimitives.MultiplyAdd(means[k], freedom > 0 ? -1 : 0, trials[i], noise[i]);
            TensorPrimitives.Multiply(noise[i], MathF.Sqrt(scale * weights[i]), noise[i]);
        }

        return (means, noise);
    }

    /// <summary>The mixes in which the classes' mean trials hold most of the trials' power at their lines, or else at all.</summary>
    private Linear Mix(ReadOnlyMemory<float>[] windows, int[] labels)
    {
        Matrix<double> locked = Matrix<double>.Build.Dense(_shape.Columns, _shape.Columns), total = locked.Clone();
        foreach (IGrouping<int, int> own in Enumerable.Range(0, labels.Length).GroupBy(i => labels[i]))
        {
            for (int order = 1; order <= MixedHarmonics && !(order * _targets[own.Key]?.Hertz > _maxHertz && order > 1); order++)
            {
                float[][] parts = [.. own.Select(i => Line(windows[i], order * _targets[own.Key]?.Hertz))];
                Matrix<double> all = Moment(parts);
                locked += Moment([Matrices.Mean([.. parts.Select(part => (ReadOnlyMemory<float>)part)])]) / (all.Trace() + 1e-30);
                total += all / (all.Trace() + 1e-30);
            }
        }

        Matrix<double> filters = Matrices.GeneralisedEigenvectors(locked, Matrices.Shrunk(total, MixShrinkage));
        return Linear.Of(_shape, MaxComponents, (channel, filter) => filters[channel, filter]);

        Matrix<double> Moment(float[][] tables) =>
            Matrices.SecondMoment([.. tables.SelectMany(table => table.Chunk(_shape.Columns)).Select(row => (ReadOnlyMemory<float>)row)]);
    }

    /// <summary>A window's cosine and sine parts at a frequency, as two rows; without one, the window itself.</summary>
    private float[] Line(ReadOnlyMemory<float> window, double? hertz)
    {
        if (hertz is null)
        {
            return window.ToArray();
        }

        float[] parts = new float[2 * _shape.Columns];
        Span<float> cosines = parts.AsSpan(0, _shape.Columns), sines = parts.AsSpan(_shape.Columns);
        for (int t = 0; t < _shape.Rows; t++)
        {
            (double sine, double cosine) = Math.SinCos(Math.Tau * hertz.Value * TimeOf(t));
            ReadOnlySpan<float> row = window.Span.Slice(t * _shape.Columns, _shape.Columns);
            TensorPrimitives.MultiplyAdd(row, (float)cosine, cosines, cosines);
            TensorPrimitives.MultiplyAdd(row, (float)sine, sines, sines);
        }

        return parts;
    }
}
