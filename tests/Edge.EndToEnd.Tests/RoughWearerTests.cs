using System.Text.Json;

namespace Edge.EndToEnd.Tests;

/// <summary>Record, train and decide on the synthetic wearer's dry headset: hum, offsets, movement and lost samples throughout.</summary>
public sealed class RoughWearerTests
{
    [Theory]
    [InlineData("--cues", "baseline:6,multiplication:6,rotation:6", "tangent")]
    [InlineData("--cues", "left:6,right:6", "imagery")]
    [InlineData("--cues", "8Hz:6,13Hz:6,21Hz:6,rest:6", "ssvep")]
    [InlineData("--stimuli", "standard:1,target:1@1", "xdawn")]
    public void AModelDoesAsWellAsWithGelAndItsRecordingReproducesIt(string script, string items, string recipe)
    {
        using var folder = new TempFolder();
        string training = folder.PathOf("training.bdf"), model = folder.PathOf("model.edge"), recorded = folder.PathOf("run.bdf");
        string[] wearer = ["--board", "simulated", "--rough", script, items, "--fast"];
        Programs.Host(["record", .. wearer, "--seconds", "120", "-o", training]).Succeeded();
        Programs.Trainer("train", training, "--recipe", recipe, "-o", model).Succeeded();

        string[] session = ["--model", model, .. wearer, "--seed", "2", "--seconds", "90", "--samples"];
        Outcome run = Programs.Host(["run", .. session, "--record", recorded, "--expect-accuracy", "0.6"]).Succeeded();
        Outcome gelled = Programs.Host(["run", .. session.Where(word => word != "--rough"), "--expect-accuracy", "0.6"]).Succeeded();
        JsonElement summary = run.Lines("summary").Single();

        Assert.Equal((0, 0), (summary.Number("allocatedBytes"), summary.Number("protocolViolations")));
        Assert.Equal(gelled.Lines("summary").Single().Number("balancedAccuracy"), summary.Number("balancedAccuracy"), 0.05);
        Assert.InRange(summary.Number("lostSamples"), 25, 45);
        Assert.InRange(summary.Number("badSignal") / summary.Number("decisions"), 0, 0.25);
        Sessions.AssertSame(run.Decisions(), Programs.Trainer("predict", model, recorded, "--json").Decisions(), 1e-4);
        Assert.Equal(Quality(run), Quality(Programs.Host(["monitor", .. session])));

        static IEnumerable<string> Quality(Outcome outcome) => outcome.Succeeded().Lines("quality").Select(line => line.GetRawText());
    }
}
