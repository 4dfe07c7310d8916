using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Edge.EndToEnd.Tests;

/// <summary>Running the published programs, and comparing what they decide.</summary>
internal static class Sessions
{
    /// <summary>The arm64 host: emulated as a Cortex-A53, unless this machine is one.</summary>
    public static Outcome ArmHost(params string[] arguments) => RuntimeInformation.OSArchitecture == Architecture.Arm64
        ? Programs.Host(arguments)
        : Programs.Run(
            new ProcessStartInfo(
                "qemu-aarch64",
                ["-cpu", "cortex-a53", "-L", "/usr/aarch64-linux-gnu", Programs.PathOf("edge-host", "linux-arm64"), .. arguments]));

    public static JsonElement[] Decisions(this Outcome outcome) => outcome.Succeeded().Lines("decision");

    public static double Number(this JsonElement json, string field) => json.GetProperty(field).GetDouble();

    public static double[] Probabilities(this JsonElement decision) => decision.GetProperty(
        "probabilities") is { ValueKind: JsonValueKind.Object } classes
        ? [.. classes.EnumerateObject().Select(entry => entry.Value.GetDouble())]
        : [];

    public static void AssertClean(Outcome run)
    {
        JsonElement summary = run.Succeeded().Lines("summary").Single();
        Assert.Equal((0, 0, 0), (summary.Number("allocatedBytes"), summary.Number("lostSamples"), summary.Number("protocolViolations")));
    }

    public static void AssertSame(JsonElement[] expected, JsonElement[] actual, double tolerance)
    {
        Close.All(expected.Select(decision => decision.Number("time")), actual.Select(decision => decision.Number("time")), 1e-6);
        Assert.Equal(expected.Select(Answer), actual.Select(Answer));
        Close.All(expected.SelectMany(Probabilities), actual.SelectMany(Probabilities), tolerance);

        static string Answer(JsonElement decision) => string.Join(
            ' ', decision.EnumerateObject().Where(field => field.Name is "status" or "label" or "without" or "command"));
    }
}
