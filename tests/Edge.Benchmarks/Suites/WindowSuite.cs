using System.Diagnostics;
using System.Text.Json;
using Edge.Benchmarks.Peers;
using Edge.Core.Features;
using Edge.Core.Memory;
using Edge.Core.Stages;

namespace Edge.Benchmarks.Suites;

/// <summary>One window of wpe-mkl: its features beside PyWavelets, and all of it beside the Python pipeline.</summary>
internal static class WindowSuite
{
    public static void Run()
    {
        var stage = new PacketEntropy(new Shape(128, 8), 4, [(0, 1), (1, 2), (2, 3), (3, 8)], false);
        float[] window = Measure.Noise(stage.Input.Length, 1), features = new float[stage.Output.Length];
        var scratch = new AlignedArray<float>(stage.Scratch);
        double ours = Measure.InTurns(() => stage.Apply(window, features, scratch.Span))[0];
        var script = new ProcessStartInfo(PythonStack.Interpreter, [Repository.PathOf("tests/Edge.Benchmarks/Peers/packet_entropy.py")]);
        JsonElement peer = Programs.Run(script, $"[{string.Join(',', window)}]").Succeeded().Json;
        Measure.RequireSame(
            "PyWavelets",
            features.Select(value => (double)value),
            peer.GetProperty("features").EnumerateArray().Select(value => value.GetDouble()),
            1e-4);
        Print("Packet entropy", ours, "PyWavelets", peer.GetProperty("microseconds").GetDouble());

        using var folder = new TempFolder();
        string model = RecipeSuite.TrainOnRealEeg("wpe-mkl", folder);
        Print(
            "Whole window",
            Window(Programs.Host("bench", "--model", model, "--json")),
            "Python",
            Window(Measure.Command(PythonStack.Baseline("--pipeline", "packet-entropy-svm", "--latency")).Outcome));

        static double Window(Outcome outcome) => outcome.Succeeded().Json.GetProperty("windowMicroseconds").GetDouble();
    }

    private static void Print(string what, double ours, string peer, double theirs) =>
        Console.WriteLine($"{what}: Edge {ours:0.0} µs, {peer} {theirs:0.0} µs   Edge is {theirs / ours:0}× faster");
}
