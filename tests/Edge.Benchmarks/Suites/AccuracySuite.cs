using System.Diagnostics;
using System.Text.Json;
using Edge.Benchmarks.Peers;
using Edge.Benchmarks.Studies;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Benchmarks.Suites;

/// <summary>The rows of docs/accuracy.md, from the published trainer and the Python baselines.</summary>
internal static class AccuracySuite
{
    private const string Cued = "--window 2 --hop 0.5";
    private const string FacesAndHouses = "faces-houses --events 1=house,2=face";
    private static readonly string[] ControlRecipes = ["ssvep", "imagery", "csp-lda"];

    public static void Run()
    {
        MentalTasks();
        Epochs();
        Control();
    }

    public static void Searches()
    {
        (string Recipe, string Data)[] studies =
        [
            ("svm-rbf", "mental-tasks --subject s01"), ("wpe-mkl", "mental-tasks --subject s01"),
            ("som-msvm2", "mental-tasks --subject s01"), ("apen-ifwsvm", "mental-tasks --subject s01"),
            ("erp-fusion", FacesAndHouses), ("p300-emk", FacesAndHouses),
        ];
        foreach ((string recipe, string data) in studies.Where(study => ChosenRecipes.Includes(study.Recipe)))
        {
            JsonElement quick = default;
            JsonElement full = default;
            double quickSeconds = Measure.Seconds(() => quick = Evaluate($"{data} --recipe {recipe}"));
            double fullSeconds = Measure.Seconds(() => full = Evaluate($"{data} --recipe {recipe} --search full"));
            Row($"`{recipe}`", Cell(quick, "balancedAccuracy"), Cell(full, "balancedAccuracy"), $"{fullSeconds / quickSeconds:0}×");
        }
    }

    private static void MentalTasks()
    {
        Console.WriteLine("Mental tasks: accuracy, interval, answered, right of those");
        IEnumerable<string> recipes = ChosenRecipes.All.Where(recipe => recipe.Signal.Cut != Cut.Epochs).Select(recipe => recipe.Name);
        string[] variants = ["auto --smooth 4", "auto --max-error 0.3", "auto --split shuffled", "wpe-mkl --budget 16KB"];
        foreach (string recipe in recipes.Except(ControlRecipes).Concat(variants.Where(IsChosen)))
        {
            JsonElement result = Evaluate($"mental-tasks --recipe {recipe}");
            JsonElement interval = result.GetProperty("interval");
            Row(
                $"`{recipe}`",
                Figure(result, "balancedAccuracy"),
                $"{Figure(interval, "low")}–{Figure(interval, "high")}",
                Percent(result, "answered"),
                Percent(result, "acceptedAccuracy"));
        }

        foreach (string pipeline in Pipelines("tangent", "bank-tangent", "wavelet-statistics-svm", "packet-entropy-svm"))
        {
            Row($"Python `{pipeline}`", Figure(Python($"mental-tasks --pipeline {pipeline}"), "balancedAccuracy"));
        }
    }

    private static void Epochs()
    {
        Console.WriteLine("\nAUC (answered, right of those): faces-houses, oddball, oddball-days, the cohort; people placed rightly");
        string[] sets = [FacesAndHouses, "oddball --split session --events 1=standard,2=target", "oddball-days --split session"];
        foreach (Recipe recipe in ChosenRecipes.All.Where(recipe => recipe.Signal.Cut == Cut.Epochs || recipe.Cases.Length > 0))
        {
            JsonElement cohort = Evaluate($"working-memory-cohort --recipe {recipe.Name}");
            IEnumerable<string> cells = sets.Select(data => Cell(Evaluate($"{data} --recipe {recipe.Name}"), "auc"));
            Row([$"`{recipe.Name}`", .. cells, Cell(cohort, "auc"), People(cohort)]);
        }

        foreach (string pipeline in Pipelines("erp-lda", "erp-xdawn"))
        {
            JsonElement cohort = Python($"working-memory-cohort --pipeline {pipeline}");
            IEnumerable<string> cells = sets.Select(data => Figure(Python($"{data.Split(" --events")[0]} --pipeline {pipeline}"), "auc"));
            Row([$"Python `{pipeline}`", .. cells, Figure(cohort, "auc"), People(cohort)]);
        }

        static string People(JsonElement cohort) => $"{20 * cohort.GetProperty("subjectAccuracy").GetDouble():0}";
    }

    private static void Control()
    {
        Console.WriteLine("\nAccuracy (answered, right of those): by run, by subject");
        string[] splits = ["run", "subject"];
        (string Data, string[] Recipes, string[] Pipelines)[] sets =
        [
            ("ssvep", ["auto", "ssvep"], Pipelines("flicker-cca")),
            ("motor-imagery", ["auto", "auto --recentre 60", "imagery", "csp-lda"], Pipelines("csp-lda", "imagery-bank-tangent")),
        ];
        foreach ((string data, string[] recipes, string[] pipelines) in sets)
        {
            foreach (string recipe in recipes.Where(IsChosen))
            {
                IEnumerable<JsonElement> results = splits.Select(split => Evaluate($"{data} {Cued} --split {split} --recipe {recipe}"));
                Row([$"`{data}`", $"`{recipe}`", .. results.Select(result => Cell(result, "balancedAccuracy"))]);
            }

            foreach (string pipeline in pipelines)
            {
                IEnumerable<JsonElement> results = splits.Select(split => Python($"{data} {Cued} --split {split} --pipeline {pipeline}"));
                Row([$"`{data}`", $"Python `{pipeline}`", .. results.Select(result => Figure(result, "balancedAccuracy"))]);
            }
        }
    }

    private static bool IsChosen(string recipeAndOptions) => ChosenRecipes.Includes(recipeAndOptions.Split(' ')[0]);

    private static string[] Pipelines(params string[] names) => ChosenRecipes.Includes("python") ? names : [];

    /// <param name="line">A public set, and options.</param>
    private static JsonElement Evaluate(string line)
    {
        string[] words = line.Split(' ');
        return JsonOf([Programs.PathOf("edge-trainer"), "evaluate", Repository.PublicData(words[0]), .. words[1..], "--json"]);
    }

    private static JsonElement Python(string line) => JsonOf(PythonStack.BaselineOn(line.Split(' ')[0], line.Split(' ')[1..]));

    /// <summary>With no time limit, as a whole search can take long on a small machine.</summary>
    private static JsonElement JsonOf(string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        using Process process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Outcome(process.ExitCode, output, error.Result).Succeeded().Json;
    }

    private static string Cell(JsonElement result, string field) =>
        $"{Figure(result, field)} ({Percent(result, "answered")}/{Percent(result, "acceptedAccuracy")})";

    private static string Figure(JsonElement result, string field) => $"{result.GetProperty(field).GetDouble():0.000}";

    private static string Percent(JsonElement result, string field) =>
        result.TryGetProperty(field, out JsonElement share) ? $"{100 * share.GetDouble():0}" : "–";

    private static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
