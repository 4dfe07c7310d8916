using System.Numerics.Tensors;
using Edge.Core.Features;
using Edge.Core.Signal;
using Edge.Core.Stages;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Windows;

namespace Edge.Training.Steps;

/// <summary>The frequencies at which a response to flicker is looked for.</summary>
internal static class FlickerLines
{
    public const double DefaultRidge = 1e-3;

    private const int LinesPerClass = 2, WindowsPerClass = 60;
    private const double GridHertz = 0.25, LowestHertz = 5, HighestHertz = 45;

    /// <summary>The harmonics of the frequencies that the user or the class names state. Empty if they state none.</summary>
    public static double[] Stated(FitContext context, int harmonics, double rate) =>
        Harmonics(context.Flicker ?? FlickerNames.Frequencies(context.Set.Classes), harmonics, rate);

    /// <summary>Harmonics above the EEG's bands are left out, and so is hum with them.</summary>
    public static double[] Harmonics(double[] frequencies, int count, double rate) =>
    [
        .. frequencies.SelectMany(hertz => Enumerable.Range(1, count).Select(order => order * hertz))
            .Where(line => line <= Top(rate) || (frequencies.Contains(line) && line < rate / 2))
            .DistinctBy(hertz => Math.Round(hertz, 2))
            .Take(FlickerCorrelation.MaxFrequencies),
    ];

    public static FlickerCorrelation Correlation(Shape input, IEnumerable<double> hertz, double rate, double ridge = DefaultRidge) =>
        new(input, [.. hertz.Select(one => Math.Tau * one / rate)], ridge);

    /// <summary>
    /// For each class, the two frequencies at which its mean correlation stands highest above every other class's, and above the
    /// spectrum beside them: a flicker and its harmonic, if there is one.
    /// </summary>
    public static double[] Search(Table signal, int[] rows, FitContext context, double rate)
    {
        int count = Math.Max(1, (int)((Top(rate) - LowestHertz) / GridHertz) + 1);
        double[] grid = [.. Enumerable.Range(0, count).Select(i => Math.Min(Top(rate), LowestHertz + (i * GridHertz)))];
        Table spectra = signal.MapShared(nameof(FlickerLines), () => Correlation(signal.Shape, grid, rate));
        float[][] means = [.. context.ByClass(rows).Select(members => Matrices.Mean(spectra.Rows(members.Evenly(WindowsPerClass))))];

        // A window of T seconds spreads a line over ±1 / T.
        int lobe = Math.Max(1, (int)Math.Round(rate / signal.Shape.Rows / GridHertz));
        return [.. means.SelectMany((_, k) => Peaks(Excess(means, k), lobe)).Select(i => grid[i])];
    }

    private static double Top(double rate) => Math.Min(HighestHertz, 0.45 * rate);

    private static float[] Excess(float[][] means, int own)
    {
        float[] rivals = new float[means[own].Length];
        foreach (float[] other in means.Where((_, k) => k != own))
        {
            TensorPrimitives.Max(rivals, other, rivals);
        }

        TensorPrimitives.Subtract(means[own], rivals, rivals);
        return rivals;
    }

    private static List<int> Peaks(float[] excess, int lobe)
    {
        double[] prominence = [.. excess.Select((value, i) => value - Math.Max(0, (Beside(i - lobe) + Beside(i + lobe)) / 2))];
        List<int> peaks = [];
        while (peaks.Count < LinesPerClass)
        {
            int best = prominence.IndexOfMax(value => value);
            peaks.Add(best);
            prominence.AsSpan(Math.Max(0, best - lobe)..Math.Min(excess.Length, best + lobe + 1)).Fill(double.MinValue);
        }

        peaks.Sort();
        return peaks;

        double Beside(int i) => excess[Math.Clamp(i, 0, excess.Length - 1)];
    }
}
