using Edge.Benchmarks.Studies;
using Edge.Core.Models;
using Edge.EndToEnd.Tests;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Benchmarks.Suites;

/// <summary>The manual's tables of commands: those that are wanted, and those that come with no flicker at all.</summary>
internal static class ControlSuite
{
    private static readonly StudyOptions Keys = new() { Window = 1.14 };

    public static void Run()
    {
        Unwanted();
        Wanted();
    }

    private static void Wanted()
    {
        var table = new ManualTable(
            "commands", "Model", "Right", "Wrong", "Missed", "Extra", "Median time", "False per idle minute", "Bits a minute");
        foreach (double maxError in (double[])[0.1, 0.3])
        {
            Add($"32 keys, `--max-error {maxError}`", Evaluate("flicker-keys", Keys with { MaxError = maxError }).Commands!);
        }

        Add("4 targets, `--max-error 0.1`", Evaluate("flicker-four", Keys with { MaxError = 0.1 }).Commands!);
        Evaluation own = Evaluate("ssvep", new StudyOptions());
        var untrained = new FitResult(Untrained([13, 17, 21], own.Study.Everyone.FrontEnd.Channels), []);
        Add("Steady flicker, no recording", CommandScore.Of([.. own.Folds.Select(fold => fold with { FitResult = untrained })])!);
        Add("Steady flicker, the same person's other run", own.Commands!);
        Add("Steady flicker, other people", Evaluate("ssvep", new StudyOptions(), SplitKind.Subject).Commands!);
        var items = new CommandOptions(1, null, [.. Enumerable.Range(1, 6).Select(number => $"item{number}")]);
        var oddball = new StudyOptions { Events = "1=standard,2=target", Commands = items };
        Add("Oddball, six items, another day", Evaluate("oddball", oddball, SplitKind.Session).Commands!);
        table.End();

        void Add(string name, CommandScore score) => table.Add(
        [
            name,
            .. Enum.GetValues<CommandOutcome>().Select(outcome => $"{100.0 * score.Count(outcome) / score.Attempts.Length:0} %"),
            $"{score.Extra} of {score.Sent}",
            $"{score.MedianSeconds:0.0} s",
            score.FalsePerMinute is { } rate ? $"{rate:0.00}" : "",
            $"{score.BitsPerMinute:0.0}",
        ]);
    }

    private static void Unwanted()
    {
        var table = new ManualTable("false-commands", "Model and recordings", "On average", "Worst person", "Refused as bad signal");
        Model first = Untrained([8, 10, 12], ["O1", "O2", "P3", "P4"]);
        foreach (string dataset in (string[])["depression", "idle"])
        {
            Add($"No recording, on `{dataset}`", Unprompted.Of(first, dataset), one => $"{one.PerMinute:0.00} a minute");
        }

        foreach (string sitting in (string[])["a", "b"])
        {
            Study study = Prepare("flicker-keys", Keys with { MaxError = 0.1, Subject = sitting });
            Model keys = ModelFitter.Fit(study, study.Set, study.Set.All, SplitKind.Run, new Work()).Model;
            Add(
                $"32 keys of sitting `{sitting}`, on `idle`",
                Unprompted.Of(keys, "idle"),
                one => $"{100.0 * one.Commands / one.Decisions:0.0} % of trials");
        }

        table.End();

        void Add(string name, Unprompted[] people, Func<Unprompted, string> rate)
        {
            Unprompted all = Unprompted.Sum(people);
            table.Add(name, rate(all), rate(people.MaxBy(person => person.PerMinute)!), $"{100.0 * all.BadSignal / all.Decisions:0} %");
        }
    }

    private static Model Untrained(double[] hertz, string[] channels) =>
        UntrainedFlickerModel.Make(RecipeBook.Load("ssvep"), new StudyOptions { Flicker = hertz, Channels = channels });

    private static Evaluation Evaluate(string dataset, StudyOptions options, SplitKind split = SplitKind.Run) =>
        new CrossValidation(Prepare(dataset, options), split).Run(new Work());

    private static Study Prepare(string dataset, StudyOptions options)
    {
        Recipe recipe = RecipeBook.Load(RecipeBook.Default);
        var work = new Work();
        return Study.Prepare(Study.Read(DatasetFile.Open(Repository.PublicData(dataset)), [recipe], options, work), recipe, options, work);
    }
}
