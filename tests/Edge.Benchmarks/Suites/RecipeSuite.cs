using System.Text.Json;
using Edge.Core.Models;

namespace Edge.Benchmarks.Suites;

/// <summary>
/// The whole device path of every recipe, at 8 channels and 250 Hz. Event-locked ones, starred, are trained on synthetic stimuli.
/// </summary>
internal static class RecipeSuite
{
    public static string TrainOnRealEeg(string recipe, TempFolder folder) =>
        Train(recipe, folder, Repository.PublicData("mental-tasks"), "--subject", "s01");

    public static void Run()
    {
        using var folder = new TempFolder();
        string stimuli = folder.PathOf("stimuli.bdf");
        Programs.Host("record", "--board", "simulated", "--stimuli", "standard:1,target:1@1", "--seconds", "600", "--fast", "-o",
            stimuli).Succeeded();
        Console.WriteLine($"{"Recipe",-22}{"File KB",9}{"Memory KB",11}{"Window µs",11}{"× real time",13}");
        foreach (string recipe in Programs.Trainer("recipes", "--json").Json.EnumerateArray()
            .Select(entry => entry.GetProperty("name").GetString()!))
        {
            string definition = Programs.Trainer("recipes", recipe, "--json").Output;
            if (!definition.Contains("\"cut\":\"epochs\"", StringComparison.Ordinal))
            {
                Print(recipe, TrainOnRealEeg(recipe, folder));
            }

            if (definition.Contains("\"epochs\"", StringComparison.Ordinal))
            {
                Print(recipe, Train(recipe, folder, stimuli));
            }
        }
    }

    public static string Train(string recipe, TempFolder folder, params string[] data)
    {
        Programs.Trainer(["train", .. data, "--recipe", recipe, "-o", folder.PathOf("model.edge")]).Succeeded();
        return folder.PathOf("model.edge");
    }

    private static void Print(string recipe, string model)
    {
        JsonElement result = Programs.Host("bench", "--model", model, "--json").Succeeded().Json;
        string name = Model.Load(model).IsEventLocked ? $"{recipe}*" : recipe;
        Console.WriteLine($"{name,-22}{new FileInfo(model).Length / 1e3,9:0.0}{Get("memoryBytes") / 1e3,11:0}"
            + $"{Get("windowMicroseconds"),11:0.0}{Get("realTimeFactor"),13:N0}");

        double Get(string field) => result.GetProperty(field).GetDouble();
    }
}
