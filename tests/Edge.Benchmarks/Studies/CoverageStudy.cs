using Edge.Core.Stages;
using Edge.Core.Windows;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;
using Edge.Training.Windows;
using MathNet.Numerics.Distributions;

namespace Edge.Benchmarks.Studies;

/// <summary>Who is recorded, and how often. Each recording holds one class.</summary>
/// <param name="Name">For the table.</param>
/// <param name="Recordings">The subject, run and class of each.</param>
internal sealed record CoverageDesign(string Name, (int Subject, int Run, int Class)[] Recordings)
{
    public static CoverageDesign[] All { get; } =
    [
        Cohort(10, 10), Cohort(6, 14), Personal("One person, 3 runs", 1, 3), Personal("6 people's own models", 6, 3),
        Personal("6 people who only borrow", 6, 3) with { Borrows = true },
    ];

    /// <summary>Whether each person's model is fitted to the other people alone, which ties their luck together most.</summary>
    public bool Borrows { get; init; }

    private static CoverageDesign Cohort(int first, int second) =>
        new($"{first} + {second} people", [.. Enumerable.Range(0, first + second).Select(person => (person, 0, person < first ? 0 : 1))]);

    private static CoverageDesign Personal(string name, int people, int runs) =>
        new(name, [.. Enumerable.Range(0, 2 * people * runs).Select(i => (i / (2 * runs), i / 2 % runs, i % 2))]);
}

/// <summary>
/// How often the 95 % interval holds the truth, on synthetic windows. A window is its class's effect, plus its recording's offset, plus
/// noise, all Gaussian. The classifier is linear, so its true accuracy on new recordings has a closed form.
/// </summary>
internal static class CoverageStudy
{
    private const int Features = 6, MinWindows = 8, MaxWindows = 24;
    private const double RecordingDeviation = 0.6;
    private static readonly Recipe Linear = RecipeBook.Parse(
        """{ "features": [{ "type": "bins", "seconds": 1 }], "classifier": { "type": "lda" } }""", "coverage");

    private static readonly Recipe Borrowing = RecipeBook.Parse(
        """{ "features": [{ "type": "bins", "seconds": 1 }], "classifier": { "type": "borrowed", "classifier": { "type": "lda" } } }""",
        "coverage");

    /// <param name="design">The recordings.</param>
    /// <param name="effect">The distance between the classes' means, in deviations of the noise.</param>
    /// <param name="draws">How many studies to simulate.</param>
    /// <param name="like">Any front end, for the models to be valid.</param>
    /// <param name="work">The threads.</param>
    /// <returns>The share of intervals that hold the truth, and the mean of that truth.</returns>
    public static (double Coverage, double Truth) Run(CoverageDesign design, double effect, int draws, FrontEnd like, Work work)
    {
        FrontEnd frontEnd = like with
        {
            Channels = [.. Enumerable.Range(0, Features).Select(channel => $"x{channel}")],
            Bands = like.Bands[..1],
            Length = 2,
            Hop = 2,
        };
        Evaluation[] evaluations = work.Map([.. Enumerable.Range(0, draws)], seed =>
        {
            Recipe recipe = design.Borrows ? Borrowing : Linear;
            var study = new Study(recipe, Simulate(design, effect, frontEnd, new Random(seed)), new StudyOptions(), []);
            return new CrossValidation(study).Run(work, stage: null);
        });

        // What the interval is about: the accuracy that this recipe reaches, on average, from this much data.
        double truth = evaluations.Average(one => one.Folds.Average(fold => TrueAccuracy(fold.FitResult.Model.Pipeline, effect)));
        return (evaluations.Average(one => one.Interval.Low <= truth && truth <= one.Interval.High ? 1.0 : 0), truth);
    }

    private static TrialSet Simulate(CoverageDesign design, double effect, FrontEnd frontEnd, Random random)
    {
        var normal = new Normal(random);
        List<Trial> trials = [];
        List<float[]> windows = [];
        foreach ((int index, (int subject, int run, int label)) in design.Recordings.Index())
        {
            double[] centre = [.. normal.Samples().Take(Features).Select(value => RecordingDeviation * value)];
            centre[0] += label * effect;
            foreach (int time in Enumerable.Range(0, random.Next(MinWindows, MaxWindows)))
            {
                trials.Add(new Trial(label, $"s{subject}", "1", $"{run}", index, 0, 0, time, default));
                windows.Add(Window(Array.ConvertAll(centre, value => value + normal.Sample())));
            }
        }

        return new TrialSet("synthetic", frontEnd, ["a", "b"], [.. trials], new Table(frontEnd.Window, trials.Count, i => windows[i]));
    }

    /// <summary>With the margin w·x + b, class k is right with probability Φ(±(w·μ_k + b) / (σ ‖w‖)).</summary>
    private static double TrueAccuracy(Stage pipeline, double effect)
    {
        double bias = Margin(-1);
        double[] weights = [.. Enumerable.Range(0, Features).Select(feature => Margin(feature) - bias)];
        double deviation = Math.Sqrt((1 + (RecordingDeviation * RecordingDeviation)) * weights.Sum(weight => weight * weight));
        return (Normal.CDF(0, deviation, -bias) + Normal.CDF(0, deviation, (weights[0] * effect) + bias)) / 2;

        double Margin(int feature)
        {
            float[] scores = Table.Apply(pipeline, Window([.. Enumerable.Range(0, Features).Select(j => j == feature ? 1.0 : 0)]));
            return scores[1] - scores[0];
        }
    }

    /// <summary>A window has at least two rows.</summary>
    private static float[] Window(double[] features) => [.. features.Concat(features).Select(value => (float)value)];
}
