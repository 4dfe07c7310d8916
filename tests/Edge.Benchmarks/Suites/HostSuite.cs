namespace Edge.Benchmarks.Suites;

/// <summary>The footprint of edge-host while it replays real EEG through wpe-mkl and records it.</summary>
internal static class HostSuite
{
    public static void Run()
    {
        using var folder = new TempFolder();
        string host = Programs.PathOf("edge-host"), model = RecipeSuite.TrainOnRealEeg("wpe-mkl", folder);
        var run = Measure.Command(
            host, "run", "--model", model, "--replay", Repository.PublicData("mental-tasks/s01/relax-1.edf"), "--fast", "--record",
            folder.PathOf("run.bdf"), "--json");
        double ready = Programs.Host("bench", "--model", model, "--json").Json.GetProperty("readyMilliseconds").GetDouble();
        Console.WriteLine($"Binary {new FileInfo(host).Length / 1e6:0.00} MB, peak RSS {run.Megabytes:0.0} MB, "
            + $"model ready in {ready:0.0} ms, "
            + $"{run.Outcome.Lines("summary")[0].GetProperty("allocatedBytes")} bytes allocated after start-up");
    }
}
