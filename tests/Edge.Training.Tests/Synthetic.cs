using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Pipelines;
using Edge.Training.Recipes;
using Edge.Training.Windows;
using MathNet.Numerics.Distributions;

namespace Edge.Training.Tests;

/// <summary>Synthetic datasets whose answer is known, and short ways to study them.</summary>
internal static class Synthetic
{
    public const int Rate = 128;
    public static readonly string[] Electrodes = ["Fz", "C3", "C4", "O2"];

    /// <summary>Unit noise, times five, plus a signal of time and channel.</summary>
    public static Recording Record(double seconds, int seed, Func<double, int, double> signal, params Marker[] events)
    {
        var noise = new Normal(0, 5, new Random(seed));
        float[] values = [.. Enumerable.Range(0, (int)(seconds * Rate) * Electrodes.Length)
            .Select(at => (float)(noise.Sample() + signal((double)(at / Electrodes.Length) / Rate, at % Electrodes.Length)))];
        return new MemoryRecording("synthetic", Rate, [.. Electrodes.Select(name => new Channel(name))], values, events);
    }

    /// <summary>Class k has a rhythm at electrode k.</summary>
    public static DatasetEntry Task(
        int subject, int run, int label, double seconds = 8, double amplitude = 12, int seed = 0, double hertz = 6) => new(
        $"s{subject}-{run}-{label}", $"s{subject}", "1", $"{run}", $"task{label}",
        () => Record(seconds, seed + (1000 * subject) + (10 * run) + label, (t, channel) => channel == label
            ? amplitude * Math.Sin(2 * Math.PI * hertz * t)
            : 0));

    public static Dataset Tasks(
        int subjects = 1, int runs = 3, int classes = 2, double seconds = 8, double amplitude = 12, double hertz = 6) => new(
        "tasks",
        [
            .. from subject in Enumerable.Range(0, subjects)
               from run in Enumerable.Range(0, runs)
               from label in Enumerable.Range(0, classes)
               select Task(subject, run, label, seconds, amplitude, hertz: hertz),
        ]);

    /// <summary>A stimulus a second, marked 0, 1, 2…, each with a response of class, seconds since it, and channel.</summary>
    public static Dataset Stimuli(int runs, int count, int classes, Func<int, double, int, double> response) => new("stimuli",
        [.. Enumerable.Range(0, runs).Select(run =>
    {
        int[] order = [.. new Random(run).Permutation(count).Select(i => i % classes)];
        return new DatasetEntry($"run{run}", "s0", "1", $"{run}", null, () => Record(
            count + 2, run, (t, channel) => t >= 1 && t < count + 1 ? response(order[(int)t - 1], t % 1, channel) : 0,
            [.. order.Select((label, i) => new Marker(i + 1, 0, $"{label}"))]));
    })]);

    /// <summary>People whose label is their own.</summary>
    public static Dataset Cohort(int people) =>
        new(
            "cohort",
            [
                .. Enumerable.Range(0, people)
                    .Select(person => Task(person, 0, person % 2) with { Label = person % 2 == 0 ? "affected" : "control" }),
            ]);

    public static double Bump(double t, double centre, double width = 0.02) => Math.Exp(-Math.Pow((t - centre) / width, 2) / 2);

    public static Study Study(this Dataset dataset, string recipe, StudyOptions? options = null) =>
        dataset.Study(recipe.StartsWith('{') ? RecipeBook.Parse(recipe, "inline") : RecipeBook.Load(recipe), options);

    public static Study Study(this Dataset dataset, Recipe recipe, StudyOptions? options = null)
    {
        options ??= new StudyOptions();
        return Training.Fitting.Study.Prepare(
            Training.Fitting.Study.Read(dataset, [recipe], options, new Work()), recipe, options, new Work());
    }

    /// <summary>Ready-made features as a classifier's input, with three inner folds.</summary>
    public static (Flow Flow, FitContext Context) Features(ReadOnlyMemory<float>[] rows, int[] labels)
    {
        var table = new Table(Core.Stages.Shape.Vector(rows[0].Length), rows.Length, i => rows[i]);
        Trial[] trials = [.. labels.Select((label, i) => new Trial(label, "s", "1", $"{3 * i / rows.Length}", 0, i, 0, i, default))];
        var set = new TrialSet(
            "features", Tasks().Study("lda").Set.FrontEnd, [.. labels.Distinct().Select((_, k) => $"{k}")], trials, table);
        var context = new FitContext(set, set.All, Splits.Make(set, set.All, SplitKind.Run, groups => groups, 1).Folds, new Work());
        Flow flow = Flow.Start(context);
        return (flow with { Layout = flow.Layout.As(DataKind.Features, Enumerable.Range(0, rows[0].Length).Select(j => $"x{j}")) },
            context);
    }

    public static ReadOnlyMemory<float>[] Points(int count, int features, int seed)
    {
        var normal = new Normal(new Random(seed));
        return
        [
            .. Enumerable.Range(0, count)
                .Select(_ => (ReadOnlyMemory<float>)normal.Samples().Take(features).Select(value => (float)value).ToArray()),
        ];
    }
}
