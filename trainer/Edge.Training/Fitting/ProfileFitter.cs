using Edge.Core.Models;
using Edge.Core.Stages;
using Edge.Training.Maths;
using Edge.Training.Windows;
using MathNet.Numerics.Statistics;

namespace Edge.Training.Fitting;

/// <summary>Fits a <see cref="CohortProfile"/>, with a limit beyond nearly all its people, each measured against the rest.</summary>
internal static class ProfileFitter
{
    private const int MaxWindowsPerPerson = 32, MinPeople = 3;
    private const double MinLimit = 3, Headroom = 1.5, TypicalShare = 0.9;

    // A few people can agree by accident. By measure, these are about the least that real people differ by.
    private static readonly double[] MinDeviations = [0.4, 0.15, 0.25];

    public static CohortProfile? Fit(TrialSet set, int[] rows)
    {
        Table measures = Measures(set);
        double[][] people =
        [
            .. from own in rows.GroupBy(i => set.Trials[i].Subject)
               let mean = Matrices.Mean(measures.Rows(own.ToArray().Evenly(MaxWindowsPerPerson)))
               select Array.ConvertAll(mean, value => (double)value),
        ];
        if (people.Length < MinPeople)
        {
            return null;
        }

        double[] sums = [.. people[0].Select((_, i) => people.Sum(person => person[i]))];
        double[] squares = [.. people[0].Select((_, i) => people.Sum(person => person[i] * person[i]))];
        int[] once = [.. sums.Select(_ => 1)];
        double typical = people.Select(person => Without(person).Distance(person, once)).Quantile(TypicalShare);
        return Summarise(sums, squares, people.Length) with { MaxDistance = (float)Math.Max(MinLimit, Headroom * typical) };

        CohortProfile Without(double[] person) => Summarise(
            [.. sums.Zip(person, (sum, own) => sum - own)], [.. squares.Zip(person, (sum, own) => sum - (own * own))], people.Length - 1);
    }

    /// <summary>Each window's measures. Nothing in them is fitted, so all folds share them.</summary>
    private static Table Measures(TrialSet set)
    {
        var shape = Shape.Vector(CohortProfile.Measures * set.Windows.Shape.Columns);
        int channels = set.FrontEnd.Channels.Length;
        return set.Windows.MapShared(typeof(CohortProfile), shape, window =>
        {
            double[] measures = new double[shape.Length];
            CohortProfile.Add(window, channels, [], measures, new int[shape.Length]);
            return Array.ConvertAll(measures, value => (float)value);
        });
    }

    private static CohortProfile Summarise(double[] sums, double[] squares, int people)
    {
        float[] means = new float[sums.Length];
        float[] deviations = new float[means.Length];
        for (int i = 0; i < means.Length; i++)
        {
            double variance = Math.Max(0, squares[i] - (sums[i] * sums[i] / people)) / (people - 1);
            means[i] = (float)(sums[i] / people);
            deviations[i] = (float)Math.Max(Math.Sqrt(variance), MinDeviations[i * CohortProfile.Measures / means.Length]);
        }

        return new CohortProfile(means, deviations, 0);
    }
}
