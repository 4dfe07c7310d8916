using System.Text.Json;

namespace Edge.EndToEnd.Tests;

public class RestingKeyboardTests
{
    private const int Tries = 1000;
    private const double MaxFalseShare = 0.02;

    [Fact]
    public void ASyntheticWearerWhoLooksAtNoKeySeldomGetsOne()
    {
        using var folder = new TempFolder();
        string[] keys = [.. Enumerable.Range(0, 32).Select(key => $"{8 + (key / 4)}Hz-{90 * (key % 4)}")];
        foreach (int run in (int[])[1, 2, 3])
        {
            new Random(run).Shuffle(keys);
            string cues = $"rest:3,{string.Join(',', keys.Select(key => $"{key}:1.2,rest:0.22"))},rest:5";
            Programs.Host(
                "record", "--board", "simulated", "--cues", cues, "--seconds", "50", "--seed", $"{run}", "--fast", "-o",
                folder.PathOf($"{run}.bdf")).Succeeded();
        }

        string manifest = folder.Write("recordings.csv", "file,run\n1.bdf,1\n2.bdf,2\n3.bdf,3\n");
        string model = folder.PathOf("keys.edge");
        Programs.Trainer("train", manifest, "--events", string.Join(',', keys), "--max-error", "0.1", "-o", model).Succeeded();

        JsonElement[] tries = Programs.Host(
            "run", "--model", model, "--board", "simulated", "--stimuli", "trigger@2", "--seed", "4", "--seconds", $"{2 * Tries}",
            "--fast", "--json").Decisions();

        Assert.InRange(tries.Count(one => one.GetProperty("status").GetString() != "bad-signal"), 0.8 * Tries, Tries);
        Assert.InRange(tries.Count(one => one.TryGetProperty("command", out _)), 0, MaxFalseShare * Tries);
    }
}
