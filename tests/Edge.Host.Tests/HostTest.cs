using System.Text.Json;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Recordings;
using Edge.Recordings.Formats;

// Most of these tests wait for signal that comes in real time, and use no processor meanwhile.
[assembly: CollectionBehavior(MaxParallelThreads = 6)]

namespace Edge.Host.Tests;

/// <summary>A test of the published edge-host, with a folder and the sample models.</summary>
public abstract class HostTest : IDisposable
{
    protected TempFolder Folder { get; } = new();

    protected string Eyes => Save(SampleModels.Eyes(), "eyes.edge");

    protected string Bdf => Folder.PathOf("session.bdf");

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The summary of a session that succeeded, allocated nothing and broke no rule of the chip.</summary>
    protected static JsonElement CleanSummary(Outcome outcome)
    {
        JsonElement summary = Assert.Single(outcome.Succeeded().Lines("summary"));
        Assert.Equal((0, 0), (summary.Number("allocatedBytes"), summary.Number("collections")));
        Assert.False(summary.TryGetProperty("protocolViolations", out JsonElement violations) && violations.GetInt32() != 0);
        return summary;
    }

    protected static string[] Faults(params string[] faults) => [.. faults.SelectMany(fault => new[] { "--fault", fault })];

    /// <summary>Checks that decoding the recording, as the trainer does, gives the run's decisions.</summary>
    protected void AssertRecordingReproduces(Model model, Outcome run)
    {
        using Recording recording = RecordingFile.Open(Bdf);
        List<string> replayed = [];
        var decoder = new Decoder(model, RecordingPlayer.Inputs(recording), recording.Rate, decision =>
            replayed.Add($"{Math.Round(decision.Time, 6)} {decision.Label} "
                + (decision.Probabilities.IsEmpty ? null : Math.Round(decision.Probabilities[0], 6))));
        RecordingPlayer.Play(recording, decoder.Windows);

        Assert.Empty(recording.Warnings);
        Assert.Equal(
            run.Lines("decision").Select(line => $"{line.Number("time")} {line.Text("label")} "
                + (line.Text("status") == "bad-signal" ? null : line.GetProperty("probabilities").Number(model.Classes[0]))),
            replayed);
    }

    protected string Save(Model model, string name)
    {
        ModelFile.Save(model, Folder.PathOf(name));
        return Folder.PathOf(name);
    }
}

internal static class JsonFields
{
    public static double Number(this JsonElement line, string name) => line.GetProperty(name).GetDouble();

    public static string? Text(this JsonElement line, string name) => line.GetProperty(name).GetString();
}
