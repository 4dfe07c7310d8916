using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Explaining;

/// <summary>Each class's average of clean epochs in the recipe's first band. Every person counts equally.</summary>
internal sealed class EvokedAverages
{
    private readonly float[][] _means;
    private readonly int _columns;

    public EvokedAverages(TrialSet set)
    {
        _columns = set.Windows.Shape.Columns;
        Times = [.. Enumerable.Range(0, set.FrontEnd.Length).Select(row => set.FrontEnd.Epochs!.Start + (row / set.FrontEnd.Rate))];
        var byClass = set.All.Where(i => set.Trials[i].IsClean).GroupBy(i => set.Trials[i].Class).OrderBy(rows => rows.Key).ToArray();
        Classes = [.. byClass.Select(rows => (set.Classes[rows.Key], rows.Count()))];
        _means = [.. byClass.Select(rows => Matrices.Mean([.. rows.GroupBy(i => set.Trials[i].Subject).Select(PersonMean)]))];

        ReadOnlyMemory<float> PersonMean(IEnumerable<int> rows) => Matrices.Mean(set.Windows.Rows(rows));
    }

    /// <summary>Seconds from the stimulus.</summary>
    public double[] Times { get; }

    /// <summary>Those that have a clean epoch.</summary>
    public (string Name, int Epochs)[] Classes { get; }

    /// <summary>Microvolts, less the mean before the stimulus if the epoch starts before it.</summary>
    public double[] Wave(int classIndex, int channel)
    {
        double[] wave = [.. Times.Select((_, row) => (double)_means[classIndex][(row * _columns) + channel])];
        double baseline = wave.Where((_, row) => Times[row] < 0).DefaultIfEmpty().Average();
        return Array.ConvertAll(wave, value => value - baseline);
    }

    /// <summary>The mean squared range of the classes' waves at a channel.</summary>
    public double Contrast(int channel)
    {
        double[][] waves = [.. Classes.Select((_, k) => Wave(k, channel))];
        return Times.Select((_, row) => Math.Pow(waves.Max(wave => wave[row]) - waves.Min(wave => wave[row]), 2)).Average();
    }
}
