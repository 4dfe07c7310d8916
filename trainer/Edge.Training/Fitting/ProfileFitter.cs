using Edge.Core.Models;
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
        double[][] people = [.. rows.GroupBy(i => set.Trials[i].Subject).Select(own => Describe(set, [.. own]))];
        if (people.Length < MinPeople)
        {
            return null;
        }

        int[] once = [.. people[0].Select(_ => 1)];
        IEnumerable<double> distances = people.Select(person => Summarise([.. people.Except([person])]).Distance(person, once));
        return Summarise(people) with { MaxDistance = (float)Math.Max(MinLimit, Headroom * distances.Quantile(TypicalShare)) };
    }

    private static double[] Describe(TrialSet set, int[] rows)
    {
        double[] sums = new double[CohortProfile.Measures * set.Windows.Shape.Columns];
        int[] counts = new int[sums.Length];
        foreach (int row in rows.Evenly(MaxWindowsPerPerson))
        {
            CohortProfile.Add(set.Windows[row].Span, set.FrontEnd.Channels.Length, [], sums, counts);
        }

        return [.. sums.Zip(counts, (sum, count) => sum / count)];
    }

    private static CohortProfile Summarise(double[][] people)
    {
        float[] means = new float[people[0].Length];
        float[] deviations = new float[means.Length];
        for (int i = 0; i < means.Length; i++)
        {
            (double mean, double deviation) = people.Select(person => person[i]).MeanStandardDeviation();
            means[i] = (float)mean;
            deviations[i] = (float)Math.Max(deviation, MinDeviations[i * CohortProfile.Measures / means.Length]);
        }

        return new CohortProfile(means, deviations, 0);
    }
}
