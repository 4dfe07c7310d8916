using Edge.Core.Stages;

namespace Edge.Core.Models;

/// <summary>
/// What a cohort's recordings looked like, so that one from other equipment or with a wrong unit is not placed in a group.
/// Each column of a window gives three logarithms: of its power, of how fast it changes, and of how far it differs from the next
/// electrode. A session's distance is the largest of the three measures' root mean square z-scores.
/// </summary>
/// <param name="Means">Over people, measure by measure and column by column.</param>
/// <param name="Deviations">Likewise.</param>
/// <param name="MaxDistance">Further than this, a session is unfamiliar.</param>
internal sealed record CohortProfile(float[] Means, float[] Deviations, float MaxDistance)
{
    public const int Measures = 3;
    private const double Floor = 1e-12;

    public static Model Read(ModelReader reader, Model model)
    {
        int length = Measures * model.FrontEnd.Window.Columns;
        float[] means = [.. Enumerable.Range(0, length).Select(_ => reader.Float(float.MinValue))];
        float[] deviations = [.. Enumerable.Range(0, length).Select(_ => reader.Float(1e-3f))];
        var profile = new CohortProfile(means, deviations, reader.Float(0));
        ModelReader.Require(model.IsCohort, "only a cohort model can have a profile");
        return model.With(rule: model.Rule with { Cohort = model.Rule.Cohort! with { Profile = profile } });
    }

    public static void Write(ModelWriter writer, Model model)
    {
        CohortProfile profile = model.Rule.Cohort!.Profile!;
        writer.Raw<float>(profile.Means).Raw<float>(profile.Deviations).Float(profile.MaxDistance);
    }

    /// <summary>Adds a window's measures to a session's sums and counts, but for those that need a lost electrode.</summary>
    public static void Add(ReadOnlySpan<float> window, int channels, ReadOnlySpan<int> lost, Span<double> sums, Span<int> counts)
    {
        int columns = sums.Length / Measures;
        for (int column = 0; column < columns; column++)
        {
            int channel = column % channels;
            int nextChannel = (channel + 1) % channels;
            if (lost.Contains(channel) || lost.Contains(nextChannel))
            {
                continue;
            }

            int next = column - channel + nextChannel;
            double power = Variance(window, columns, column, subtract: null);
            double change = Variance(window, columns, column, subtract: column + columns);
            double difference = Variance(window, columns, column, subtract: next);
            ReadOnlySpan<double> measures = [power, change / power, difference / power];
            for (int measure = 0; measure < Measures; measure++)
            {
                sums[(measure * columns) + column] += Math.Log(Math.Max(Floor, measures[measure]));
                counts[(measure * columns) + column]++;
            }
        }
    }

    public double Distance(ReadOnlySpan<double> sums, ReadOnlySpan<int> counts)
    {
        int columns = Means.Length / Measures;
        double largest = 0;
        for (int first = 0; first < Means.Length; first += columns)
        {
            double squares = 0;
            int known = 0;
            for (int i = first; i < first + columns; i++)
            {
                if (counts[i] > 0)
                {
                    squares += Math.Pow(((sums[i] / counts[i]) - Means[i]) / Deviations[i], 2);
                    known++;
                }
            }

            largest = Math.Max(largest, Math.Sqrt(squares / Math.Max(1, known)));
        }

        return largest;
    }

    /// <summary>Of a column, less another if given. A column past the last is the same one, a row later.</summary>
    private static double Variance(ReadOnlySpan<float> window, int columns, int column, int? subtract)
    {
        int rows = (window.Length / columns) - 1;
        double sum = 0;
        double squares = 0;
        for (int start = 0; start < rows * columns; start += columns)
        {
            double value = window[start + column] - (subtract is int other ? window[start + other] : 0.0);
            sum += value;
            squares += value * value;
        }

        return Math.Max(Floor, (squares / rows) - Math.Pow(sum / rows, 2));
    }
}
